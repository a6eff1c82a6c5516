package regularity

import (
	"iter"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Pair is two neighbours that stand for all with the same states and facet.
type Pair struct {
	State, OtherState, Facet int
	Path, OtherPath          []int
	// Root is the one from which both paths start.
	Root int
}

func newPair(g *geometry.Geometry, pairs []pair, p pair, facet int) Pair {
	address, otherAddress := addressesOf(g, pairs, p)
	return Pair{int(p.state), int(p.other), facet, address[1:], otherAddress[1:], address[0]}
}

// representation returns a shallowest pair for each two states and facet. The search must
// have ended. The sequence reads nothing that a later stage changes.
func (c *Closure) representation(sound *tables.Tables) iter.Seq[Pair] {
	if c.orbitSize > 1 { // only one pair of each orbit was kept, and the tables are sound
		return func(yield func(Pair) bool) { newTableWalk(c, sound, yield).run() }
	}
	contacts := c.Contacts.ByNumber
	return func(yield func(Pair) bool) {
		for i, p := range c.pairs {
			contact := contacts[p.contact]
			if contact.Kind != geometry.Neighbors || c.r1.firstLike(p, contact) != int32(i) {
				continue
			}
			if !yield(newPair(c.Geometry, c.pairs, p, contact.Join.Facet)) {
				return
			}
		}
	}
}

// A tableWalk lists the pairs of a regular model breadth first, by reading its tables. It
// yields each as it finds it, so its time and memory follow what the caller has taken.
type tableWalk struct {
	geometry *geometry.Geometry
	parts    *tables.Parts
	yield    func(Pair) bool

	// found holds the pairs so far, and facets the facet of each. Their contacts are unset.
	found  []pair
	facets []int32
	// seen holds a bit for each other state, by state×facets + facet. Rows are made on use.
	seen [][]uint64
	// left counts the pairs still to yield. It is 0 once the caller has stopped.
	left int64
}

func newTableWalk(c *Closure, sound *tables.Tables, yield func(Pair) bool) *tableWalk {
	return &tableWalk{
		geometry: c.Geometry, parts: tables.PartsOf(sound), yield: yield,
		seen: make([][]uint64, sound.States()*sound.Facets()), left: int64(len(c.pairs)) * int64(c.orbitSize),
	}
}

func (w *tableWalk) run() {
	states, next := w.geometry.Order, 0
	for level := 1; w.left > 0 && (len(states) > 0 || next < len(w.found)); level++ {
		above := len(w.found)
		for ; w.left > 0 && len(states) > 0 && states[0].Level == level-1; states = states[1:] {
			w.visitSiblings(states[0].State)
		}
		for ; w.left > 0 && next < above; next++ {
			w.visitCousins(next)
		}
	}
}

func (w *tableWalk) visitSiblings(state int) {
	p := w.parts
	next := p.Next[state*p.Branching:]
	for j := range int32(p.Branching) {
		for facet, k := range p.Sibling[(state*p.Branching+int(j))*p.Facets:][:p.Facets] {
			if k != tables.None && w.isNew(next[j], next[k], int32(facet)) {
				w.add(pair{state: next[j], other: next[k], parents: ^int32(state), child: j, otherChild: k}, int32(facet))
			}
		}
	}
}

func (w *tableWalk) visitCousins(index int) {
	p, parents := w.parts, w.found[index]
	row, otherRow := int(parents.state)*p.Branching, int(parents.other)*p.Branching
	for _, o := range p.OpponentLists[p.OpponentsBetween(int(parents.state), int(parents.other), int(w.facets[index]))] {
		j, k := p.Child[row+int(o.Slot)], p.Child[otherRow+int(o.Opposite)]
		if state, other := p.Next[row+int(j)], p.Next[otherRow+int(k)]; w.isNew(state, other, o.Facet) {
			w.add(pair{state: state, other: other, parents: int32(index), child: j, otherChild: k}, o.Facet)
		}
	}
}

func (w *tableWalk) isNew(state, other, facet int32) bool {
	row := w.seen[int(state)*w.parts.Facets+int(facet)]
	return row == nil || row[other>>6]&(1<<(other&63)) == 0
}

// add notes a new pair and yields it, unless the caller has stopped.
func (w *tableWalk) add(p pair, facet int32) {
	if w.left == 0 {
		return
	}
	row := &w.seen[int(p.state)*w.parts.Facets+int(facet)]
	if *row == nil {
		*row = make([]uint64, len(w.geometry.States)/64+1)
	}
	(*row)[p.other>>6] |= 1 << (p.other & 63)
	w.found = append(w.found, p)
	w.facets = append(w.facets, facet)
	w.left--
	if !w.yield(newPair(w.geometry, w.found, p, int(facet))) {
		w.left = 0
	}
}
