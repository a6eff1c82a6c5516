package testcases

import (
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/digits"
)

// Widened returns, in order, the cases of a level past 64 bits: some of those of the top
// narrow level with random digits above them, those next to each power of the base and to
// the end of each machine word, and those whose coordinates are so.
func (s *Search) Widened(f *finder.Finder, level int, narrow []*big.Int) (positions []*big.Int) {
	const mostNarrow = 1 << 10
	wide, _ := f.WideLevel(level) // the caller has checked the level
	b := s.tree.Branching
	for i := 0; i < len(narrow); i += 1 + len(narrow)/mostNarrow {
		low, _ := digits.Of(narrow[i], b, f.MaxLevel())
		positions = append(positions, digits.Number(slices.Concat(s.randomDigits(b, level-len(low)), low), b))
	}
	positions = append(positions, wideRoundNumbers(b, level)...)
	if grid := s.tree.Grid; grid != nil {
		for i, x := range wideRoundNumbers(grid.K, level) {
			at := make([]*big.Int, grid.Dimension)
			for axis := range at {
				at[axis] = digits.Number(s.randomDigits(grid.K, level), grid.K)
			}
			at[i/2%len(at)] = x
			position, _ := wide.Position(at) // all is in range
			positions = append(positions, position)
		}
	}
	slices.SortFunc(positions, (*big.Int).Cmp)
	return slices.CompactFunc(positions, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func (s *Search) randomDigits(base, count int) []int {
	random := make([]int, count)
	for i := range random {
		random[i] = s.random.IntN(base)
	}
	return random
}

// wideRoundNumbers returns pairs of numbers below base^count: the first and the last, and
// those on both sides of each power of the base and of each multiple of 32 bits.
func wideRoundNumbers(base, count int) []*big.Int {
	one := big.NewInt(1)
	end := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(count)), nil)
	numbers := []*big.Int{new(big.Int), new(big.Int).Sub(end, one)}
	for _, factor := range []int64{int64(base), 1 << 32} {
		for power := big.NewInt(factor); power.Cmp(end) < 0; power = new(big.Int).Mul(power, big.NewInt(factor)) {
			numbers = append(numbers, new(big.Int).Sub(power, one), power)
		}
	}
	return numbers
}
