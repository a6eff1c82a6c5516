package morton

import (
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/inline"
	"github.com/sfccheck/sfccheck/internal/keys"
)

// fits reports whether a level exists, and a number has at most so many bits for each level.
func fits(dimension, level int, number uint64, bits int) bool {
	return uint(level) <= uint(64/dimension) && number>>uint(level*bits) == 0
}

func refuse(dimension, level int, numbers ...uint64) error {
	if _, err := finder.LastPosition(1<<dimension, level); err != nil {
		return err
	}
	return fmt.Errorf("%v is %w on level %d", numbers, finder.ErrRange, level)
}

// Encode returns the position of the cell (x, y) for k = 2, on a level from 0 to 32. Like the
// other functions on one cell, it needs no set-up, and an argument out of range is an error
// that wraps [finder.ErrRange].
func Encode(level int, x, y uint64) (position uint64, err error) {
	inline.Do(func() {
		switch {
		case !fits(2, level, x|y, 1):
			err = refuse(2, level, x, y)
		case level <= 16:
			both := keys.DilateHalves(x | y<<32)
			position = (both | both>>31) & 0xFFFFFFFF
		default:
			position = keys.Dilate2(x) | keys.Dilate2(y)<<1
		}
	})
	return position, err
}

// Decode is the inverse of [Encode].
func Decode(level int, position uint64) (x, y uint64, err error) {
	inline.Do(func() {
		switch {
		case !fits(2, level, position, 2):
			err = refuse(2, level, position)
		case level <= 16:
			both := keys.ContractHalves(position | position>>1<<32)
			x, y = both&0xFFFF, both>>32
		default:
			x, y = keys.Contract2(position), keys.Contract2(position>>1)
		}
	})
	return x, y, err
}

// Neighbor returns the position across a facet of a cell of the plane, and false if there is
// none. Facets 0 to 3 are the sides -x, +x, -y and +y.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return neighbor(2, keys.EverySecond, level, position, facet)
}

// Encode3 is [Encode] in three dimensions, on a level from 0 to 21.
func Encode3(level int, x, y, z uint64) (uint64, error) {
	if !fits(3, level, x|y|z, 1) {
		return 0, refuse(3, level, x, y, z)
	}
	return keys.Dilate3(x) | keys.Dilate3(y)<<1 | keys.Dilate3(z)<<2, nil
}

// Decode3 is the inverse of [Encode3].
func Decode3(level int, position uint64) (x, y, z uint64, err error) {
	if !fits(3, level, position, 3) {
		return 0, 0, 0, refuse(3, level, position)
	}
	return keys.Contract3(position), keys.Contract3(position >> 1), keys.Contract3(position >> 2), nil
}

// Neighbor3 is [Neighbor] in three dimensions.
func Neighbor3(level int, position uint64, facet int) (uint64, bool, error) {
	return neighbor(3, keys.EveryThird, level, position, facet)
}

func neighbor(dimension int, firstAxis uint64, level int, position uint64, facet int) (uint64, bool, error) {
	if !fits(dimension, level, position, dimension) {
		return 0, false, refuse(dimension, level, position)
	}
	if uint(facet) >= uint(2*dimension) {
		return 0, false, fmt.Errorf("facet %d is %w: it must be from 0 to %d", facet, finder.ErrRange, 2*dimension-1)
	}
	axis := firstAxis << (facet / 2) & (1<<uint(level*dimension) - 1)
	found, ok := direction{axis, axis * uint64(facet%2)}.step(position)
	return found, ok, nil
}
