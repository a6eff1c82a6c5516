package finder

import "slices"

// MaxRing is the most cells that [Neighborhood.Ring] returns.
const MaxRing = 1 << 20

// Ring returns, in order, the other cells that are at most so many steps from a cell, where
// a step goes to one that touches. The result lasts until the next call.
func (n *Neighborhood) Ring(level int, position uint64, steps int) ([]uint64, error) {
	const mostSteps = 1 << 10
	if _, err := n.Touching(level, position); err != nil || steps < 0 || steps > mostSteps {
		return nil, firstError(err, checkIndex("the number of steps", steps, mostSteps+1))
	}
	// The ring grows by a sorted layer for each step. Touching is mutual, so a cell that touches
	// the last layer lies in that, in the one before, or in the next.
	n.ring = append(n.ring[:0], position)
	var before, last []uint64 = nil, n.ring
	for range steps {
		start := len(n.ring)
		for _, from := range last {
			touching, _ := n.Touching(level, from) // it is a cell of the level
			for _, t := range touching {
				if !holds(last, t.Position) && !holds(before, t.Position) {
					n.ring = append(n.ring, t.Position)
				}
			}
		}
		slices.Sort(n.ring[start:])
		before, last = last, slices.Compact(n.ring[start:])
		n.ring = n.ring[:start+len(last)]
		if err := checkIndex("the ring's size", len(n.ring)-1, MaxRing+1); err != nil {
			return nil, err
		}
	}
	others := n.ring[1:]
	slices.Sort(others)
	return slices.Clip(others), nil
}

func holds(sorted []uint64, position uint64) bool {
	_, found := slices.BinarySearch(sorted, position)
	return found
}
