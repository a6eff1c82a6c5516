package repair

import (
	"context"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// An orientation is a cell's old state, and the linear map between it and the reference
// cell of its level: the one reached by always taking the same child.
type orientation struct {
	state, referenceState int
	axes                  exact.Matrix
}

func (o orientation) oldState() int { return o.state }

func (o orientation) key() string {
	return string(exact.AppendKey(geometry.AppendInts(nil, o.state, o.referenceState), o.axes...))
}

// splitByOrientation gives a state to each orientation. Two such states fix the linear
// map between their cells, and a shared facet then fixes the rest, so R1 holds.
func splitByOrientation(ctx context.Context, g *geometry.Geometry, reference int, budget int64) (*splitting, error) {
	const mostOrientations = 1 << 12 // cells that take more are likely to take ever new sizes
	m, visited := g.Model, 0
	root := func(state int) orientation { return orientation{state, state, exact.Identity(m.Dimension()).Axes} }
	return explore(ctx, m, root, func(parent orientation) ([]orientation, error) {
		toReference, _ := exact.Inverse(g.States[parent.referenceState].Children[reference].ToParent.Axes) // a frame is invertible
		seen := exact.Product(parent.axes, toReference)
		children := make([]orientation, m.Branching())
		for j, placed := range g.States[parent.state].Children {
			children[j] = orientation{m.ChildState(parent.state, j), m.ChildState(parent.referenceState, reference), exact.Product(placed.ToParent.Axes, seen)}
			budget -= geometry.Effort(children[j].axes)
		}
		visited++
		if budget < 0 || visited > mostOrientations {
			return nil, errBudget
		}
		return children, nil
	})
}
