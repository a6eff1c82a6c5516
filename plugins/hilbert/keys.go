package hilbert

import (
	"github.com/sfccheck/sfccheck/internal/inline"
	"github.com/sfccheck/sfccheck/internal/keys"
	"github.com/sfccheck/sfccheck/plugins/internal/proved"
)

// These find neighbours, and return the range errors of the other calls.
var plane, space = proved.New("hilbert-2d"), proved.New("hilbert-3d")

// Encode returns the position of the cell (x, y) on a level from 0 to 32. Like the other
// functions on one cell, it needs no set-up, and an argument out of range is an error that
// wraps finder.ErrRange.
func Encode(level int, x, y uint64) (position uint64, err error) {
	inline.Do(func() {
		if uint(level) > 32 || (x|y)>>(level&63) != 0 {
			_, err = plane.Encode(level, x, y)
			return
		}
		keys.SquaresFilled.Do(keys.FillSquares)
		above := keys.TopTurn(level)
		if level > 16 {
			position, above = keys.EncodeSquares(above, uint16(x>>16), uint16(y>>16))
		}
		low, _ := keys.EncodeSquares(above, uint16(x), uint16(y))
		position = position<<32 | low
	})
	return position, err
}

// Decode is the inverse of [Encode].
func Decode(level int, position uint64) (x, y uint64, err error) {
	inline.Do(func() {
		if uint(level) > 32 || position>>(level&63)>>(level&63) != 0 {
			_, _, _, err = plane.Decode(level, position)
			return
		}
		keys.SquaresFilled.Do(keys.FillSquares)
		var high, low uint16
		above := keys.TopTurn(level)
		if level > 16 {
			high, low, above = keys.DecodeSquares(above, uint32(position>>32))
			x, y = keys.JoinSquares(high, low)
		}
		high, low, _ = keys.DecodeSquares(above, uint32(position))
		lowX, lowY := keys.JoinSquares(high, low)
		x, y = x<<16|lowX, y<<16|lowY
	})
	return x, y, err
}

// Neighbor returns the position across a facet of a cell of the plane, and false if there is none.
// Facets 0 to 3 are the sides -x, +x, -y and +y.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return plane.Neighbor(level, position, facet)
}

// Encode3 is [Encode] in three dimensions, on a level from 0 to 21.
func Encode3(level int, x, y, z uint64) (position uint64, err error) {
	inline.Do(func() {
		if uint(level) > 21 || (x|y|z)>>(level&63) != 0 {
			_, err = space.Encode(level, x, y, z)
			return
		}
		cubesFilled.Do(fillCubes)
		above := topState(level)
		if level > 12 {
			position, above = keys.EncodeCubes(&cubePositions, above, keys.JoinCorners(x>>12, y>>12, z>>12))
		}
		low, _ := keys.EncodeCubes(&cubePositions, above, keys.JoinCorners(x, y, z))
		position = position<<36 | low
	})
	return position, err
}

// Decode3 is the inverse of [Encode3].
func Decode3(level int, position uint64) (x, y, z uint64, err error) {
	inline.Do(func() {
		if uint(level) > 21 || position>>(3*level&63) != 0 {
			_, _, _, err = space.Decode(level, position)
			return
		}
		cubesFilled.Do(fillCubes)
		above := topState(level)
		if level > 12 {
			var corners uint64
			corners, above = keys.DecodeCubes(&cubeCorners, above, position>>36)
			x, y, z = keys.SplitCorners(corners)
		}
		corners, _ := keys.DecodeCubes(&cubeCorners, above, position)
		lowX, lowY, lowZ := keys.SplitCorners(corners)
		x, y, z = x<<12|lowX, y<<12|lowY, z<<12|lowZ
	})
	return x, y, z, err
}

// Neighbor3 is [Neighbor] in three dimensions.
func Neighbor3(level int, position uint64, facet int) (uint64, bool, error) {
	return space.Neighbor(level, position, facet)
}
