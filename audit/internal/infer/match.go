package infer

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
)

// Match returns the symmetry of the cube that takes the cells of one grid model to
// those of another, in order and at every level. The first level leaves only one
// candidate, and the pairs of states that occur together then decide.
func Match(a, b *model.Model) (cubes.Turn, bool) {
	grid, _ := a.Grid()
	if other, _ := b.Grid(); grid != other {
		return cubes.Turn{}, false
	}
	search := cubes.NewTurnSearch(grid.Dimension)
	for j, cell := range a.States()[a.Root()].Cells {
		image := b.States()[b.Root()].Cells[j]
		search.Narrow(func(axis, to int, mirrored bool) bool {
			return !mirrored && cell[axis] == image[to] || mirrored && grid.K-1-cell[axis] == image[to]
		})
	}
	turn, ok := search.Turn()
	queue, seen := [][2]int{{a.Root(), b.Root()}}, map[[2]int]bool{}
	for ; ok && len(queue) > 0; queue = queue[1:] {
		s, t := queue[0][0], queue[0][1]
		for j, cell := range a.States()[s].Cells {
			ok = ok && slices.Equal(turn.Apply(cell, grid.K), b.States()[t].Cells[j])
			if pair := [2]int{a.ChildState(s, j), b.ChildState(t, j)}; !seen[pair] {
				seen[pair] = true
				queue = append(queue, pair)
			}
		}
	}
	return turn, ok
}
