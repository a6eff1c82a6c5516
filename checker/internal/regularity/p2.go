package regularity

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// decideP2 decides whether every cell has the full dimension.
func decideP2(ctx context.Context, m *model.Model, classes *geometry.ShapeClasses) (finding.Condition, error) {
	for _, c := range classes.All {
		if dimension := c.Form.Dimension(); dimension < m.Dimension() {
			return finding.Failure(ctx, m, func(cells []model.Cell) string {
				return fmt.Sprintf("%s, of state %s, is flat: its points span dimension %d, not %d",
					finding.Place(m, cells[0]), finding.StateName(m, c.State), dimension, m.Dimension())
			}, c.Address())
		}
	}
	if classes.Complete || matricesKeepRank(ctx, m) {
		return finding.Condition{Status: finding.Pass}, nil
	}
	return finding.Condition{Status: finding.Unknown, Message: "since P1 fails, the cells take more shapes than could be listed"}, nil
}

// matricesKeepRank reports whether every child comes from a matrix with
// independent rows. Each cell then spans the same space as its parent.
func matricesKeepRank(ctx context.Context, m *model.Model) bool {
	checked := map[int]bool{}
	for s, state := range m.States() {
		if state.Matrices == nil {
			return false
		}
		for j, matrix := range state.Matrices {
			if cut := m.Cut(s, j); !checked[cut] {
				checked[cut] = true
				if ctx.Err() != nil || exact.Rank(matrix) < len(matrix) {
					return false
				}
			}
		}
	}
	return true
}
