package symbolic

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A value has any of WebAssembly's types. A float is its bits, and a reference is 0 for null,
// or else its function's number plus 1.
type value struct {
	word.Word
	// high is the upper half of a vector, or nil for 0.
	high *word.Word
}

// unread stands in a local that is written before it is read again, so that paths need not
// merge it. To read one would be a fault of ours.
var unread = value{high: new(word.Word)}

func constant(n uint64) value { return value{Word: word.Of(n)} }

func vector(low, high word.Word) value {
	if high == (word.Word{}) {
		return value{Word: low}
	}
	return value{low, new(high)}
}

func (v value) upper() word.Word {
	if v.high == nil {
		return word.Word{}
	}
	return *v.high
}

// selectValue returns the value that is yes where a condition holds, and no elsewhere.
func (m *machine) selectValue(condition bdd.Node, yes, no value) value {
	switch {
	case yes == no:
		return yes
	case yes == unread || no == unread:
		return unread
	case !condition.IsConstant():
		m.spend(diagramBytes / bytesPerStep)
	}
	return vector(m.Select(condition, yes.Word, no.Word), m.Select(condition, yes.upper(), no.upper()))
}

// A path is the state of one call, for the inputs where its guard holds. It has ended once that
// is False.
type path struct {
	guard bdd.Node
	next  int // the index of its next step
	// values holds the locals, and then the stack.
	values []value
	// trips counts how often it has gone round each loop, in the order of the loops.
	trips []tripCount
	store
}

type tripCount struct{ loop, count int }

func (p *path) push(v value) { p.values = append(p.values, v) }

func (p *path) pop() value {
	v := p.values[len(p.values)-1]
	p.values = p.values[:len(p.values)-1]
	return v
}

// top returns the place of the value on top of the stack.
func (p *path) top() *value { return &p.values[len(p.values)-1] }

// jump goes to a label, and keeps the values that it takes.
func (p *path) jump(to *label) {
	p.values = append(p.values[:to.height], p.values[len(p.values)-to.arity:]...)
	p.next = to.step
}

// fork returns a copy of p for other inputs.
func (m *machine) fork(p *path, guard bdd.Node) *path {
	m.spend((len(p.values) + len(p.trips)) * valueBytes / bytesPerStep)
	return &path{guard, p.next, slices.Clone(p.values), slices.Clone(p.trips), m.cloneStore(&p.store)}
}

// forgetLoopsWithin drops the counts of the loops inside one. They are the last.
func (p *path) forgetLoopsWithin(loop int) {
	for len(p.trips) > 0 && p.trips[len(p.trips)-1].loop > loop {
		p.trips = p.trips[:len(p.trips)-1]
	}
}

func (p *path) countTrip(loop int) {
	p.forgetLoopsWithin(loop)
	if len(p.trips) == 0 || p.trips[len(p.trips)-1].loop != loop {
		p.trips = append(p.trips, tripCount{loop: loop})
	}
	p.trips[len(p.trips)-1].count++
}

// leftLoopsAlike reports whether no loop that both paths went round had different numbers of trips.
//
// Other paths are better kept apart. A climb through the levels leaves its loop after any
// number of them, and the merged counter would shift a key by a distance that depends on its low
// bits. Such a word has no small diagrams.
func (p *path) leftLoopsAlike(other *path) bool {
	for _, own := range p.trips {
		if slices.ContainsFunc(other.trips, func(t tripCount) bool { return t.loop == own.loop && t.count != own.count }) {
			return false
		}
	}
	return true
}

// merge adds to p the inputs of another path at the same step, whose store has the same shape.
func (m *machine) merge(p, other *path) {
	both := m.Or(p.guard, other.guard)
	isOther := m.Restrict(other.guard, both) // the simplest function that tells them apart
	for i, v := range other.values {
		p.values[i] = m.selectValue(isOther, v, p.values[i])
	}
	for i, v := range other.globals {
		p.globals[i] = m.selectValue(isOther, v, p.globals[i])
	}
	p.memory.root = m.mergeChunks(isOther, other.memory.root, p.memory.root, rootLevel)
	p.memory.owner = m.newOwner() // it may now share chunks with what other has forked
	p.guard = both

	p.trips = append(p.trips, other.trips...)
	slices.SortStableFunc(p.trips, func(a, b tripCount) int { return a.loop - b.loop })
	p.trips = slices.CompactFunc(p.trips, func(a, b tripCount) bool { return a.loop == b.loop })
}

func (p *path) mark(mark func(...bdd.Node)) {
	if p == nil {
		return
	}
	mark(p.guard)
	for _, values := range [][]value{p.values, p.globals} {
		for _, v := range values {
			mark(v.Diagrams()...)
			mark(v.upper().Diagrams()...)
		}
	}
	p.memory.root.mark(mark)
}
