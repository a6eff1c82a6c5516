package leaves

import (
	"fmt"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// byCoordinates reads leaves whose coordinates count the cells of their own level.
func (r reader) byCoordinates() ([]mesh.Leaf, error) {
	if r.Model == nil {
		return nil, fmt.Errorf("%s: the leaves have coordinates, which need the model; call ReadLeaves", r.Place(r.Line(0)))
	}
	cubes, isGrid := r.Model.AsGrid()
	if !isGrid {
		return nil, fmt.Errorf("%s: the leaves have coordinates, but %w, and %s is none; give each as level,position",
			r.Place(r.Line(0)), finder.ErrNoGrid, text.Safe(r.Model.Name()))
	}
	if r.Roots > 1 && !r.HasRoots() {
		return nil, fmt.Errorf("%s: the leaves have coordinates, but %w; add a column root, face or tree", r.Place(r.Line(0)), finder.ErrRoots)
	}
	g := newGrid(cubes)
	cell := make([]uint64, r.Dimension)
	return r.readAll(func(row, level int) (uint64, error) {
		last, _ := finder.LastPosition(int(g.k), level) // it fits, since the level's positions do
		for axis := range cell {
			field := r.Coordinate(row, axis)
			n, err := field.Number()
			if err != nil {
				return 0, err
			}
			x, fits := n.Sub(number.Of(r.Base)).Uint64()
			if !fits || x > last {
				return 0, field.Blame(fmt.Errorf("is %w: level %d has coordinates %d to %v", finder.ErrRange, level, r.Base, number.Of(last).Add(number.Of(r.Base))))
			}
			cell[axis] = x
		}
		if !r.HasRoots() {
			return g.position(0, level, cell), nil
		}
		root, err := rows.RootOf(r.Layout, row, r.Roots)
		if err != nil {
			return 0, err
		}
		return g.position(root, level, cell), nil
	})
}

// A grid finds positions from a model alone, since a mesh needs no sound tables.
type grid struct {
	*model.Model
	k uint64
	// childAt holds, by state, the child in each subcube. The first axis counts slowest.
	childAt [][]int
}

func newGrid(m *model.Model) grid {
	shape, _ := m.Grid()
	g := grid{Model: m, k: uint64(shape.K)}
	for _, state := range m.States() {
		childAt := make([]int, len(state.Cells))
		for child, cell := range state.Cells {
			subcube := 0
			for _, x := range cell {
				subcube = subcube*shape.K + x
			}
			childAt[subcube] = child
		}
		g.childAt = append(g.childAt, childAt)
	}
	return g
}

func (g grid) position(root, level int, cell []uint64) uint64 {
	weight := uint64(1)
	for range level - 1 {
		weight *= g.k
	}
	position, state := uint64(root), g.RootState(root)
	for range level {
		var subcube uint64
		for _, x := range cell {
			subcube = subcube*g.k + x/weight%g.k
		}
		child := g.childAt[state][subcube]
		position = position*uint64(g.Branching()) + uint64(child)
		state = g.ChildState(state, child)
		weight /= g.k
	}
	return position
}
