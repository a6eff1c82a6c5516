package finder

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Batch answers queries on one curve, many at a time and from positions alone.
// It is what a plugin serves and what an audit tests. A [*Finder] is one, and
// [Funcs] makes one from plain functions.
//
// The slices of a call have an entry per query; coordinates have d per query, axis
// 0 first. A query out of range must get an error that wraps [ErrRange]. The
// finders of this module are right in place too, when out shares memory with the input.
type Batch interface {
	// MaxLevel returns the largest level that is served.
	MaxLevel() int
	// NeighborsOf writes the position across each facet, or the cell's own
	// position where there is no neighbour.
	NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error
	// StatesOf writes the number of each cell's state.
	StatesOf(level int, positions []uint64, out []uint16) error
	// CoordinatesOf writes each cell's grid coordinates. A curve that has none
	// returns [ErrNoGrid] from this and PositionsOf, even for no queries.
	CoordinatesOf(level int, positions, out []uint64) error
	// PositionsOf is the inverse of CoordinatesOf. A curve with several roots returns
	// [ErrRoots], since coordinates are those within a root.
	PositionsOf(level int, coordinates, out []uint64) error
}

// NeighborsOf is [Level.NeighborAt] for many queries at once. It implements [Batch].
func (f *Finder) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	l, err := f.Level(level)
	if err != nil {
		return err
	}
	return l.Neighbors(positions, nil, facets, out)
}

// StatesOf implements [Batch].
func (f *Finder) StatesOf(level int, positions []uint64, out []uint16) error {
	l, err := f.Level(level)
	if err != nil {
		return err
	}
	return l.States(positions, out)
}

// gridLevel returns a level of a grid model, if the lengths fit its dimension.
func (f *Finder) gridLevel(level, positions, coordinates int) (l *Level, dimension int, err error) {
	if err := f.checkGrid(); err != nil {
		return nil, 0, err
	}
	dimension = f.grid.Dimension
	l, err = f.Level(level)
	return l, dimension, firstError(err, checkLength("the coordinates", coordinates, positions*dimension))
}

// CoordinatesOf implements [Batch].
func (f *Finder) CoordinatesOf(level int, positions, out []uint64) error {
	return coordinatesOf(f, level, positions, out)
}

func coordinatesOf[K simd.Key](f *Finder, level int, positions, out []K) error {
	l, d, err := f.gridLevel(level, len(positions), len(out))
	if err := firstError(err, checkWidth[K](f, level)); err != nil {
		return err
	}
	positions = simd.Apart(positions, out)
	var at [deepest]uint64
	for i := keys.Decode(l.codec, positions, out); i < len(positions); i++ {
		if err := l.Coordinates(uint64(positions[i]), at[:d]); err != nil {
			return err
		}
		convert(out[i*d:][:d], at[:])
	}
	return nil
}

// PositionsOf implements [Batch].
func (f *Finder) PositionsOf(level int, coordinates, out []uint64) error {
	return positionsOf(f, level, coordinates, out)
}

func positionsOf[K simd.Key](f *Finder, level int, coordinates, out []K) error {
	l, d, err := f.gridLevel(level, len(out), len(coordinates))
	if err := firstError(err, f.checkOneRoot("Finder.PositionsIn"), checkWidth[K](f, level)); err != nil {
		return err
	}
	coordinates = simd.Apart(coordinates, out)
	var at [deepest]uint64
	for i := keys.Encode(l.codec, coordinates, out); i < len(out); i++ {
		convert(at[:d], coordinates[i*d:])
		position, err := l.Position(at[:d])
		if err != nil {
			return err
		}
		out[i] = K(position)
	}
	return nil
}

// Funcs is a [Batch] made of functions that each answer one query. It checks
// every argument, so they need not.
type Funcs struct {
	// Branching is the number of children of a cell, and Facets the largest number
	// of its facets.
	Branching, Facets int
	// Roots is the number of cells on level 0. It may be left out if that is 1.
	Roots int
	// TopLevel is the largest level served. If it is 0, that is the largest whose
	// positions fit in 64 bits.
	TopLevel int
	// Neighbor returns the position across a facet, and false if there is none.
	Neighbor func(level int, position uint64, facet int) (uint64, bool)
	// State returns the number of a cell's state. It may be nil if there is only one.
	State func(level int, position uint64) int

	// K is the number of parts that a grid cuts each side into. It and the two
	// functions are optional, and only for grid models.
	K           int
	Coordinates func(level int, position uint64, out []uint64)
	Position    func(level int, coordinates []uint64) uint64
}

