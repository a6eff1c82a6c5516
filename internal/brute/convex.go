// Package brute is the oracle of the tests: geometry straight from the
// definitions, by trying every subset and every pair. It shares only arithmetic
// and the model's cells with the code that it checks.
package brute

import (
	"iter"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// subsets yields every sorted list of k numbers below n.
func subsets(n, k int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(chosen []int, from int) bool
		extend = func(chosen []int, from int) bool {
			if len(chosen) == k {
				return yield(chosen)
			}
			for i := from; i < n; i++ {
				if !extend(append(chosen, i), i+1) {
					return false
				}
			}
			return true
		}
		extend(nil, 0)
	}
}

// lift appends 1 to each point, which turns affine questions into linear ones.
func lift(points exact.Matrix) exact.Matrix {
	lifted := make(exact.Matrix, len(points))
	for i, p := range points {
		lifted[i] = append(slices.Clone(p), exact.One)
	}
	return lifted
}

// Dimension returns the affine dimension of points, or -1 if there are none.
func Dimension(points exact.Matrix) int { return exact.Rank(lift(points)) - 1 }

// Equivalent reports whether an invertible affine map takes a to b: whether
// both satisfy the same affine relations.
func Equivalent(a, b exact.Matrix) bool {
	if len(a) != len(b) {
		return false
	}
	both := make(exact.Matrix, len(a))
	for i := range a {
		both[i] = slices.Concat(a[i], b[i])
	}
	return Dimension(a) == Dimension(both) && Dimension(b) == Dimension(both)
}

// A polytope is the lifted points on which no constraint is positive.
type polytope struct {
	constraints exact.Matrix
	facets      [][]int
}

func describe(points exact.Matrix) polytope {
	var p polytope
	lifted := lift(points)
	equations := exact.Kernel(lifted)
	for _, e := range equations {
		p.constraints = append(p.constraints, e, exact.Scaled(exact.Int(-1), e))
	}
	for subset := range subsets(len(points), Dimension(points)) {
		normals := exact.Kernel(slices.Concat(exact.Pick(lifted, subset), equations))
		if len(subset) == 0 || len(normals) != 1 {
			continue
		}
		sides := map[int][]int{}
		for i, x := range lifted {
			sign := exact.Dot(normals[0], x).Sign()
			sides[sign] = append(sides[sign], i)
		}
		known := slices.ContainsFunc(p.facets, func(f []int) bool { return slices.Equal(f, sides[0]) })
		if known || sides[1] != nil && sides[-1] != nil {
			continue
		}
		if sides[1] != nil {
			normals[0] = exact.Scaled(exact.Int(-1), normals[0])
		}
		p.constraints = append(p.constraints, normals[0])
		p.facets = append(p.facets, sides[0])
	}
	slices.SortFunc(p.facets, slices.Compare)
	return p
}

func (p polytope) holds(lifted exact.Vector) bool {
	return !slices.ContainsFunc(p.constraints, func(c exact.Vector) bool { return exact.Dot(c, lifted).Sign() > 0 })
}

// meet returns the corners of the intersection, some more than once.
func (p polytope) meet(q polytope) exact.Matrix {
	both := polytope{constraints: slices.Concat(p.constraints, q.constraints)}
	d := len(both.constraints[0]) - 1
	var corners exact.Matrix
	for subset := range subsets(len(both.constraints), d) {
		line := exact.Kernel(exact.Pick(both.constraints, subset))
		if len(line) != 1 || line[0][d].IsZero() {
			continue
		}
		if x := exact.Scaled(exact.One.Div(line[0][d]), line[0]); both.holds(x) {
			corners = append(corners, x[:d])
		}
	}
	return corners
}

// Facets returns the indices of the points on each facet, in lexicographic order.
func Facets(points exact.Matrix) [][]int { return describe(points).facets }

// Contains reports whether x lies in the hull of points.
func Contains(points exact.Matrix, x exact.Vector) bool {
	return describe(points).holds(lift(exact.Matrix{x})[0])
}

// Intersection returns the corners of the intersection of two hulls.
func Intersection(a, b exact.Matrix) exact.Matrix { return describe(a).meet(describe(b)) }
