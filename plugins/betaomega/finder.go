package betaomega

import (
	"context"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
)

// NewFinder returns the finder for [Model], on tables that it derives and proves.
// A cell's state does not tell its parent's, so a query gets its block's state
// from the root, several levels at a step, and then reads that state's offset table.
func NewFinder(ctx context.Context) (*finder.Finder, error) {
	m, err := Model()
	if err != nil {
		return nil, err
	}
	return checker.NewFinder(ctx, m)
}
