package regularity

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/model"
)

// decideP1 decides whether all cells of a state are affine images of each other,
// and of the points that the state declares. The search for classes is cut short only
// after one that refutes this, so finding none is a proof.
func decideP1(ctx context.Context, m *model.Model, classes *geometry.ShapeClasses) (finding.Condition, error) {
	i := slices.IndexFunc(classes.All, func(c *geometry.Class) bool { return !c.Regular })
	if i < 0 {
		return finding.Condition{Status: finding.Pass}, nil
	}
	odd := classes.All[i]
	other := slices.IndexFunc(classes.All, func(c *geometry.Class) bool { return c != odd && c.State == odd.State })
	if other < 0 {
		return finding.Failure(ctx, m, func(cells []model.Cell) string {
			return fmt.Sprintf("%s has state %s, but is no affine image of that state's points",
				finding.Place(m, cells[0]), finding.StateName(m, odd.State))
		}, odd.Address())
	}
	return finding.Failure(ctx, m, func(cells []model.Cell) string {
		return fmt.Sprintf("%s and %s both have state %s, but no affine map takes the points of one to those of the other",
			finding.Place(m, cells[0]), finding.Place(m, cells[1]), finding.StateName(m, odd.State))
	}, classes.All[min(i, other)].Address(), classes.All[max(i, other)].Address())
}
