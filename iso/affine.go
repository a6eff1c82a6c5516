// Package iso decides sameness: of point matrices up to affine maps, of the
// permutations in a model's state group, and of neighbour trees.
//
// The terms are those of Holzmüller (arXiv:1710.06384).
package iso

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Point is a list of exact coordinates. It is the same type as model.Point.
type Point = exact.Vector

// Equivalent reports whether a ~ b: whether an invertible affine map takes each
// point of a to the point of b with the same index. The points may be flat.
// Lists of different lengths or dimensions are not equivalent.
func Equivalent(a, b []Point) bool {
	if len(a) == 0 || len(a) != len(b) {
		return len(a) == len(b)
	}
	if slices.ContainsFunc(slices.Concat(a, b), func(p Point) bool { return len(p) != len(a[0]) }) {
		return false
	}
	return len(a[0]) == 0 || exact.EqualRows(exact.FormOf(a).Points, exact.FormOf(b).Points)
}

// EquivalentPairs reports whether (a1, a2) ~ (b1, b2): whether one and the same
// invertible affine map takes a1 to b1 and a2 to b2.
func EquivalentPairs(a1, a2, b1, b2 []Point) bool {
	return len(a1) == len(b1) && Equivalent(slices.Concat(a1, a2), slices.Concat(b1, b2))
}
