package sierpinski

import "github.com/sfccheck/sfccheck/plugins/internal/proved"

var plane = proved.New("sierpinski-2d")

// Neighbor returns the position across a facet of a cell of [Model] in the plane, and false if there is none.
// It needs no set-up. An argument out of range is an error that wraps finder.ErrRange.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return plane.Neighbor(level, position, facet)
}