// MaxLevel implements [Batch].
func (f Funcs) MaxLevel() int {
	top := MaxLevel(f.Branching)
	if f.Roots > 1 && f.Branching > 1 {
		top = len(tables.LastPositions(f.Roots, f.Branching)) - 1
	}
	if f.TopLevel == 0 || f.TopLevel > top {
		return top
	}
	return f.TopLevel
}

func (f Funcs) check(level int, positions []uint64) error {
	if f.Branching < 2 || f.Neighbor == nil {
		return fmt.Errorf("a finder needs a Neighbor function, and a Branching of at least 2, not %d", f.Branching)
	}
	err := checkIndex("level", level, f.MaxLevel()+1)
	last, _ := LastPosition(f.Branching, level)
	last += uint64(max(f.Roots, 1)-1) * (last + 1)
	for i := 0; i < len(positions) && err == nil; i++ {
		err = checkPosition(level, positions[i], last)
	}
	return err
}

// NeighborsOf implements [Batch].
func (f Funcs) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	err := firstError(f.check(level, positions), checkLength("facets", len(facets), len(positions)), checkLength("out", len(out), len(positions)))
	if err != nil {
		return err
	}
	for i, position := range simd.Apart(positions, out) {
		if err := checkIndex("facet", int(facets[i]), f.Facets); err != nil {
			return err
		}
		neighbor, ok := f.Neighbor(level, position, int(facets[i]))
		switch {
		case !ok:
			out[i] = position
		case neighbor == position:
			return fmt.Errorf("the answer is %w: cell %d of level %d is given as its own neighbour across facet %d; report false where there is none",
				ErrRange, position, level, facets[i])
		default:
			out[i] = neighbor
		}
	}
	return nil
}

// StatesOf implements [Batch].
func (f Funcs) StatesOf(level int, positions []uint64, out []uint16) error {
	if err := firstError(f.check(level, positions), checkLength("out", len(out), len(positions))); err != nil {
		return err
	}
	clear(out)
	for i := 0; i < len(out) && f.State != nil; i++ {
		out[i] = uint16(f.State(level, positions[i]))
	}
	return nil
}

// dimension is that of a grid, whose cells have two facets for each axis.
func (f Funcs) dimension() int { return f.Facets / 2 }

func (f Funcs) checkGrid(level int, positions []uint64, count, coordinates int) error {
	if f.K < 2 || f.Coordinates == nil || f.Position == nil {
		return ErrNoGrid
	}
	return firstError(f.check(level, positions), checkLength("the coordinates", coordinates, count*f.dimension()))
}

// CoordinatesOf implements [Batch].
func (f Funcs) CoordinatesOf(level int, positions, out []uint64) error {
	if err := f.checkGrid(level, positions, len(positions), len(out)); err != nil {
		return err
	}
	d := f.dimension()
	for i, position := range simd.Apart(positions, out) {
		f.Coordinates(level, position, out[i*d:][:d:d])
	}
	return nil
}

// PositionsOf implements [Batch].
func (f Funcs) PositionsOf(level int, coordinates, out []uint64) error {
	if err := f.checkGrid(level, nil, len(out), len(coordinates)); err != nil {
		return err
	}
	if f.Roots > 1 {
		return fmt.Errorf("coordinates alone name no cell: %w", ErrRoots)
	}
	last, _ := lastPosition(uint64(f.K), level)
	for _, x := range coordinates {
		if x > last {
			return coordinateError(level, x, last)
		}
	}
	d := f.dimension()
	coordinates = simd.Apart(coordinates, out)
	for i := range out {
		out[i] = f.Position(level, coordinates[i*d:][:d:d])
	}
	return nil
}
