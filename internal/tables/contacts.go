package tables

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A ContactAutomaton holds all ways in which two cells touch. From the contact of two
// cells it gives those of their children. It goes by slots, so that states which cut their
// cells alike share it. Once it is handed out, nothing changes it.
type ContactAutomaton struct {
	Dimension, Branching int
	// K is that of a grid, whose slots are its subcubes in base K. It is 0 for other models.
	K int
	// Next and Slot are indexed by state×Branching + child, and Child takes a slot for child.
	Next, Slot, Child []int32
	All               []Contact
	// RootStates holds the state of each root, and RootContacts the roots that it has a contact
	// with: first itself, as the same cell, and then those across joins.
	RootStates   []int32
	RootContacts [][]RootContact
	// Nested says that children lie inside their parent. Only then do all have Own and Other.
	// Covers says that they are proved to fill it.
	Nested, Covers bool
}

// A RootContact is a root, and the number of its contact with another.
type RootContact struct{ Root, Contact int32 }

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
	starts           []int32 // in Both, by slot
}

// A ContactStep is a contact one level down. A cell that is not descended has slot None.
type ContactStep struct{ Slot, OtherSlot, Contact int32 }

// ListRootContacts sets the roots to those of a mesh, which have the given states. For a root's
// contact with itself as the same cell, contactOf gets no gluing.
func (c *ContactAutomaton) ListRootContacts(ctx context.Context, mesh *coarse.Mesh, states []int32, contactOf func(root int, m coarse.Meeting) (int32, error)) error {
	const most = 1 << 28
	c.RootStates, c.RootContacts = states, make([][]RootContact, len(states))
	search, count := mesh.NewSearch(), 0
	for root := range states {
		meetings, err := search.Meetings(ctx, root)
		if err != nil {
			return err
		}
		count += len(meetings)
		if count > most {
			return fmt.Errorf("the roots have more than the limit of %s", text.Count(most, "contact"))
		}
		near := make([]RootContact, 1+len(meetings))
		for i, m := range slices.Insert(meetings, 0, coarse.Meeting{Root: root}) {
			near[i].Root = int32(m.Root)
			near[i].Contact, err = contactOf(root, m)
			if err != nil {
				return err
			}
		}
		slices.SortFunc(near[1:], func(a, b RootContact) int { return int(cmp.Or(a.Root-b.Root, a.Contact-b.Contact)) })
		c.RootContacts[root] = near
	}
	return nil
}

// Index is the last step of building.
func (c *ContactAutomaton) Index() {
	for i := range c.All {
		c.index(&c.All[i])
	}
}

// index sorts Both by slot, and then by falling dimension, so that a cell comes first among
// those near it.
func (c *ContactAutomaton) index(contact *Contact) {
	if contact.Both == nil {
		return
	}
	slices.SortStableFunc(contact.Both, func(a, b ContactStep) int {
		return cmp.Or(cmp.Compare(a.Slot, b.Slot), cmp.Compare(c.All[b.Contact].Dimension, c.All[a.Contact].Dimension))
	})
	contact.starts = make([]int32, c.Branching+1)
	for _, step := range contact.Both {
		contact.starts[step.Slot+1]++
	}
	for slot := range c.Branching {
		contact.starts[slot+1] += contact.starts[slot]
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
	facets.RootContacts = make([][]RootContact, len(c.RootContacts))
	for root, near := range c.RootContacts {
		for _, other := range near {
			if !isSmall(other.Contact) {
				facets.RootContacts[root] = append(facets.RootContacts[root], other)
			}
		}
	}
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
	c, err := AutomatonOf(t)
	switch {
	case err != nil:
		return nil, err
	case c.K == 0:
		return nil, fmt.Errorf("no axis can be periodic: %w", ErrNoGrid)
	}
	mesh, err := PeriodicMesh(len(c.RootStates), c.Dimension, axes)
	if err != nil {
		return nil, err
	}
	c, err = OnGridRoots(context.Background(), c, mesh, c.RootStates)
	if err != nil {
		return nil, err
	}
	return Seal(c), nil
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
