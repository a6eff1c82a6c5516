package audit

import (
	"cmp"
	"context"
	"math/big"

	"github.com/sfccheck/sfccheck/audit/internal/testcases"
	"github.com/sfccheck/sfccheck/finder"
)

// A Case is a cell with the right answers.
type Case struct {
	Position *big.Int
	// Coordinates is nil unless the model is a grid.
	Coordinates []*big.Int
	// Neighbors has an entry for each facet, which is nil where there is none.
	Neighbors []*big.Int
	// Root is the one that holds the cell, and within which its coordinates count.
	Root int
	// Point is set only in a [Domain] with bounds. It has the decimals of a point in the cell, which lies
	// there whether they are read exactly or as the nearest floats.
	Point []string
}

// HardCases returns, in order, the cells of a level on which implementations go wrong, and
// some random ones. It reports whether they read every entry of the tables that the level
// can; past 64 bits, that is not known.
func HardCases(ctx context.Context, f *finder.Finder, level int, seed uint64) (cases []Case, complete bool, err error) {
	if err := cmp.Or(need("ctx", ctx), needFinder(f)); err != nil {
		return nil, false, err
	}
	wide, err := f.WideLevel(level)
	if err != nil {
		return nil, false, err
	}
	search := testcases.New(testcases.TreeOf(f), testcases.Effort{Queries: 1 << 17, Random: 256}, seed)
	narrow, err := search.Level(ctx, min(level, f.MaxLevel()))
	if err != nil {
		return nil, false, err
	}
	var positions []*big.Int
	for _, position := range narrow.Positions {
		positions = append(positions, new(big.Int).SetUint64(position))
	}
	if level > f.MaxLevel() {
		positions = search.Widened(f, level, positions)
	}

	rootSize := new(big.Int).Exp(big.NewInt(int64(f.Tables().Branching())), big.NewInt(int64(level)), nil)
	for _, position := range positions {
		if ctx.Err() != nil {
			return nil, false, context.Cause(ctx)
		}
		c := Case{Position: position, Root: int(new(big.Int).Quo(position, rootSize).Int64())}
		c.Neighbors, err = wide.Neighbors(position)
		if err != nil {
			return nil, false, err
		}
		c.Coordinates, _ = wide.Coordinates(position) // there are none without a grid
		cases = append(cases, c)
	}
	return cases, narrow.Complete && level <= f.MaxLevel(), nil
}
