package betaomega

import "github.com/sfccheck/sfccheck/plugins/internal/proved"

var turned, grid = proved.New("betaomega"), proved.New("betaomega-grid")

// Encode returns the position of the cell (x, y) on a level from 0 to 32. Like the other
// functions on one cell, it needs no set-up, and an argument out of range is an error that
// wraps finder.ErrRange.
func Encode(level int, x, y uint64) (uint64, error) {
	return grid.Encode(level, x, y)
}

// Decode is the inverse of [Encode].
func Decode(level int, position uint64) (x, y uint64, err error) {
	x, y, _, err = grid.Decode(level, position)
	return x, y, err
}

// GridNeighbor returns the position across a side of a cell, and false if there is none. Sides
// 0 to 3 are -x, +x, -y and +y, in the coordinates of [Encode]. It is this curve's match for
// hilbert.Neighbor.
func GridNeighbor(level int, position uint64, side int) (uint64, bool, error) {
	return grid.Neighbor(level, position, side)
}

// Neighbor returns the position across a facet of a cell of [Model], and false if there is none.
// Facets are numbered as in that model, so they turn with the cell: facet 1 is not always the
// side +x. To go by the grid, use [GridNeighbor].
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return turned.Neighbor(level, position, facet)
}
