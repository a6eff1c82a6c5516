package samecurve

import (
	"context"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// compareGrids needs two grid models with one dimension and one branching.
func compareGrids(ctx context.Context, a, b *model.Model) (Result, error) {
	grid, _ := a.Grid()
	curveA, curveB := curveOf(a), curveOf(b)
	turn, path, err := cubes.Compare(ctx, grid.Dimension, grid.K, curveA, curveB)
	if err != nil {
		return Result{}, err
	}
	r := Result{Symmetry: turn.Describe(text.AxisNames(grid.Dimension))}
	if path != nil {
		r.Difference = &Difference{Path: path, Cells: [2]string{coordinates(curveA, grid, path), coordinates(curveB, grid, path)}}
	}
	return r, nil
}

func curveOf(m *model.Model) cubes.Curve {
	return cubes.Curve{Root: m.Root(), Next: m.ChildState, Cell: func(s, j int) []int { return m.States()[s].Cells[j] }}
}

// coordinates uses exact numbers, since the first difference may lie deeper than 64 bits reach.
func coordinates(c cubes.Curve, grid model.Grid, path []int) string {
	cell, state := make(exact.Vector, grid.Dimension), c.Root
	for _, j := range path {
		cell = exact.Scaling(exact.Int(int64(grid.K)), exact.Ints(c.Cell(state, j)...)).Apply(cell)
		state = c.Next(state, j)
	}
	return exact.Format(cell)
}
