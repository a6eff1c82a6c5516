package cubes

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/lockstep"
)

// A Curve is the states of a grid model.
type Curve struct {
	Root int
	// Cell and Next return a child's subcube and state.
	Cell func(state, child int) []int
	Next func(state, child int) int
}

// Compare holds two curves on one grid against each other, in order and on every level. The
// first level leaves at most one symmetry that could take a to b. Compare returns that, or
// else the identity, and the path of the first cell that it fails for, or nil.
func Compare(ctx context.Context, dimension, k int, a, b Curve) (Turn, []int, error) {
	children, err := Subcubes(dimension, k)
	if err != nil {
		return Turn{}, nil, err
	}
	search := NewTurnSearch(dimension)
	for j := range children {
		cell, image := a.Cell(a.Root, j), b.Cell(b.Root, j)
		search.Narrow(func(axis, to int, mirrored bool) bool {
			return !mirrored && cell[axis] == image[to] || mirrored && k-1-cell[axis] == image[to]
		})
	}
	turn, _ := search.Turn()

	type states struct{ a, b int }
	path, err := lockstep.Trees[states, states]{
		Roots: states{a.Root, b.Root}, Branching: children, MaxKinds: 1 << 22,
		Kind: func(s states) states { return s },
		Child: func(s states, j int) (states, bool, error) {
			agree := slices.Equal(turn.Apply(a.Cell(s.a, j), k), b.Cell(s.b, j))
			return states{a.Next(s.a, j), b.Next(s.b, j)}, agree, nil
		},
	}.FirstDifference(ctx)
	return turn, path, err
}
