package sierpinski

import (
	"context"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
)

// NewFinder returns the finder for [Model], on tables that it derives and proves.
// A neighbour is the position with its lowest bits flipped, and the tables only
// tell how many.
func NewFinder(ctx context.Context, dimension int) (*finder.Finder, error) {
	m, err := Model(dimension)
	if err != nil {
		return nil, err
	}
	return checker.NewFinder(ctx, m)
}
