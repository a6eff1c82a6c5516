package peano

import "github.com/sfccheck/sfccheck/plugins/internal/proved"

var plane = proved.New("peano-2d")

// Encode returns the position of the cell (x, y) for k = 3, on a level from 0 to 20.
// Like the other functions on one cell, it needs no set-up, and an argument out of range
// is an error that wraps finder.ErrRange.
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
