package morton

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/simd"
)

// NewFinder returns the finder for [Model]: Schrack's method where k is a power of
// two, and multi-level tables where it is not.
func NewFinder(ctx context.Context, dimension, k int) (finder.Batch, error) {
	count, err := subcubes(dimension, k)
	if err != nil {
		return nil, err
	}
	if k&(k-1) != 0 {
		m, err := Model(dimension, k)
		if err != nil {
			return nil, err
		}
		tuned, err := checker.NewFinder(ctx, m)
		if err != nil {
			return nil, err
		}
		return tuned, nil
	}

	s := &schrack{dimension: dimension, width: bits.TrailingZeros(uint(k))}
	for level := range finder.MaxLevel(count) + 1 {
		l, err := NewLevel(dimension, k, level)
		if err != nil {
			return nil, err
		}
		s.levels = append(s.levels, l)
	}
	s.Funcs = finder.Funcs{
		Branching: count, Facets: 2 * dimension, K: k, Coordinates: s.coordinates, Position: s.position,
		Neighbor: func(level int, position uint64, facet int) (uint64, bool) {
			return s.levels[level].step(position, facet)
		},
	}
	return s, nil
}

// A Level finds neighbours on one level in constant time, without tables, by the
// method of Schrack (1992): it adds to the bits of one axis where they stand.
type Level struct {
	last   uint64
	width  int // the bits of an axis in each digit
	facets []direction
}

// A direction is the bits of an axis, and those to complement for a step up.
type direction struct{ axis, flip uint64 }

// NewLevel returns the finder for one level. k must be a power of two.
func NewLevel(dimension, k, level int) (*Level, error) {
	count, err := subcubes(dimension, k)
	if err != nil {
		return nil, err
	}
	if k&(k-1) != 0 {
		return nil, fmt.Errorf("k must be a power of two, not %d", k)
	}
	l := &Level{width: bits.TrailingZeros(uint(k))}
	l.last, err = finder.LastPosition(count, level)
	if err != nil {
		return nil, err
	}
	first := l.last / uint64(count-1) * uint64(k-1)
	for axis := range dimension {
		mask := first << (axis * l.width)
		l.facets = append(l.facets, direction{mask, 0}, direction{mask, mask})
	}
	return l, nil
}

// Neighbor returns the position across a facet, and false at the edge of the grid.
func (l *Level) Neighbor(position uint64, facet int) (uint64, bool, error) {
	if position > l.last || uint(facet) >= uint(len(l.facets)) {
		return 0, false, errRange
	}
	neighbor, ok := l.facets[facet].step(position)
	return neighbor, ok, nil
}

// step goes up by going down on the complement. A step down flips the axis's bits up to
// the lowest that is set.
func (d direction) step(position uint64) (uint64, bool) {
	digits := position&d.axis ^ d.flip
	return position ^ (digits^(digits-1))&d.axis, digits != 0
}

// errRange has no details, so that Neighbor is small enough to be inlined.
var errRange = fmt.Errorf("the position or the facet is %w", finder.ErrRange)

func (l *Level) step(position uint64, facet int) (uint64, bool) {
	neighbor, ok, _ := l.Neighbor(position, facet) // Funcs has checked the arguments
	return neighbor, ok
}

type schrack struct {
	finder.Funcs
	dimension, width int
	levels           []*Level
}

// NeighborsOf leaves to Funcs only what it cannot do in bulk, and the errors.
func (s *schrack) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	if level < 0 || level >= len(s.levels) || len(facets) != len(positions) || len(out) != len(positions) {
		return s.Funcs.NeighborsOf(level, positions, facets, out)
	}
	positions = simd.Apart(positions, out)
	l := s.levels[level]
	in := simd.Interleaving{Last: l.last, Mask: l.facets[0].axis, Width: uint64(l.width), LastFacet: uint64(len(l.facets) - 1)}
	done := keys.StepMorton(&in, positions, facets, out)
	return s.Funcs.NeighborsOf(level, positions[done:], facets[done:], out[done:])
}

// dilates reports whether a call on so many cells and coordinates can go by dilation.
func (s *schrack) dilates(level, cells, coordinates int) bool {
	return s.K == 2 && level >= 0 && level < len(s.levels) && coordinates == cells*s.dimension
}

// PositionsOf is like NeighborsOf.
func (s *schrack) PositionsOf(level int, coordinates, out []uint64) error {
	done := 0
	if s.dilates(level, len(out), len(coordinates)) {
		coordinates = simd.Apart(coordinates, out)
		done = keys.EncodeMorton(s.dimension, 1<<level-1, coordinates, out)
	}
	return s.Funcs.PositionsOf(level, coordinates[done*s.dimension:], out[done:])
}

// CoordinatesOf is like NeighborsOf.
func (s *schrack) CoordinatesOf(level int, positions, out []uint64) error {
	done := 0
	if s.dilates(level, len(positions), len(out)) {
		positions = simd.Apart(positions, out)
		done = keys.DecodeMorton(s.dimension, s.levels[level].last, positions, out)
	}
	return s.Funcs.CoordinatesOf(level, positions[done:], out[done*s.dimension:])
}

func (s *schrack) coordinates(level int, position uint64, out []uint64) {
	clear(out)
	for digit := range level {
		for axis := range out {
			out[axis] |= position & uint64(s.K-1) << (digit * s.width)
			position >>= s.width
		}
	}
}

func (s *schrack) position(level int, coordinates []uint64) (position uint64) {
	for digit := range level {
		for axis, x := range coordinates {
			position |= x >> (digit * s.width) & uint64(s.K-1) << ((digit*len(coordinates) + axis) * s.width)
		}
	}
	return position
}
