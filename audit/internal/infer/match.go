package infer

import (
	"context"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
)

// Match returns the symmetry of the cube that takes the cells of one grid model to
// those of another, in order and at every level, if it can prove that there is one.
func Match(a, b *model.Model) (cubes.Turn, bool) {
	grid, _ := a.Grid()
	if other, _ := b.Grid(); grid != other {
		return cubes.Turn{}, false
	}
	turn, difference, err := cubes.Compare(context.Background(), grid.Dimension, grid.K, curveOf(a), curveOf(b))
	return turn, err == nil && difference == nil
}

func curveOf(m *model.Model) cubes.Curve {
	return cubes.Curve{Root: m.Root(), Next: m.ChildState, Cell: func(s, j int) []int { return m.States()[s].Cells[j] }}
}
