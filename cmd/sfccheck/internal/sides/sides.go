// Package sides relates a model of cubes, whose facets may turn with the cell, to the grid
// model that has the same cells.
package sides

import (
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// Of returns, for each state of grid, the side on which each facet of the reported model's cell
// lies. The report must have facets, and grid must come from its model's AsGrid.
func Of(r *checker.Report, grid *model.Model) [][]int {
	type pair struct {
		gridState int
		cell      model.Cell
	}
	sides := make([][]int, len(grid.States()))
	for queue := []pair{{grid.Root(), r.Model.RootCell()}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if sides[at.gridState] != nil {
			continue
		}
		for _, facet := range r.Facets[at.cell.State] {
			sides[at.gridState] = append(sides[at.gridState], sideOf(at.cell.Points, facet))
		}
		for j := range grid.Branching() {
			if next := grid.ChildState(at.gridState, j); sides[next] == nil {
				queue = append(queue, pair{next, r.Model.Child(at.cell, j)})
			}
		}
	}
	return sides
}

// sideOf takes the points of a box, and the indices of those on one facet.
func sideOf(points exact.Matrix, facet []int) int {
	byAxis := exact.Transpose(exact.Pick(points, facet))
	axis := slices.IndexFunc(byAxis, func(values exact.Vector) bool {
		return slices.MinFunc(values, exact.Number.Cmp).Equal(slices.MaxFunc(values, exact.Number.Cmp))
	})
	if slices.ContainsFunc(points, func(p exact.Vector) bool { return p[axis].Cmp(byAxis[axis][0]) < 0 }) {
		return 2*axis + 1
	}
	return 2 * axis
}
