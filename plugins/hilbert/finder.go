package hilbert

import (
	"context"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
)

// NewFinder returns the finder for [Model], on tables that it derives and proves.
// The model is symmetric, so all states share one multi-level table. In two
// dimensions states combine by XOR, and a position's is two population counts.
func NewFinder(ctx context.Context, dimension int) (*finder.Finder, error) {
	m, err := Model(dimension)
	if err != nil {
		return nil, err
	}
	return checker.NewFinder(ctx, m)
}
