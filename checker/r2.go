package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// checkR2 decides whether every child lies inside its parent. Under P1 one cell
// of each state settles that. It fills in g.sticksOut.
func (g *geometry) checkR2() (Condition, error) {
	g.sticksOut = map[*placement]bool{}
	var parent *class
	var child int
	for _, state := range g.order {
		for j, placed := range state.children {
			if _, done := g.sticksOut[placed]; done {
				continue
			}
			if g.ctx.Err() != nil {
				return Condition{Status: Unknown}, context.Cause(g.ctx)
			}
			g.sticksOut[placed] = !placed.parent.solid.holds(placed.child.solid, placed.toParent)
			if g.sticksOut[placed] && parent == nil {
				parent, child = state, j
			}
		}
	}
	if parent == nil {
		return Condition{Status: Pass}, nil
	}

	placed, facet := parent.children[child], 0
	point := slices.IndexFunc(placed.child.Points, func(p model.Point) bool {
		image := placed.toParent.Apply(p)
		facet = slices.IndexFunc(placed.parent.solid.facets, func(f hull.Facet) bool { return f.Side(image) > 0 })
		return facet >= 0
	})
	return g.failure(func(cells []model.Cell) string {
		return fmt.Sprintf("%s, child %d of a cell of state %s, sticks out: its point %d, at %s, lies beyond its parent's facet %d",
			g.place(cells[0]), child, g.stateName(parent.state), point, text.Clip(exact.Format(cells[0].Points[point]), 200), facet)
	}, append(parent.path(), child))
}
