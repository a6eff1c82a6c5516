package gosper

import "github.com/sfccheck/sfccheck/plugins/internal/proved"

var compiled = proved.New("gosper")

// Neighbor returns the position across a facet of a cell of [Model], and false if there is none.
// It needs no set-up. An argument out of range is an error that wraps finder.ErrRange.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return compiled.Neighbor(level, position, facet)
}
