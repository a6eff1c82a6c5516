// Package tables holds the lookup tables of a neighbour tree: the checker builds
// them, iso compares them and finder runs on them.
package tables

import (
	"cmp"
	"iter"
	"slices"
)

// None is the thesis's ⊥: the entry for which there is no answer.
const None = -1

// Parts is the stored form of Tables.
//
// A full table Ω has states² × children × facets entries. But states mostly cut
// their cells into the same pieces and differ only in the order. So each child
// has a slot, its place among the pieces, and all pairs of states whose pieces
// meet alike share one seam between slots.
type Parts struct {
	Names                   []string
	Root, Branching, Facets int

	// These are indexed by state×Branching + child; Child takes a slot for child.
	Next, Slot, Child []int32
	// These are indexed by (state×Branching + child)×Facets + facet.
	Sibling, ParentFacet []int32
	// Borders is indexed by state×Facets + facet. Each list is sorted by State.
	Borders [][]Border
	Seams   []Seam

	// Palindrome says that Ω is b-1-child wherever the algorithm reads it.
	Palindrome bool
	// Symmetries holds, for a symmetric model, the facet isomorphism of each state.
	Symmetries [][]int

	// K and Cells are set for a grid model: Cells[state][child] is a subcube.
	K     int
	Cells [][][]int
}

// A Border says that a neighbour of some State occurs, joined by some Seam.
type Border struct{ State, Seam int32 }

// A Seam lists the neighbours among the children of two neighbouring cells,
// sorted by Slot and then Facet.
type Seam []Link

// A Link says that across a Facet of the child in Slot lies the other cell's
// child in slot Opposite.
type Link struct{ Slot, Facet, Opposite int32 }

// Compare orders the links of a seam.
func (l Link) Compare(other Link) int {
	return cmp.Or(cmp.Compare(l.Slot, other.Slot), cmp.Compare(l.Facet, other.Facet))
}

// Opposite returns the slot across a facet of the child in the given one, or None.
func (s Seam) Opposite(slot, facet int32) int32 {
	if i, ok := slices.BinarySearchFunc(s, Link{Slot: slot, Facet: facet}, Link.Compare); ok {
		return s[i].Opposite
	}
	return None
}

// SeamBetween returns the index of the seam between a cell and its neighbour of
// the other state across a facet, or None if no such pair occurs.
func (p *Parts) SeamBetween(state, other, facet int) int32 {
	borders := p.Borders[state*p.Facets+facet]
	if i, ok := slices.BinarySearchFunc(borders, int32(other), func(b Border, s int32) int { return cmp.Compare(b.State, s) }); ok {
		return borders[i].Seam
	}
	return None
}

// Tables are the functions S^c, N, F^p and Ω of a neighbour tree. They are
// immutable. Like a slice, the methods panic on an argument out of range.
type Tables struct{ parts Parts }

// New returns tables that keep the given parts.
func New(parts Parts) *Tables { return &Tables{parts} }

// PartsOf returns the stored form of t. Only the checker may change it, and only
// before it hands t out.
func PartsOf(t *Tables) *Parts { return &t.parts }

// States returns the number of states.
func (t *Tables) States() int { return len(t.parts.Names) }

// StateName returns the model's name for a state.
func (t *Tables) StateName(state int) string { return t.parts.Names[state] }

// Root returns the state of the cell at level 0.
func (t *Tables) Root() int { return t.parts.Root }

// Branching returns b, the number of children of a cell.
func (t *Tables) Branching() int { return t.parts.Branching }

// Facets returns the largest number of facets that a cell has.
func (t *Tables) Facets() int { return t.parts.Facets }

// row returns the i-th run of the given length, so that indices into it are checked.
func row(table []int32, i, length int) []int32 { return table[i*length:][:length:length] }

// ChildState returns S^c: the state of a child of a cell.
func (t *Tables) ChildState(state, child int) int {
	return int(row(t.parts.Next, state, t.parts.Branching)[child])
}

func (t *Tables) entry(table []int32, state, child, facet int) int {
	return int(row(row(table, state, t.parts.Branching*t.parts.Facets), child, t.parts.Facets)[facet])
}

// Sibling returns N: the child of the same cell that lies across a child's
// facet, or None.
func (t *Tables) Sibling(state, child, facet int) int {
	return t.entry(t.parts.Sibling, state, child, facet)
}

// ParentFacet returns F^p: the facet of the cell across which to look for the
// neighbour of a child's facet, or None if there never is one outside the cell.
func (t *Tables) ParentFacet(state, child, facet int) int {
	return t.entry(t.parts.ParentFacet, state, child, facet)
}

// Opponent returns Ω: the child of the neighbouring cell, whose state is other,
// that lies across a child's facet, or None.
func (t *Tables) Opponent(state, other, child, facet int) int {
	p := &t.parts
	across := t.ParentFacet(state, child, facet)
	if across == None {
		return None
	}
	children := row(p.Child, other, p.Branching)
	seam := p.SeamBetween(state, other, across)
	if seam == None {
		return None
	}
	opposite := p.Seams[seam].Opposite(p.Slot[state*p.Branching+child], int32(facet))
	if opposite == None {
		return None
	}
	return int(children[opposite])
}

// NeighborStates yields, in order, the states that occur across a facet of a
// cell of the given state. For all others, Ω is None.
func (t *Tables) NeighborStates(state, facet int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, border := range t.parts.Borders[state*t.parts.Facets:][:t.parts.Facets][facet] {
			if !yield(int(border.State)) {
				return
			}
		}
	}
}
