package main

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/registry"
)

// newFinder serves the kind of code that people already have: it decodes a
// position, takes a step and encodes again. Funcs checks all ranges for it.
func newFinder(context.Context, registry.Arguments) (finder.Batch, error) {
	return finder.Funcs{
		Branching: 4, Facets: 4, K: 2,
		Neighbor: neighbor,
		Position: encode,
		State: func(level int, position uint64) int {
			_, s := decode(level, position)
			return slices.Index(states, s)
		},
		Coordinates: func(level int, position uint64, out []uint64) {
			at, _ := decode(level, position)
			copy(out, at[:])
		},
	}, nil
}

func decode(level int, position uint64) (at [2]uint64, s state) {
	s = loop
	for i := level - 1; i >= 0; i-- {
		corners, next := s.quarters()
		j := position >> (2 * i) & 3
		at = [2]uint64{at[0]<<1 | uint64(corners[j]&1), at[1]<<1 | uint64(corners[j]>>1)}
		s = next[j]
	}
	return at, s
}

func encode(level int, at []uint64) (position uint64) {
	s := loop
	for i := level - 1; i >= 0; i-- {
		corners, next := s.quarters()
		j := slices.Index(corners[:], corner(at[0]>>i&1|at[1]>>i&1<<1))
		position, s = position<<2|uint64(j), next[j]
	}
	return position
}

// neighbor crosses facet 2a to the low side of axis a, and 2a+1 to the high side.
func neighbor(level int, position uint64, facet int) (uint64, bool) {
	at, _ := decode(level, position)
	if facet%2 == 0 {
		at[facet/2]-- // from 0 this wraps around, and so leaves the grid too
	} else {
		at[facet/2]++
	}
	if at[facet/2]>>level != 0 {
		return 0, false
	}
	return encode(level, at[:]), true
}
