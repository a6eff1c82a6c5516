package tables

import (
	"errors"
	"fmt"
)

// These are public, in package finder.
var (
	ErrNoGrid = errors.New("only grid models have coordinates")
	ErrRange  = errors.New("out of range")
)

// A Grid says where the children of a grid model lie. Facet 2a is the low side of axis a,
// and facet 2a+1 its high side.
type Grid struct {
	// Dimension is the number of axes, and K the number of parts that a side is cut into.
	Dimension, K int
	// Cells holds the coordinates of each state's children, from 0 to K-1.
	Cells [][][]int
}

// GridOf returns the grid of t, which must not be changed, or nil if the model has none.
func GridOf(t *Tables) *Grid {
	if t.parts.Cells == nil {
		return nil
	}
	return &t.parts.Grid
}

// LastCoordinate returns K^level - 1, for a level whose positions fit in 64 bits.
func (g *Grid) LastCoordinate(level int) (last uint64) {
	for range level {
		last = last*uint64(g.K) + uint64(g.K-1)
	}
	return last
}

// Cubes says how the cells of a model lie on a grid, where they are cubes but the model is no
// grid model. Its facets may then turn with the cell.
type Cubes struct {
	// Grid is the tables of the grid model with the same cells in the same order.
	Grid *Tables
	// Sides holds, by the state of Grid, the side on which each of the model's facets lies.
	Sides [][]int
}

// WithCubes returns the same tables, which then know how their cells lie on a grid.
func WithCubes(t *Tables, cubes *Cubes) *Tables { return &Tables{t.parts, t.derived, cubes} }

// CubesOf returns what [WithCubes] was given, or nil.
func CubesOf(t *Tables) *Cubes { return t.cubes }

// AxisSet returns a bit for each of some axes of a grid.
func AxisSet(dimension int, axes []int) (set uint64, err error) {
	for _, axis := range axes {
		if axis < 0 || axis >= dimension {
			return 0, fmt.Errorf("axis %d is %w: it must be from 0 to %d", axis, ErrRange, dimension-1)
		}
		set |= 1 << axis
	}
	return set, nil
}
