package symbolic

import "github.com/sfccheck/sfccheck/prove/internal/wasm"

// A translator turns a valid function into a routine.
type translator struct {
	*routine
	module *wasm.Module
	// source is the instruction at hand.
	source *wasm.Instruction
	// height is the number of values before it. It means nothing in code that cannot be reached,
	// and nor do the steps for that.
	height int
	open   []openBlock
	loops  int
}

// An openBlock is a block, a loop, an if or the function itself, whose end is yet to come.
type openBlock struct {
	// target is where a branch to it goes, and end what follows it.
	target, end *label
	// otherwise is where an if goes for 0, until that is placed.
	otherwise *label
	// head is the start of a loop, and loop its number.
	head *label
	loop int
}

func (m *machine) translate(function uint32) *routine {
	const stepBytes = 256 // with its instruction
	f, signature := &m.module.Functions[function], m.module.SignatureOf(function)
	t := translator{routine: &routine{locals: len(signature.Params) + f.Locals}, module: m.module}
	t.height, t.mostValues = t.locals, t.locals
	end := &label{height: t.locals, arity: len(signature.Results)}
	t.open = []openBlock{{target: end, end: end}}
	for instruction := range f.Instructions() {
		m.spend(stepBytes / bytesPerStep)
		t.source = &instruction
		t.instruction()
	}
	t.add(step{kind: returnStep}, 0)
	return t.routine
}

// add appends a step that changes the number of values by so many.
func (t *translator) add(s step, change int) {
	s.source = t.source
	t.steps = append(t.steps, s)
	t.height += change
	t.mostValues = max(t.mostValues, t.height)
	if s.needsNumbers != 0 { // the paths that it forks merge right after it
		t.add(step{kind: joinStep}, 0)
	}
}

// place puts a label, and its join, before the next step.
func (t *translator) place(l *label, loop int) {
	l.step = len(t.steps)
	t.height = l.height + l.arity
	t.add(step{kind: joinStep, loop: loop}, 0)
}

func (t *translator) jump(kind stepKind, change int, to ...*label) {
	t.add(step{kind: kind, labels: to}, change)
}

// labelAt returns the target of a branch out of so many blocks.
func (t *translator) labelAt(depth uint32) *label { return t.open[len(t.open)-1-int(depth)].target }

func (t *translator) instruction() {
	i := t.source
	switch i.Opcode {
	case wasm.Nop:
	case wasm.Unreachable:
		t.add(step{kind: trapStep}, 0)
	case wasm.Block, wasm.Loop, wasm.If:
		t.begin()
	case wasm.Else:
		b := &t.open[len(t.open)-1]
		t.jump(jumpStep, 0, b.end)
		t.place(b.otherwise, 0)
		b.otherwise = nil
	case wasm.End:
		t.end()
	case wasm.Br:
		t.jump(jumpStep, 0, t.labelAt(i.Index))
	case wasm.BrIf:
		t.jump(jumpIfStep, -1, t.labelAt(i.Index))
	case wasm.BrTable:
		var labels []*label
		for _, depth := range i.Labels {
			labels = append(labels, t.labelAt(depth))
		}
		t.jump(jumpByTableStep, -1, labels...)
	case wasm.Return:
		t.jump(jumpStep, 0, t.open[0].end)
	case wasm.Call:
		t.add(step{kind: callStep}, effectOf(t.module.SignatureOf(i.Index)))
	case wasm.CallIndirect:
		t.add(step{kind: callIndirectStep, needsNumbers: 1}, effectOf(t.module.Types[i.Index])-1)
	default:
		t.operation()
	}
}

func effectOf(s wasm.Signature) int { return len(s.Results) - len(s.Params) }

func (t *translator) begin() {
	params, results := t.module.BlockArity(*t.source)
	below := t.height - params
	if t.source.Opcode == wasm.If {
		below--
	}
	b := openBlock{end: &label{height: below, arity: results}}
	b.target = b.end
	switch t.source.Opcode {
	case wasm.If:
		b.otherwise = &label{height: below, arity: params}
		t.jump(jumpUnlessStep, -1, b.otherwise)
	case wasm.Loop:
		t.loops++
		b.loop = t.loops
		b.head = &label{step: len(t.steps), height: below, arity: params}
		b.target = &label{height: below, arity: params}
	}
	t.open = append(t.open, b)
}

// end closes a block. A branch to a loop goes forwards, to a step after its body that starts the
// next trip, so that all paths finish one trip before any begins the next.
func (t *translator) end() {
	b := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	switch {
	case b.head != nil:
		t.jump(jumpStep, 0, b.end)
		t.place(b.target, b.loop)
		t.add(step{kind: repeatStep, labels: []*label{b.head}, loop: b.loop}, 0)
	case b.otherwise != nil: // without an else, the parameters are the results
		b.otherwise.step = len(t.steps)
	}
	t.place(b.end, 0)
}
