package morton

import (
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/inline"
)

// A dilated integer has a coordinate's bits at every second or third place.
const (
	everySecond = 0x5555555555555555
	everyThird  = 0x1249249249249249
)

func dilate2(x uint64) uint64 { return dilateHalves((x | x<<16) & 0x0000FFFF0000FFFF) }

// dilateHalves dilates 16 bits in each half of a word.
func dilateHalves(x uint64) uint64 {
	x = (x | x<<8) & 0x00FF00FF00FF00FF
	x = (x | x<<4) & 0x0F0F0F0F0F0F0F0F
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & everySecond
}

func contract2(x uint64) uint64 {
	x = contractHalves(x)
	return (x | x>>16) & 0xFFFFFFFF
}

func contractHalves(x uint64) uint64 {
	x &= everySecond
	x = (x | x>>1) & 0x3333333333333333
	x = (x | x>>2) & 0x0F0F0F0F0F0F0F0F
	x = (x | x>>4) & 0x00FF00FF00FF00FF
	return (x | x>>8) & 0x0000FFFF0000FFFF
}

func dilate3(x uint64) uint64 {
	x = (x | x<<32) & 0x001F00000000FFFF
	x = (x | x<<16) & 0x001F0000FF0000FF
	x = (x | x<<8) & 0x100F00F00F00F00F
	x = (x | x<<4) & 0x10C30C30C30C30C3
	return (x | x<<2) & everyThird
}

func contract3(x uint64) uint64 {
	x &= everyThird
	x = (x | x>>2) & 0x10C30C30C30C30C3
	x = (x | x>>4) & 0x100F00F00F00F00F
	x = (x | x>>8) & 0x001F0000FF0000FF
	x = (x | x>>16) & 0x001F00000000FFFF
	return (x | x>>32) & 0x1FFFFF
}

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
			both := dilateHalves(x | y<<32)
			position = (both | both>>31) & 0xFFFFFFFF
		default:
			position = dilate2(x) | dilate2(y)<<1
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
			both := contractHalves(position | position>>1<<32)
			x, y = both&0xFFFF, both>>32
		default:
			x, y = contract2(position), contract2(position>>1)
		}
	})
	return x, y, err
}

// Neighbor returns the position across a facet of a cell of the plane, and false if there is
// none. Facets 0 to 3 are the sides -x, +x, -y and +y.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return neighbor(2, everySecond, level, position, facet)
}

// Encode3 is [Encode] in three dimensions, on a level from 0 to 21.
func Encode3(level int, x, y, z uint64) (uint64, error) {
	if !fits(3, level, x|y|z, 1) {
		return 0, refuse(3, level, x, y, z)
	}
	return dilate3(x) | dilate3(y)<<1 | dilate3(z)<<2, nil
}

// Decode3 is the inverse of [Encode3].
func Decode3(level int, position uint64) (x, y, z uint64, err error) {
	if !fits(3, level, position, 3) {
		return 0, 0, 0, refuse(3, level, position)
	}
	return contract3(position), contract3(position >> 1), contract3(position >> 2), nil
}

// Neighbor3 is [Neighbor] in three dimensions.
func Neighbor3(level int, position uint64, facet int) (uint64, bool, error) {
	return neighbor(3, everyThird, level, position, facet)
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
