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
	done := len(positions) &^ (simd.KeysAtOnce - 1)
	if !simd.Schrack(&in, positions[:done], facets, out) {
		done = 0
	}
	for i := done; i < len(positions); i++ {
		neighbor, ok, err := l.Neighbor(positions[i], int(facets[i]))
		if err != nil {
			return s.Funcs.NeighborsOf(level, positions[i:], facets[i:], out[i:])
		}
		out[i] = positions[i]
		if ok {
			out[i] = neighbor
		}
	}
	return nil
}

// inBulk returns how many of some cells a vector kernel may take.
func (s *schrack) inBulk(level, cells, coordinates int) int {
	if s.K != 2 || level < 0 || level >= len(s.levels) || coordinates != cells*s.dimension {
		return 0
	}
	return cells &^ (simd.KeysAtOnce - 1)
}

// PositionsOf is like NeighborsOf.
func (s *schrack) PositionsOf(level int, coordinates, out []uint64) error {
	d, n := s.dimension, s.inBulk(level, len(out), len(coordinates))
	coordinates = simd.Apart(coordinates, out)
	if n == 0 || !simd.Interleave(d, 1<<level-1, coordinates, out[:n]) {
		n = 0
	}
	return s.Funcs.PositionsOf(level, coordinates[n*d:], out[n:])
}

// CoordinatesOf is like NeighborsOf.
func (s *schrack) CoordinatesOf(level int, positions, out []uint64) error {
	d, n := s.dimension, s.inBulk(level, len(positions), len(out))
	positions = simd.Apart(positions, out)
	if n == 0 || !simd.Deinterleave(d, s.levels[level].last, positions[:n], out) {
		n = 0
	}
	return s.Funcs.CoordinatesOf(level, positions[n:], out[n*d:])
}

func (s *schrack) coordinates(level int, position uint64, out []uint64) {
	switch {
	case s.K == 2 && len(out) == 2:
		out[0], out[1] = keys.Contract2(position), keys.Contract2(position>>1)
		return
	case s.K == 2 && len(out) == 3:
		out[0], out[1], out[2] = keys.Contract3(position), keys.Contract3(position>>1), keys.Contract3(position>>2)
		return
	}
	clear(out)
	for digit := range level {
		for axis := range out {
			out[axis] |= position & uint64(s.K-1) << (digit * s.width)
			position >>= s.width
		}
	}
}

func (s *schrack) position(level int, coordinates []uint64) (position uint64) {
	switch {
	case s.K == 2 && len(coordinates) == 2:
		return keys.Dilate2(coordinates[0]) | keys.Dilate2(coordinates[1])<<1
	case s.K == 2 && len(coordinates) == 3:
		return keys.Dilate3(coordinates[0]) | keys.Dilate3(coordinates[1])<<1 | keys.Dilate3(coordinates[2])<<2
	}
	for digit := range level {
		for axis, x := range coordinates {
			position |= x >> (digit * s.width) & uint64(s.K-1) << ((digit*len(coordinates) + axis) * s.width)
		}
	}
	return position
}
