package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/misuse"
)

// A ContactAutomaton holds all ways in which two cells touch. From the contact of two
// cells it gives those of their children. It goes by slots, so that states which cut their
// cells alike share it. Once it is handed out, nothing changes it.
type ContactAutomaton struct {
	Dimension, Branching, Root int
	// Next and Slot are indexed by state×Branching + child, and Child takes a slot for child.
	Next, Slot, Child []int32
	All               []Contact
	// Roots are the contacts of the root with itself: first as the same cell, and then
	// across the ends of periodic axes.
	Roots []int32
	// Nested says that children lie inside their parent. Only then do all have Own and Other.
	// Covers says that they are proved to fill it.
	Nested, Covers bool
}

// A Contact is how a cell lies against another.
type Contact struct {
	// Dimension is that of their intersection: d for a cell and itself, and None for cells
	// that are apart but may have descendants that touch.
	Dimension int8
	// Facet and OtherFacet are None unless Dimension is d-1.
	Facet, OtherFacet int8
	// Offset leads from the cell to the other, on a grid.
	Offset []int

	// Both holds the contacts between their children, if they are of one level. Own holds
	// those of the cell's children with the other cell, and Other the converse.
	Both, Own, Other []ContactStep
	// Widest is the most steps that one child of the cell has.
	Widest int32
	starts []int32 // in Both, by slot
}

// A ContactStep is a contact one level down. A cell that is not descended has slot None.
type ContactStep struct{ Slot, OtherSlot, Contact int32 }

// Index is the last step of building. It sorts Both by slot, and then by falling dimension,
// so that a cell comes first among those near it.
func (c *ContactAutomaton) Index() {
	for i := range c.All {
		contact := &c.All[i]
		contact.Widest = 1
		if contact.Both == nil {
			continue
		}
		slices.SortStableFunc(contact.Both, func(a, b ContactStep) int {
			return cmp.Or(cmp.Compare(a.Slot, b.Slot), cmp.Compare(c.All[b.Contact].Dimension, c.All[a.Contact].Dimension))
		})
		contact.starts = make([]int32, c.Branching+1)
		for _, step := range contact.Both {
			contact.starts[step.Slot+1]++
		}
		for slot := range c.Branching {
			contact.Widest = max(contact.Widest, contact.starts[slot+1])
			contact.starts[slot+1] += contact.starts[slot]
		}
	}
}

// StepsOf returns the part of Both for the cell's child in one slot.
func (c *Contact) StepsOf(slot int32) []ContactStep {
	if c.starts == nil {
		return nil
	}
	return c.Both[c.starts[slot]:c.starts[slot+1]]
}

// AcrossFacets returns the automaton without the contacts of dimension below d-1. If c
// is nested, those never lead to one of a higher dimension.
func AcrossFacets(c *ContactAutomaton) *ContactAutomaton {
	isSmall := func(contact int32) bool { return int(c.All[contact].Dimension) < c.Dimension-1 }
	large := func(steps []ContactStep) []ContactStep {
		return slices.DeleteFunc(slices.Clone(steps), func(s ContactStep) bool { return isSmall(s.Contact) })
	}
	facets := *c
	facets.Roots = slices.DeleteFunc(slices.Clone(c.Roots), isSmall)
	facets.All = make([]Contact, len(c.All))
	for i, contact := range c.All {
		if !isSmall(int32(i)) {
			contact.Both, contact.Own, contact.Other = large(contact.Both), large(contact.Own), large(contact.Other)
			facets.All[i] = contact
		}
	}
	facets.Index()
	return &facets
}

// ContactTables is the public handle of [ContactAutomaton], as finder.Contacts. The release has this name, which apidiff holds.
type ContactTables struct{ automaton *ContactAutomaton }

// Periodic returns the contacts of a grid whose two ends are joined along the given
// axes, and along no others.
func (t *ContactTables) Periodic(axes ...int) (*ContactTables, error) {
	sealed, err := AutomatonOf(t)
	if err != nil {
		return nil, err
	}
	c := *sealed
	if c.All[0].Offset == nil {
		return nil, fmt.Errorf("no axis can be periodic: %w", ErrNoGrid)
	}
	joined, err := AxisSet(c.Dimension, axes)
	if err != nil {
		return nil, err
	}
	c.Roots = nil
	for i, contact := range c.All {
		var crossed uint64
		for axis, step := range contact.Offset {
			crossed |= uint64(step*step) << axis
		}
		if crossed&^joined == 0 {
			c.Roots = append(c.Roots, int32(i))
		}
	}
	return Seal(&c), nil
}

// Seal returns the public handle of c.
func Seal(c *ContactAutomaton) *ContactTables { return &ContactTables{c} }

// AutomatonOf is the inverse of Seal.
func AutomatonOf(t *ContactTables) (*ContactAutomaton, error) {
	if t == nil || t.automaton == nil {
		return nil, misuse.Zero("finder.Contacts", "checker.NewContacts")
	}
	return t.automaton, nil
}
