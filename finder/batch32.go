package finder

import (
	"fmt"
	"math"

	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/simd"
)

func (f *Finder) checkNarrow(level int) error {
	if f.check(level, 0) == nil && f.last[level] > math.MaxUint32 {
		return fmt.Errorf("level %d is %w: its positions do not fit in 32 bits", level, ErrRange)
	}
	return nil
}

// PositionsOf32 is [Finder.PositionsOf] for a level whose positions fit in 32 bits.
func (f *Finder) PositionsOf32(level int, coordinates, out []uint32) error {
	l, d, err := f.gridLevel(level, len(out), len(coordinates))
	if err := firstError(err, f.checkNarrow(level)); err != nil {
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
		out[i] = uint32(position)
	}
	return nil
}

// CoordinatesOf32 is [Finder.CoordinatesOf] for a level whose positions fit in 32 bits.
func (f *Finder) CoordinatesOf32(level int, positions, out []uint32) error {
	l, d, err := f.gridLevel(level, len(positions), len(out))
	if err := firstError(err, f.checkNarrow(level)); err != nil {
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

// NeighborsOf32 is [Finder.NeighborsOf] for a level whose positions fit in 32 bits.
func (f *Finder) NeighborsOf32(level int, positions []uint32, facets []uint16, out []uint32) error {
	l, err := f.Level(level)
	err = firstError(err, f.checkNarrow(level), checkLength("facets", len(facets), len(positions)), checkLength("out", len(out), len(positions)))
	if err != nil {
		return err
	}
	positions = simd.Apart(positions, out)
	done := 0
	if f.joined == 0 {
		done = keys.Neighbors(l.codec, positions, facets, out)
	}
	var wide, found [chunk]uint64
	for from := done; from < len(positions); from += chunk {
		n := min(chunk, len(positions)-from)
		convert(wide[:n], positions[from:])
		if err := l.Neighbors(wide[:n], nil, facets[from:][:n], found[:n]); err != nil {
			return err
		}
		convert(out[from:][:n], found[:])
	}
	return nil
}

// convert fills all of to.
func convert[To, From simd.Key](to []To, from []From) {
	for i, key := range from[:len(to)] {
		to[i] = To(key)
	}
}
