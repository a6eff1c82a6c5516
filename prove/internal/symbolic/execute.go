package symbolic

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// run takes a path's steps until it ends, returns or must wait.
func (m *machine) run(f *frame, p *path) {
	for p.guard != bdd.False {
		if m.IsCrowded() || m.collectsAlways {
			m.Collect(m.roots)
		}
		f.step = p.next
		s := &f.routine.steps[p.next]
		m.spend(1)
		switch {
		case s.kind == joinStep && f.mustWait(p):
			f.wait(p)
			return
		case s.kind == returnStep:
			p.values = p.values[f.routine.locals:]
			f.returned = append(f.returned, p)
			return
		case s.needsNumbers != 0 && m.splitByOperand(f, p, s):
			return
		}
		p.next++
		m.execute(f, p, s)
	}
}

func (m *machine) execute(f *frame, p *path, s *step) {
	switch s.kind {
	case joinStep, returnStep:
	case trapStep:
		m.trapWhere(p, bdd.True)
	case jumpStep:
		p.jump(s.labels[0])
	case jumpIfStep:
		m.jumpWhere(f, p, m.NonZero(p.pop().Word), s.labels[0])
	case jumpUnlessStep:
		m.jumpWhere(f, p, m.NonZero(p.pop().Word).Not(), s.labels[0])
	case jumpByTableStep:
		m.jumpByTable(f, p, s.labels)
	case repeatStep:
		p.countTrip(s.loop)
		p.jump(s.labels[0])
	case callStep:
		m.callFrom(f, p, s.source.Index)
	case callIndirectStep:
		m.callIndirect(f, p, s.source)

	case constantStep:
		p.push(m.constantOf(s.source))
	case dropStep:
		p.pop()
	case swapStep:
		slices.Reverse(p.values[len(p.values)-2:])
	case selectStep:
		condition, no := m.NonZero(p.pop().Word), p.pop()
		*p.top() = m.selectValue(condition, *p.top(), no)
	case getLocalStep:
		if p.values[s.source.Index] == unread {
			panic("symbolic: a local was read that had been dropped as unread")
		}
		p.push(p.values[s.source.Index])
	case setLocalStep:
		v := p.pop()
		p.values[s.source.Index] = v
	case teeLocalStep:
		p.values[s.source.Index] = *p.top()
	case getGlobalStep:
		refuseImport(m.module.Globals[s.source.Index].Import)
		p.push(p.globals[s.source.Index])
	case setGlobalStep:
		refuseImport(m.module.Globals[s.source.Index].Import)
		p.globals[s.source.Index] = p.pop()

	case binaryStep:
		m.binary(p, s)
	case unaryStep:
		m.setTop(p, m.unary(s, p.top().Word))
	case calculateStep:
		m.calculate(p, s.operation)
	case loadStep:
		m.load(p, s)
	case storeStep:
		m.store(p, s)
	case bulkStep:
		m.bulk(p, s.source)
	}
}

// setTop puts a new word in place of the one on top of the stack.
func (m *machine) setTop(p *path, w word.Word) {
	if _, isConstant := w.Constant(); !isConstant {
		m.spend(diagramBytes / bytesPerStep)
	}
	*p.top() = value{Word: w}
}

// jumpWhere sends the inputs where a condition holds to a label, and leaves the others on p.
func (m *machine) jumpWhere(f *frame, p *path, condition bdd.Node, to *label) {
	taken := m.And(p.guard, condition)
	switch taken {
	case bdd.False:
	case p.guard:
		p.jump(to)
	default:
		other := m.fork(p, taken)
		other.jump(to)
		f.wait(other)
		p.guard = m.And(p.guard, condition.Not())
	}
}

func (m *machine) jumpByTable(f *frame, p *path, labels []*label) {
	last := uint64(len(labels) - 1)
	index := p.pop().Word
	if n, isConstant := index.Constant(); isConstant {
		p.jump(labels[min(n, last)])
		return
	}
	index = m.Select(m.Less(index, word.Of(last)), index, word.Of(last))
	cases, _ := m.Cases(index, p.guard, len(labels)) // there can be no more
	for _, c := range cases {
		other := m.fork(p, c.Where)
		other.jump(labels[c.Value])
		f.wait(other)
	}
	p.guard = bdd.False
}

// handOver returns the path for a call, with p's store and the arguments from its stack.
func (m *machine) handOver(p *path, function uint32) *path {
	below := len(p.values) - len(m.module.SignatureOf(function).Params)
	callee := &path{guard: p.guard, values: p.values[below:], store: p.store}
	p.values, p.store = p.values[:below], store{}
	return callee
}

// callFrom calls a function, and goes on with each way that it returns.
func (m *machine) callFrom(f *frame, p *path, function uint32) {
	if len(f.ready)+len(f.waiting)+len(f.callers) > 0 && len(f.callers) < maxApart && m.isRunning(function) {
		f.putOff(p, function)
		return
	}
	returned := m.call(function, m.handOver(p, function), true)
	if len(returned) == 0 {
		p.guard = bdd.False
		return
	}
	for _, end := range returned[1:] {
		f.ready = append(f.ready, &path{end.guard, p.next, slices.Concat(p.values, end.values), slices.Clone(p.trips), end.store})
	}
	p.guard, p.store = returned[0].guard, returned[0].store
	p.values = append(p.values, returned[0].values...)
}

func (m *machine) callIndirect(f *frame, p *path, i *wasm.Instruction) {
	table, index := m.tableOf(p, i.Second), p.popNumber()
	if m.trapIf(p, index >= uint64(len(table)) || table[index] == 0) {
		return
	}
	function := table[index] - 1
	got, want := m.module.SignatureOf(function), m.module.Types[i.Index]
	if !m.trapIf(p, !slices.Equal(got.Params, want.Params) || !slices.Equal(got.Results, want.Results)) {
		m.callFrom(f, p, function)
	}
}
