package symbolic

import (
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A routine is a function as a flat list of steps, with jumps in place of blocks.
type routine struct {
	steps []step
	// locals counts the parameters too, and mostValues the stack as well.
	locals, mostValues int
}

// A step is an instruction, or a part of one.
type step struct {
	kind   stepKind
	source *wasm.Instruction
	// needsNumbers has a bit for each operand that must not depend on the input. Bit 0 is for the
	// top of the stack.
	needsNumbers uint8

	operator word.Operator
	// width is that of the result in bits, and bytes the size of an access or of what is extended.
	width, bytes int
	extendsSign  bool
	// masked, if not 0, is a mask that the next steps put on a shift's result.
	masked uint64
	// operation is what a calculateStep runs.
	operation *wasm.Instruction

	labels []*label
	// loop numbers the loop whose trip a join or a repeatStep ends, from 1 in the order of the code.
	loop int
	// live holds the locals that may be read after a join before they are written. Nil is all.
	live localSet
}

type stepKind uint8

const (
	// joinStep does nothing, but paths merge there. Every forward jump goes to one.
	joinStep stepKind = iota
	jumpStep
	jumpIfStep
	jumpUnlessStep
	jumpByTableStep
	// repeatStep is the only one that jumps backwards. It follows the body of its loop.
	repeatStep
	callStep
	callIndirectStep
	returnStep
	trapStep

	constantStep
	dropStep
	swapStep
	selectStep
	getLocalStep
	setLocalStep
	teeLocalStep
	getGlobalStep
	setGlobalStep

	unaryStep
	binaryStep
	calculateStep
	loadStep
	storeStep
	bulkStep
)

// A label is where a jump goes. The jump keeps the lowest values, up to height, and so many from the top.
type label struct{ step, height, arity int }

func (m *machine) routineOf(function uint32) *routine {
	if m.routines[function] == nil {
		r := m.translate(function)
		m.findLiveLocals(r)
		m.routines[function] = r
	}
	return m.routines[function]
}
