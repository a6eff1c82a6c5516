// Package samecurve decides whether two models visit the same cells in the same order on
// every level, whatever their states and the order of their points.
package samecurve

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A Result says how two curves compare.
type Result struct {
	// Symmetry takes the first model's cells to the second's, as far as any does. It is written
	// as the image of (x, y, …), and is empty for the identity.
	Symmetry string
	// Difference is nil if the curves are the same.
	Difference *Difference
}

// A Difference is the first cell that is not the same in both models.
type Difference struct {
	// Cause is set, and no more, if the models' levels do not even hold as many cells.
	Cause string
	Path  []int
	// Cells holds the cell of each model: its coordinates on a grid, and else its corners.
	Cells [2]string
}

// Compare returns an error only if it cannot decide. Neither model need be regular.
func Compare(ctx context.Context, a, b *model.Model) (Result, error) {
	switch {
	case a.Dimension() != b.Dimension():
		return differing("one has dimension %d, and the other %d", a.Dimension(), b.Dimension()), nil
	case a.Branching() != b.Branching():
		return differing("level 1 has %s in one, and %d in the other", text.Count(a.Branching(), "cell"), b.Branching()), nil
	}
	gridA, isGridA := a.AsGrid()
	gridB, isGridB := b.AsGrid()
	if isGridA && isGridB {
		return compareGrids(ctx, gridA, gridB)
	}
	return compareShapes(ctx, a, b)
}

func differing(format string, args ...any) Result {
	return Result{Difference: &Difference{Cause: fmt.Sprintf(format, args...)}}
}
