package checker_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

// isFaceOf reports whether the hull of some points of a cell is a proper face: whether it
// holds the cell's points that lie on all facets that it lies on.
func isFaceOf(cell, common exact.Matrix) bool {
	face := cell
	for _, facet := range brute.Facets(cell) {
		on := exact.Pick(cell, facet)
		if brute.Dimension(slices.Concat(on, common)) < len(cell[0]) {
			face = slices.DeleteFunc(slices.Clone(face), func(x exact.Vector) bool { return brute.Dimension(append(on, x)) == len(x) })
		}
	}
	return len(face) < len(cell) && brute.Dimension(face) == brute.Dimension(common) &&
		!slices.ContainsFunc(face, func(x exact.Vector) bool { return !brute.Contains(common, x) })
}

func conform(a, b model.Cell) bool {
	common := brute.Touch(a.Points, b.Points)
	return len(common) == 0 || isFaceOf(a.Points, common) && isFaceOf(b.Points, common)
}

func checkContacts(t rapid.TB, m *model.Model) checker.Status {
	c := checker.Verify(context.Background(), m, checker.WithConforming()).Conforming
	if c.Status == checker.Fail && conform(c.Witness.Cells[0], c.Witness.Cells[1]) {
		t.Fatalf("the witness conforms: %s", c.Message)
	}
	if c.Status != checker.Pass {
		return c.Status
	}
	contacts, err := checker.NewContacts(context.Background(), m)
	if err != nil {
		t.Fatal(err)
	}
	n, level := finder.NewNeighborhood(contacts), brute.Depth(m, 64)
	cells := slices.Collect(m.Cells(level))
	for i, a := range cells {
		var got, want []string
		for k, b := range cells {
			if dimension := brute.Dimension(brute.Touch(a.Points, b.Points)); i != k && dimension >= 0 {
				want = append(want, fmt.Sprint(k, dimension))
				if i%8 == 0 && !conform(a, b) {
					t.Fatalf("cells %d and %d of level %d do not conform", i, k, level)
				}
			}
		}
		touching, err := n.Touching(level, uint64(i))
		for _, touch := range touching {
			got = append(got, fmt.Sprint(touch.Position, touch.Dimension))
		}
		if err != nil || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("cell %d of level %d touches %q (%v), want %q", i, level, got, err, want)
		}
	}
	return c.Status
}

func TestContactsAgainstGeometry(t *testing.T) {
	seen := map[checker.Status]int{}
	seeded.Check(t, 60, func(t *rapid.T) { seen[checkContacts(t, brute.Models().Draw(t, "model"))]++ })
	if seen[checker.Pass] < 10 || seen[checker.Fail] < 3 {
		t.Errorf("the outcomes were %v", seen)
	}
	for _, m := range []*model.Model{brute.Must(gosper.Model()), brute.Must(sierpinski.Model(2))} {
		if status := checkContacts(t, m); status != checker.Pass {
			t.Errorf("%s: %s", m.Name(), status)
		}
	}
}

func TestARegularModelNeedNotConform(t *testing.T) {
	m := brute.Must(model.Read(strings.NewReader(`
		root = "T"
		[states.T]
		points = [[0, 0], [8, 0], [0, 8]]
		next = ["T", "T"]
		children = [[[0, 0], [4, 0], [0, 4]], [[2, 2], [4, 2], [2, 4]]]
	`), "f"))
	r := checker.Verify(t.Context(), m, checker.WithConforming())
	if r.Verdict != checker.Regular || !strings.Contains(r.Conforming.Message, "cells 0 and 1 of level 1 meet in a point") {
		t.Errorf("%s, and %+v", r.Verdict, r.Conforming)
	}
	if c := checker.Verify(t.Context(), m).Property(checker.Conforming); c.Status != checker.Unknown {
		t.Errorf("without the option: %+v", c)
	}
}
