package checker

import (
	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
)

// A nearCell is a cell in contact with another. With a nil contact it is that cell.
type nearCell struct {
	finder.Cell
	contact *contact
}

// A reference gives neighbours from the geometry alone, without the tables N, Ω and F^p.
type reference struct{ *geometry }

func (g reference) Branching() int { return g.model.Branching() }

func (g reference) Facets() int { return g.facets }

func (g reference) StateNames() []string { return g.model.StateNames() }

func (g reference) Neighbors(level int, position uint64, across []finder.Cell) (int, error) {
	near, err := g.around(level, position, proofBudget)
	if err != nil {
		return 0, err
	}
	for facet := range across {
		// Without envelopes, a neighbour may descend from a cell that was not near.
		if across[facet].State = audit.Unsettled; g.enclosed {
			across[facet].State = finder.None
		}
	}
	found := make([]bool, len(across))
	for _, n := range near[1:] {
		if facet := n.contact.join.Facet; n.contact.kind == neighbors && found[facet] {
			across[facet].State = audit.Unsettled // two cells overlap there
		} else if n.contact.kind == neighbors {
			across[facet], found[facet] = n.Cell, true
		}
	}
	return near[0].State, nil
}

// around returns a cell, and then all cells of its level whose envelopes meet its
// own in dimension d-1 or more. Their parents are around its parent.
func (g *geometry) around(level int, position uint64, budget int) ([]nearCell, error) {
	const mostNear = 1 << 10
	if level == 0 {
		return []nearCell{{Cell: finder.Cell{State: g.model.Root()}}}, nil
	}
	b := g.model.Branching()
	parents, err := g.around(level-1, position/uint64(b), budget)
	if err != nil {
		return nil, err
	}
	child := func(parent nearCell, j int32) finder.Cell {
		return finder.Cell{Level: level, Position: parent.Position*uint64(b) + uint64(j), State: g.model.ChildState(parent.State, int(j))}
	}
	own, j := parents[0], int32(position%uint64(b))
	near := []nearCell{{Cell: child(own, j)}}
	for _, other := range parents {
		outer := other.contact
		if outer != nil {
			outer = g.contacts[outer.gluing] // it has the same future, and is known already
		}
		x, err := g.cross(g.layouts[own.State], g.layouts[other.State], outer)
		if err != nil {
			return nil, err
		}
		for _, t := range x.touches {
			if t.slot == g.slot[own.State*b+int(j)] {
				near = append(near, nearCell{child(other, g.child[other.State*b+int(t.otherSlot)]), t.contact})
			}
		}
		if len(near) > mostNear || g.work > budget {
			return nil, audit.ErrOutOfReach
		}
	}
	return near, nil
}
