package repair

import (
	"context"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
)

// A neighborhood is a cell's old state and, by facet, what lies across it.
type neighborhood struct {
	state  int
	across []neighbor
}

// A neighbor has a nil contact where there is none.
type neighbor struct {
	state   int
	contact *geometry.Contact
}

func (n neighborhood) key() string {
	key := geometry.AppendInts(nil, n.state)
	for facet, other := range n.across {
		if other.contact != nil {
			key = geometry.AppendInts(key, facet, other.state, int(other.contact.Number))
		}
	}
	return string(key)
}

// splitByNeighborhood gives a state to each neighbourhood. A state and a facet then fix
// the contact, so R1 holds. A child's neighbour is a sibling or a child of its parent's
// neighbour, so its neighbourhood follows from the parent's. The split is finite exactly
// if neighbours have finitely many contacts, whatever sizes the cells take.
func splitByNeighborhood(ctx context.Context, g *geometry.Geometry, budget int64) (*splitting, error) {
	contacts := geometry.NewContactCache()
	root := func(state int) neighborhood { return neighborhood{state, make([]neighbor, g.Facets)} }
	spent := int64(0)
	return explore(ctx, g.Model, root, func(parent neighborhood) ([]neighborhood, error) {
		children := make([]neighborhood, g.Model.Branching())
		for j := range children {
			children[j] = neighborhood{g.Model.ChildState(parent.state, j), make([]neighbor, g.Facets)}
		}
		for i, other := range append([]neighbor{{state: parent.state}}, parent.across...) {
			if i > 0 && other.contact == nil {
				continue
			}
			below, err := contacts.Below(ctx, g.Layouts[parent.state], g.Layouts[other.state], other.contact)
			if err != nil {
				return nil, err
			}
			spent += int64(len(below.All))
			for _, c := range below.All {
				if c.Contact.Kind == geometry.Neighbors {
					own, opposite := g.ChildIn(int32(parent.state), c.Slot), g.ChildIn(int32(other.state), c.OtherSlot)
					children[own].across[c.Contact.Join.Facet] = neighbor{g.Model.ChildState(other.state, int(opposite)), c.Contact}
				}
			}
		}
		if spent+contacts.Work > budget {
			return nil, errBudget
		}
		return children, nil
	})
}

func (n neighborhood) oldState() int { return n.state }
