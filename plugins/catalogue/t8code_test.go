package catalogue_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

// A simplex's corners lie on a walk from its cube's least corner along each axis in turn.
// These are the orders of the axes for each type, from arXiv:1509.04627.
var walks = map[string][][]int{
	"t8code-triangle":    {{0, 1}, {1, 0}},
	"t8code-tetrahedron": {{0, 2, 1}, {0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}, {2, 0, 1}},
}

type simplex struct {
	corners exact.Matrix
	// index has the subcube and the type of each ancestor, from the root down.
	index []int
}

// newSimplex finds each ancestor as the simplex that holds this one's centre.
func newSimplex(types [][]int, level int, anchor, walk []int) simplex {
	d := len(anchor)
	corner, centre := slices.Clone(anchor), slices.Clone(anchor)
	s := simplex{corners: exact.Matrix{exact.Ints(corner...)}}
	for step, axis := range walk {
		corner[axis]++
		s.corners = append(s.corners, exact.Ints(corner...))
		centre[axis] = anchor[axis]*(d+1) + d - step // in units of 1/(d+1)
	}
	for below := level; below >= 0; below-- {
		side, subcube := (d+1)<<below, 0
		for axis, x := range centre {
			subcube |= x / side % 2 << axis
		}
		holder := slices.IndexFunc(types, func(walk []int) bool {
			return slices.IsSortedFunc(walk, func(a, b int) int { return cmp.Compare(centre[b]%side, centre[a]%side) })
		})
		s.index = append(s.index, subcube, holder)
	}
	return s
}

func TestT8codesCellsAreSortedByTheirTetrahedralMortonIndex(t *testing.T) {
	const level = 3
	for name, types := range walks {
		d := len(types[0])
		var want []simplex
		for cube := range 1 << (d * level) {
			for _, walk := range types {
				s := newSimplex(types, level, cubes.Digits(cube, 1<<level, d), walk)
				if rootType := s.index[1]; rootType == 0 {
					want = append(want, s)
				}
			}
		}
		slices.SortFunc(want, func(a, b simplex) int { return slices.Compare(a.index, b.index) })

		got := slices.Collect(brute.Must(catalogue.Model(name)).Cells(level))
		if len(got) != len(want) {
			t.Fatalf("%s has %d cells, want %d", name, len(got), len(want))
		}
		toAnchors := exact.Scaling(exact.Frac(1<<level, 2), make(exact.Vector, d)) // the root's side is 2
		for i, cell := range got {
			if !exact.EqualRows(toAnchors.ApplyAll(cell.Points), want[i].corners) || cell.State != want[i].index[2*level+1] {
				t.Fatalf("%s: cell %d is %v, want %v", name, i, cell, want[i])
			}
		}
	}
}
