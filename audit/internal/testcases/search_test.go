package testcases_test

import (
	"maps"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/audit/internal/testcases"
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
)

// entriesRead returns the entries of N and Ω that some cells' last steps read.
func entriesRead(f *finder.Finder, level int, positions []uint64) map[[4]int]bool {
	t, read := f.Tables(), map[[4]int]bool{}
	for _, position := range positions {
		parent, _ := f.Cell(level-1, position/uint64(t.Branching()))
		j := int(position % uint64(t.Branching()))
		for facet := range t.Facets() {
			other := finder.Cell{State: finder.None}
			if across := t.ParentFacet(parent.State, j, facet); across != finder.None {
				other, _, _ = f.Neighbor(parent, across)
			}
			read[[4]int{parent.State, j, facet, other.State}] = true
		}
	}
	return read
}

func TestCasesReadEveryEntryThatTheWholeLevelDoes(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		f, err := checker.NewFinder(t.Context(), m)
		if err != nil {
			t.Skip(err)
		}
		level := brute.Depth(m, 20_000)
		cases, err := testcases.New(testcases.TreeOf(f), testcases.Effort{Queries: 1 << 20}, 1).Level(t.Context(), level)
		last, _ := finder.LastPosition(m.Branching(), level)
		all := make([]uint64, last+1)
		for i := range all {
			all[i] = uint64(i)
		}
		if err != nil || !cases.Complete || !maps.Equal(entriesRead(f, level, cases.Positions), entriesRead(f, level, all)) {
			t.Fatalf("%d of %d cells miss an entry (%v)", len(cases.Positions), len(all), err)
		}
		if scant, _ := testcases.New(testcases.TreeOf(f), testcases.Effort{}, 1).Level(t.Context(), level); scant.Complete && !maps.Equal(entriesRead(f, level, scant.Positions), entriesRead(f, level, all)) {
			t.Fatal("cases that were cut short are called complete")
		}
	})
}
