package testcases

import (
	"slices"

	"github.com/sfccheck/sfccheck/finder"
)

// roundNumbers returns the numbers from 0 to last at which a carry runs far or an
// integer type ends: those next to a power of two or of the base, from either end.
func roundNumbers(last, base uint64) []uint64 {
	numbers := []uint64{0, last, last / 2, last/2 + last%2}
	for _, base := range []uint64{2, base} {
		for power := uint64(1); power <= last; power *= base {
			numbers = append(numbers, power-1, power, last-power, last-power+1)
			if power > last/base {
				break
			}
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// roundCoordinates returns the cells with a round number on one axis, and on the
// others the first, the last or a random coordinate.
func (s *Search) roundCoordinates(level int) (positions []uint64) {
	if s.tree.Grid == nil {
		return nil
	}
	k := s.tree.Grid.K
	last, _ := finder.LastPosition(k, level) // it fits, since k ≤ b
	at := make([]uint64, s.tree.Grid.Dimension)
	for _, x := range roundNumbers(last, uint64(k)) {
		for axis := range at {
			for rest := range 3 {
				for other := range at {
					at[other] = [...]uint64{0, last, s.upTo(last)}[rest]
				}
				at[axis] = x
				cell, _ := s.tree.Finder.CellAt(level, at) // all is in range
				positions = append(positions, cell.Position)
			}
		}
	}
	return positions
}
