package hilbert

import "github.com/sfccheck/sfccheck/plugins/internal/proved"

var plane, space = proved.New("hilbert-2d"), proved.New("hilbert-3d")

// Encode returns the position of the cell (x, y) on a level from 0 to 32. Like the other
// functions on one cell, it needs no set-up, and an argument out of range is an error that
// wraps finder.ErrRange.
func Encode(level int, x, y uint64) (uint64, error) {
	return plane.Encode(level, x, y)
}

// Decode is the inverse of [Encode].
func Decode(level int, position uint64) (x, y uint64, err error) {
	x, y, _, err = plane.Decode(level, position)
	return x, y, err
}

// Neighbor returns the position across a facet of a cell of the plane, and false if there is none.
// Facets 0 to 3 are the sides -x, +x, -y and +y.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return plane.Neighbor(level, position, facet)
}

// Encode3 is [Encode] in three dimensions, on a level from 0 to 21.
func Encode3(level int, x, y, z uint64) (uint64, error) {
	return space.Encode(level, x, y, z)
}

// Decode3 is the inverse of [Encode3].
func Decode3(level int, position uint64) (x, y, z uint64, err error) {
	return space.Decode(level, position)
}

// Neighbor3 is [Neighbor] in three dimensions.
func Neighbor3(level int, position uint64, facet int) (uint64, bool, error) {
	return space.Neighbor(level, position, facet)
}
