package finder

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// Contacts is the immutable automaton of the ways in which a model's cells touch. It comes
// from checker.NewContacts, and serves a [Neighborhood] or a mesh. Its one method,
//
//	Periodic(axes ...int) (*Contacts, error)
//
// returns the contacts of a grid whose two ends are joined along some axes.
type Contacts = tables.ContactTables

// A Touch is a cell that touches another of its level.
type Touch struct {
	Position uint64
	// Dimension is that of their intersection: 0 for a corner, and d-1 for a facet.
	Dimension int
	// Offset leads to the cell, on a grid, along the axes of the first one's root. It is shared,
	// and must not be changed.
	Offset []int
	// Facet is the first cell's, and BackFacet the one by which this one looks back. Both are
	// [None] unless Dimension is d-1.
	Facet, BackFacet int
}

// A Neighborhood finds the cells that touch a cell. It remembers those round each ancestor
// of the last one, so cells in curve order take constant time on average, and a jump takes
// a step for each level that it spans. Once its memory has grown, queries do not allocate.
// It is not safe for concurrent use.
type Neighborhood struct {
	contacts *tables.ContactAutomaton
	// ancestors is indexed by level, and is right up to known.
	ancestors [deepest + 1]surrounded
	known     int
	last      []uint64 // the last position of each level

	touching []Touch
	ring     []uint64
}

// A surrounded cell comes with those that it has a contact with, itself included.
type surrounded struct {
	position uint64
	state    int32
	near     []nearCell
}

type nearCell struct {
	position       uint64
	state, contact int32
}

// NewNeighborhood returns a neighbourhood that has yet to be asked. It panics if contacts is nil.
func NewNeighborhood(contacts *Contacts) *Neighborhood {
	c, err := tables.AutomatonOf(contacts)
	if err != nil {
		panic(err)
	}
	return &Neighborhood{contacts: c, known: -1, last: tables.LastPositions(len(c.RootStates), c.Branching)}
}

// Touching returns an entry for each contact of a cell. Across joins, two cells may have
// several, and a cell may touch itself. The result lasts until the next call.
func (n *Neighborhood) Touching(level int, position uint64) ([]Touch, error) {
	if n.isZero() {
		return nil, errZeroNeighborhood
	}
	if level < 0 || level >= len(n.last) {
		return nil, tables.LevelError(len(n.contacts.RootStates), level, len(n.last)-1)
	}
	if err := checkPosition(level, position, n.last[level]); err != nil {
		return nil, err
	}
	n.touching = n.touching[:0]
	for _, near := range n.moveTo(level, position).near {
		contact := &n.contacts.All[near.contact]
		if dimension := int(contact.Dimension); dimension >= 0 && dimension < n.contacts.Dimension {
			n.touching = append(n.touching, Touch{near.position, dimension, slices.Clip(contact.Offset), int(contact.Facet), int(contact.OtherFacet)})
		}
	}
	return slices.Clip(n.touching), nil
}

func (n *Neighborhood) moveTo(level int, position uint64) *surrounded {
	own := &n.ancestors[level]
	if level <= n.known && own.position == position {
		return own
	}
	c, b := n.contacts, int32(n.contacts.Branching)
	if level == 0 {
		own.position, own.state, own.near = position, c.RootStates[position], own.near[:0]
		for _, other := range c.RootContacts[position] {
			own.near = append(own.near, nearCell{uint64(other.Root), c.RootStates[other.Root], other.Contact})
		}
		n.known = 0
		return own
	}
	parent := n.moveTo(level-1, position/uint64(b))
	entry := int(parent.state)*int(b) + int(position%uint64(b))
	own.position, own.state, own.near = position, c.Next[entry], own.near[:0]
	for _, other := range parent.near {
		for _, step := range c.All[other.contact].StepsOf(c.Slot[entry]) {
			j := c.Child[other.state*b+step.OtherSlot]
			own.near = append(own.near, nearCell{other.position*uint64(b) + uint64(j), c.Next[other.state*b+j], step.Contact})
		}
	}
	n.known = level
	return own
}
