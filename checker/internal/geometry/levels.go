package geometry

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Misfit is two cells of one level that overlap, or share only part of a facet.
type Misfit struct {
	Address, OtherAddress finding.Address
	Kind                  ContactKind
	Join                  finding.Join
}

// A placedCell is a cell with the map from its form to the root's.
type placedCell struct {
	address finding.Address
	state   int
	toRoot  exact.Affine
}

// FindMisfit compares all cells of each level, down to the given one or as far as a
// budget allows. It returns a misfit of the first level that has one, or nil. It needs
// no envelopes, and proves nothing.
func (g *Geometry) FindMisfit(ctx context.Context, deepest int) (found *Misfit, err error) {
	for _, root := range g.Order {
		if root.Level > 0 {
			break
		}
		misfit, err := g.findMisfitIn(ctx, root, deepest)
		if err != nil {
			return nil, err
		}
		if misfit != nil {
			found, deepest = misfit, len(misfit.Address)-2 // a level less than the misfit's
		}
	}
	return found, nil
}

func (g *Geometry) findMisfitIn(ctx context.Context, root *Class, deepest int) (*Misfit, error) {
	const mostCells = 1 << 12
	cells := []placedCell{{address: root.Address(), state: root.State, toRoot: exact.Identity(g.Model.Dimension())}}
	budget := ProofBudget
	for level := 1; level <= deepest && len(cells)*g.Model.Branching() <= mostCells && budget > 0; level++ {
		var children []placedCell
		for _, parent := range cells {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			for j, placed := range g.States[parent.state].Children {
				child := placedCell{slices.Concat(parent.address, finding.Address{j}), g.Model.ChildState(parent.state, j), parent.toRoot.After(placed.ToParent)}
				children = append(children, child)
				budget -= costOfClassifying * Effort(child.toRoot.Axes)
			}
			if budget < 0 {
				return nil, nil
			}
		}
		cells = children
		if found, err := g.misfitAmong(ctx, cells, &budget); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// misfitAmong prefers an overlap, which is the likelier cause of a level's other faults.
func (g *Geometry) misfitAmong(ctx context.Context, cells []placedCell, budget *int64) (*Misfit, error) {
	const mostPairs = 1 << 18
	var cache boxCache
	boxes := make([]box, len(cells))
	for i, c := range cells {
		boxes[i] = cache.of(g.Cell(c.state), c.toRoot)
	}
	pairs, err := closeBoxes(ctx, boxes, boxes, mostPairs)
	if err != nil {
		return nil, err
	}
	var found *Misfit
	for _, pair := range pairs {
		if pair[0] >= pair[1] || *budget < 0 {
			continue
		}
		left, right := cells[pair[0]], cells[pair[1]]
		fromRoot, _ := left.toRoot.Inverse() // a frame is invertible
		toLeft := fromRoot.After(right.toRoot)
		*budget -= costOfClassifying * Effort(toLeft.Axes)
		kind, join, err := classify(ctx, g.Cell(left.state), g.Cell(right.state), toLeft)
		switch {
		case err != nil:
			return nil, err
		case kind == Overlapping:
			return &Misfit{left.address, right.address, kind, join}, nil
		case kind == Misaligned && found == nil:
			found = &Misfit{left.address, right.address, kind, join}
		}
	}
	return found, nil
}
