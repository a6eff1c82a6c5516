package hull

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/misuse"
)

// IntersectionDimension returns the dimension of the set of points common to p
// and q, which is -1 if there are none. If ctx ends, it returns the cause.
func IntersectionDimension(ctx context.Context, p, q *Polytope) (int, error) {
	if err := cmp.Or(misuse.Context(ctx), p.check(), q.check()); err != nil {
		return 0, err
	}
	d := len(p.points[0])
	if other := len(q.points[0]); other != d {
		return 0, fmt.Errorf("one polytope has %d coordinates and the other %d", d, other)
	}

	// The intersection is the slice λ = 1 of the cone of all (x, λ) with λ ≥ 0
	// and Normal·x ≤ λ·Offset. It is bounded, so the cone has one dimension more.
	rows := exact.Matrix{append(make(Point, d), exact.One.Neg())}
	add := func(h Halfspace) { rows = append(rows, append(slices.Clone(h.Normal), h.Offset.Neg())) }
	for _, polytope := range []*Polytope{p, q} {
		for _, f := range polytope.facets {
			add(f.Halfspace)
		}
		for _, h := range polytope.span {
			add(h)
		}
	}
	equalities, err := tightRows(ctx, rows)
	if err != nil {
		return 0, err
	}
	return d - exact.Rank(equalities), nil
}

// tightRows returns the rows r with r·x = 0 on the whole cone {x : rows·x ≤ 0}.
//
// By Farkas's lemma they are the rows that take part in some non-negative
// combination summing to zero. Each round finds such a combination and passes
// to the subspace on which its rows vanish, so there are at most d+1 rounds.
func tightRows(ctx context.Context, rows exact.Matrix) (exact.Matrix, error) {
	var tight exact.Matrix
	for open := rows; len(open) > 0; {
		used, err := zeroCombination(ctx, open)
		if err != nil || len(used) == 0 {
			return tight, err
		}
		tight = append(tight, exact.Pick(rows, used)...)
		subspace := exact.Kernel(tight)
		if len(subspace) == 0 {
			break
		}
		var rest exact.Matrix
		open = nil
		for i, row := range exact.Product(rows, exact.Transpose(subspace)) {
			if !exact.Equal(row, make(Point, len(row))) {
				rest = append(rest, rows[i])
				open = append(open, row)
			}
		}
		rows = rest
	}
	return tight, nil
}

// zeroCombination returns the rows with positive weight in some convex
// combination that is zero, or none if there is no such combination. It is the
// first phase of the simplex method, with Bland's rule against cycling.
func zeroCombination(ctx context.Context, rows exact.Matrix) ([]int, error) {
	// The tableau has an equation per coordinate, one for the sum of the weights
	// and the objective, the sum of one artificial variable per equation.
	// Artificial variables never re-enter, so they need no columns.
	n, equations := len(rows), len(rows[0])+1
	tableau := exact.Zeros(equations+1, n+1)
	for i, row := range rows {
		for axis, x := range row {
			tableau[axis][i] = x
		}
		tableau[equations-1][i] = exact.One
	}
	tableau[equations-1][n] = exact.One
	objective := tableau[equations]
	basic := make([]int, equations)
	for e := range basic {
		basic[e] = -1 - e
		exact.AddScaled(objective, exact.One, tableau[e])
	}

	for !objective[n].IsZero() {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		entering := slices.IndexFunc(objective[:n], func(x exact.Number) bool { return x.Sign() > 0 })
		if entering < 0 {
			return nil, nil
		}
		leaving, least := -1, exact.Number{}
		for e, row := range tableau[:equations] {
			if row[entering].Sign() <= 0 {
				continue
			}
			ratio := row[n].Div(row[entering])
			if order := ratio.Cmp(least); leaving < 0 || order < 0 || order == 0 && basic[e] < basic[leaving] {
				leaving, least = e, ratio
			}
		}
		exact.Pivot(tableau, leaving, entering)
		basic[leaving] = entering
	}

	var used []int
	for e, i := range basic {
		if i >= 0 && tableau[e][n].Sign() > 0 {
			used = append(used, i)
		}
	}
	return used, nil
}
