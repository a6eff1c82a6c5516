package finder

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/internal/simd"
)

// checkWidth refuses a level that exists, but whose positions do not fit in K.
func checkWidth[K simd.Key](f *Finder, level int) error {
	if f.check(level, 0) == nil && f.last[level] > uint64(^K(0)) {
		return fmt.Errorf("level %d is %w: its positions do not fit in 32 bits", level, ErrRange)
	}
	return nil
}

// PositionsOf32 is [Finder.PositionsOf] for a level whose positions fit in 32 bits.
func (f *Finder) PositionsOf32(level int, coordinates, out []uint32) error {
	return positionsOf(f, level, coordinates, out)
}

// CoordinatesOf32 is [Finder.CoordinatesOf] for a level whose positions fit in 32 bits.
func (f *Finder) CoordinatesOf32(level int, positions, out []uint32) error {
	return coordinatesOf(f, level, positions, out)
}

// NeighborsOf32 is [Finder.NeighborsOf] for a level whose positions fit in 32 bits.
func (f *Finder) NeighborsOf32(level int, positions []uint32, facets []uint16, out []uint32) error {
	l, err := f.Level(level)
	err = firstError(err, checkWidth[uint32](f, level), checkLength("facets", len(facets), len(positions)), checkLength("out", len(out), len(positions)))
	if err != nil {
		return err
	}
	positions = simd.Apart(positions, out)
	done := 0
	if f.forest == nil {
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
