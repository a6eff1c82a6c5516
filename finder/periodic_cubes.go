package finder

import "github.com/sfccheck/sfccheck/internal/tables"

// A model of cubes that is no grid model can have periodic axes too, if its tables know their
// grid. Queries keep the model's states and facets, and only those that leave the domain go
// by the grid.

func (f *Finder) periodicCubes(axes []int) (*Finder, error) {
	grid, err := New(tables.CubesOf(f.tables).Grid).Periodic(axes...)
	if err != nil {
		return nil, err
	}
	periodic := New(f.tables)
	periodic.joined, periodic.cubes = grid.joined, grid
	return periodic, nil
}

// sideOf returns the side on which a facet lies, for a cell with some state of the grid. It is
// None for a facet that does not exist.
func (f *Finder) sideOf(gridState, facet int) int {
	sides := tables.CubesOf(f.tables).Sides[gridState]
	if facet < 0 || facet >= len(sides) {
		return None
	}
	return sides[facet]
}

// wrapCubes is [Finder.wrap] by way of the grid.
func (f *Finder) wrapCubes(level int, position uint64, facet int, moved *ancestry) (Cell, bool) {
	var a ancestry
	f.cubes.fromRoot(&a, level, position)
	other, ok := f.cubes.wrap(level, position, f.sideOf(int(a.states[0]), facet), nil)
	if !ok {
		return other, false
	}
	f.fromRoot(&a, level, other.Position)
	if moved != nil {
		*moved = a
	}
	return Cell{level, other.Position, int(a.states[0])}, true
}
