package iso_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// agree reads every entry of both trees' tables under the given maps.
func agree(a, b *iso.Tree, states, facets []int) bool {
	for s, image := range states {
		for j := range a.Branching() {
			if states[a.ChildState(s, j)] != b.ChildState(image, j) {
				return false
			}
			for f, g := range facets {
				across := a.ParentFacet(s, j, f)
				if across != finder.None {
					across = facets[across]
				}
				if a.Sibling(s, j, f) != b.Sibling(image, j, g) || across != b.ParentFacet(image, j, g) {
					return false
				}
				for other, otherImage := range states {
					if a.Opponent(s, other, j, f) != b.Opponent(image, otherImage, j, g) {
						return false
					}
				}
			}
		}
	}
	return true
}

func permutations(n int) (all [][]int) {
	if n == 0 {
		return [][]int{{}}
	}
	for _, p := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(p), i, n-1))
		}
	}
	return all
}

func isomorphic(a, b *iso.Tree, rootB int) bool {
	if a.States() != b.States() || a.Facets() != b.Facets() || a.Branching() != b.Branching() {
		return false
	}
	return slices.ContainsFunc(permutations(a.States()), func(states []int) bool {
		return states[a.Root()] == rootB &&
			slices.ContainsFunc(permutations(a.Facets()), func(facets []int) bool { return agree(a, b, states, facets) })
	})
}

func smallTrees() *rapid.Generator[*checker.Report] {
	return rapid.Custom(func(t *rapid.T) *checker.Report {
		m := brute.Models().Filter(func(m *model.Model) bool { return len(m.States()) <= 4 }).Draw(t, "model")
		r := checker.Verify(t.Context(), m)
		if r.Tables == nil {
			t.Skip("no tables")
		}
		return r
	})
}

// reversed lists every cell's points backwards, which renumbers the facets.
func reversed(m *model.Model) *model.Model {
	spec := brute.InChildrenForm(m, exact.Identity(m.Dimension())).Spec()
	for _, state := range spec.States {
		slices.Reverse(state.Points)
		for _, child := range state.Children {
			slices.Reverse(child)
		}
	}
	return brute.Renamed(brute.Must(model.New(spec)))
}

func TestCompareAgreesWithTryingAllMaps(t *testing.T) {
	outcomes := map[bool]int{}
	seeded.Check(t, 200, func(t *rapid.T) {
		first := smallTrees().Draw(t, "first")
		a := first.Tables
		b := checker.Verify(t.Context(), reversed(first.Model)).Tables
		if rapid.Bool().Draw(t, "unrelated") {
			b = smallTrees().Draw(t, "second").Tables
		}
		found, err := iso.Compare(t.Context(), a, b)
		_, differs := errors.AsType[*iso.Difference](err)
		if want := isomorphic(a, b, b.Root()); differs == want || want && !agree(a, b, found.States, found.Facets) {
			t.Fatalf("got %v (%v), but isomorphic is %v", found, err, want)
		}
		outcomes[differs]++
	})
	if len(outcomes) != 2 {
		t.Errorf("only one outcome was tried: %v", outcomes)
	}
}

func TestSymmetriesAgreeWithTryingAllMaps(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		r := smallTrees().Draw(t, "model")
		tree, want := r.Tables, true
		for g := range tree.States() {
			want = want && isomorphic(tree, tree, g)
		}
		facets, err := iso.Symmetries(t.Context(), tree)
		if (err == nil) != want || r.Symmetric != nil && r.Symmetric.Holds != want {
			t.Fatalf("got %v and %+v, want symmetric to be %v", err, r.Symmetric, want)
		}
		for g := range facets {
			found, err := iso.Rerooted(t.Context(), tree, g)
			if err != nil || !agree(tree, tree, found.States, facets[g]) || !agree(tree, tree, found.States, r.FacetIsomorphisms[g]) {
				t.Fatalf("%v or %v is no facet isomorphism of state %d (%v)", facets[g], r.FacetIsomorphisms[g], g, err)
			}
		}
	})
}

func TestEquivalenceAgreesWithRanks(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		n := rapid.IntRange(2, 4).Draw(t, "points")
		point := rapid.Map(rapid.SliceOfN(rapid.IntRange(0, 1), 2, 2), func(p []int) iso.Point { return model.Pt(p...) })
		a := rapid.SliceOfN(point, n, n).Draw(t, "a")
		b := rapid.SliceOfN(point, n, n).Draw(t, "b")
		if want := brute.Equivalent(a, b); iso.Equivalent(a, b) != want || iso.EquivalentPairs(a[:1], a[1:], b[:1], b[1:]) != want {
			t.Fatalf("%v ~ %v should be %v", a, b, want)
		}
	})
}
