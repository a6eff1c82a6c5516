package regularity

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/model"
)

// findSticksOut tests, for every placement, whether the child lies outside its parent.
// Under P1 one cell of each state settles that for all.
func findSticksOut(ctx context.Context, classes *geometry.ShapeClasses, solids geometry.Solids) (map[*geometry.Placement]bool, error) {
	sticksOut := map[*geometry.Placement]bool{}
	for _, state := range classes.All {
		for _, placed := range state.Children {
			if _, done := sticksOut[placed]; done {
				continue
			}
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			sticksOut[placed] = !solids[placed.Parent].Holds(solids[placed.Child], placed.ToParent)
		}
	}
	return sticksOut, nil
}

// decideR2 decides whether every child lies inside its parent.
func decideR2(ctx context.Context, m *model.Model, classes *geometry.ShapeClasses, solids geometry.Solids, sticksOut map[*geometry.Placement]bool) (finding.Condition, error) {
	for _, parent := range classes.All {
		child := slices.IndexFunc(parent.Children, func(p *geometry.Placement) bool { return sticksOut[p] })
		if child < 0 {
			continue
		}
		point, facet := firstPointOutside(parent.Children[child], solids[parent.Form])
		return finding.Failure(ctx, m, func(cells []model.Cell) string {
			return fmt.Sprintf("%s, child %d of a cell of state %s, sticks out: its point %d, at %s, lies beyond its parent's facet %d",
				finding.Place(m, cells[0]), child, finding.StateName(m, parent.State), point, finding.Point(cells[0].Points[point]), facet)
		}, append(parent.Address(), child))
	}
	return finding.Condition{Status: finding.Pass}, nil
}

func firstPointOutside(child *geometry.Placement, parent *geometry.Solid) (point, facet int) {
	point = slices.IndexFunc(child.ToParent.ApplyAll(child.Child.Points), func(p model.Point) bool { return !parent.Polytope.Contains(p) })
	outside := child.ToParent.Apply(child.Child.Points[point])
	return point, slices.IndexFunc(parent.Facets, func(f hull.Facet) bool { return f.Side(outside) > 0 })
}
