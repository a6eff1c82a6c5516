package peano

import (
	"context"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
)

// NewFinder returns the finder for [Model], on tables that it derives and proves.
// It looks up several levels at once, and gets the rest of a deep neighbour from
// the palindrome formula.
func NewFinder(ctx context.Context, dimension, k int) (*finder.Finder, error) {
	m, err := Model(dimension, k)
	if err != nil {
		return nil, err
	}
	return checker.NewFinder(ctx, m)
}
