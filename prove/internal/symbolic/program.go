// Package symbolic runs a WebAssembly function on all inputs at once.
//
// A path is the state of the machine for some set of inputs, its guard. At a branch that depends
// on the input a path forks, and where paths arrive at the same place they merge again. The
// guards of all paths, and the set of inputs that have trapped, are always disjoint and make up
// all inputs. A path's values mean something only where its guard holds.
//
// The order in which paths run and merge affects only the time that a run takes.
package symbolic

import (
	"context"
	"errors"
	"fmt"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/concrete"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// An Obstacle is what kept a run from its end.
type Obstacle struct {
	Cause error
	// Function and Instruction say where, unless it was outside any function.
	Function    string
	Instruction *wasm.Instruction
	// Guard holds inputs that come there, or none.
	Guard bdd.Node
}

func (o *Obstacle) Error() string {
	if o.Instruction == nil {
		return o.Cause.Error()
	}
	return fmt.Sprintf("%v, at %v in %s (byte %#x)", o.Cause, o.Instruction.Opcode, text.Safe(o.Function), o.Instruction.Offset)
}

func (o *Obstacle) Unwrap() error { return o.Cause }

// ErrStartTraps is the error for a module that traps before it can be called.
var ErrStartTraps = errors.New("the module traps while it starts")

// ErrMemoryLimit is the cause of an [Obstacle] for a memory that would outgrow [wasm.MaxPages].
var ErrMemoryLimit = fmt.Errorf("the memory would grow past the limit of %d MiB", wasm.MaxPages/16)

// A Program is a valid module in the state that it has after its start. It is not safe for
// concurrent use.
type Program struct {
	module     *wasm.Module
	calculator concrete.Calculator
	routines   map[uint32]*routine
	// maxSteps is the most that the start, and each run, may take. See [machine.spend].
	maxSteps int64
	// collectsAlways is for tests, which so find any node that is not counted as in use.
	collectsAlways bool

	initial store
	// owners counts the stores that have been made.
	owners uint64
}

// Start runs a valid module's start function and its initializer. The error is an [*Obstacle]
// or [ErrStartTraps]. If asked to, it has package wasi answer their system calls.
func Start(ctx context.Context, module *wasm.Module, maxSteps int64, answersWASI bool) (*Program, error) {
	p := &Program{module: module, routines: map[uint32]*routine{}, maxSteps: maxSteps}
	m := p.newMachine(ctx, word.Arithmetic{Manager: bdd.New(ctx, 0, bdd.Limits{Nodes: 1 << 4, Operations: maxSteps})})
	m.answersWASI = answersWASI
	var starters []uint32
	if module.Start != nil {
		starters = append(starters, *module.Start)
	}
	if function, ok := module.Exported(module.Initializer()); ok && module.Initializer() != "" {
		starters = append(starters, function)
	}

	current := &path{guard: bdd.True}
	err := m.try(func() {
		m.instantiate(current)
		for _, function := range starters {
			if m.trapped == bdd.False {
				current.values = nil
				current = firstOrNil(m.call(function, current, false))
			}
		}
	})
	switch {
	case err != nil:
		return nil, err
	case m.trapped != bdd.False:
		return nil, ErrStartTraps
	}
	p.initial = current.store
	return p, nil
}

func firstOrNil(paths []*path) *path {
	if len(paths) == 0 {
		return nil
	}
	return paths[0]
}

// AddPage grows the memory by a page for the caller's own use, and returns its address.
func (p *Program) AddPage() (address uint32, err error) {
	limits := p.module.Memories[0]
	pages := p.initial.shape.pages
	switch {
	case limits.Import != nil:
		return 0, &Obstacle{Cause: reachesImport(limits.Import)}
	case pages >= min(limits.Max, wasm.MaxPages):
		return 0, &Obstacle{Cause: errors.New("the memory has no room for a page with the arguments")}
	}
	p.initial.reshape().pages++
	return pages * wasm.PageBytes, nil
}

// A Write puts a word into memory before a call.
type Write struct {
	Address uint32
	Bytes   int
	Word    word.Word
}

// An Invocation is a call of a function on the inputs where Guard holds.
type Invocation struct {
	Function  uint32
	Arguments []word.Word
	Writes    []Write
	Guard     bdd.Node
}

// An Outcome says how a call ends for each input.
type Outcome struct {
	Trapped bdd.Node
	// Returns have disjoint guards, which hold all other inputs.
	Returns []Return
}

// A Return is the end of a call for some inputs.
type Return struct {
	Guard   bdd.Node
	Results []word.Word
	memory  memory
}

// Load returns what the memory holds then.
func (r *Return) Load(address uint32, bytes int) word.Word { return r.memory.load(address, bytes) }

// Run makes a call from the initial state. The error is an [*Obstacle].
//
// It collects the manager's garbage. So of the caller's nodes, only those in the invocation and
// single variables stay valid.
func (p *Program) Run(ctx context.Context, a word.Arithmetic, call Invocation) (Outcome, error) {
	m := p.newMachine(ctx, a)
	m.invocation = call
	var outcome Outcome
	err := m.try(func() {
		start := &path{guard: call.Guard, store: m.cloneStore(&p.initial)}
		for _, w := range call.Writes {
			m.storeBytes(&start.store, w.Address, w.Bytes, w.Word)
		}
		for _, argument := range call.Arguments {
			start.values = append(start.values, value{Word: argument})
		}
		m.ended = m.call(call.Function, start, false)
		if m.IsCrowded() {
			m.Collect(m.roots)
		}
	})
	for _, end := range m.ended {
		r := Return{Guard: end.guard, memory: end.memory}
		for _, result := range end.values {
			r.Results = append(r.Results, result.Word)
		}
		outcome.Returns = append(outcome.Returns, r)
	}
	outcome.Trapped = m.trapped
	return outcome, err
}
