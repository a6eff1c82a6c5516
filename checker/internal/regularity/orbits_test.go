package regularity

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/iso"
)

// allEntries lists the tables of a result.
func allEntries(r Result) (entries []int) {
	t := r.Tables
	for s := 0; t != nil && s < t.States(); s++ {
		for j := range t.Branching() {
			for f := range t.Facets() {
				entries = append(entries, t.Sibling(s, j, f), t.ParentFacet(s, j, f))
				for other := range t.States() {
					entries = append(entries, t.Opponent(s, other, j, f))
				}
			}
		}
	}
	return entries
}

func TestOrbitsGiveWhatTheFullSearchDoes(t *testing.T) {
	outcomes := map[string]int{}
	seeded.Check(t, 300, func(t *rapid.T) {
		m := rapid.OneOf(brute.Models(), brute.SymmetricModels()).Draw(t, "model")
		if rapid.Bool().Draw(t, "skewed") {
			m = brute.InChildrenForm(m, brute.Skew(m.Dimension()))
		}
		fast, errFast := Decide(t.Context(), m, Options{})
		full, errFull := Decide(t.Context(), m, Options{IgnoreSymmetry: true})
		if errFast != nil || errFull != nil {
			t.Fatal(errFast, errFull)
		}
		if fast.Closure == nil {
			return
		}
		summary := func(r Result) []any {
			return []any{r.R1, r.R3, r.Soundness, r.Closure.Gluings(), r.Palindrome != nil && r.Palindrome.Holds, allEntries(r)}
		}
		if !reflect.DeepEqual(summary(fast), summary(full)) {
			t.Fatalf("got %v, want %v", summary(fast), summary(full))
		}
		if fast.Closure.Geometry.FindStateTree(t.Context()) != nil {
			outcomes[fmt.Sprint(fast.R1.Status, " ", fast.Closure.orbitSize > 1)]++
		}
	})
	if outcomes["pass true"] < 20 || outcomes["fail false"] < 5 || len(outcomes) != 2 {
		t.Errorf("the symmetric models were %v", outcomes)
	}
}

// levels returns the level of each pair in a representation, by its states and facet.
func levels(t rapid.TB, r Result) map[[3]int]int {
	all := map[[3]int]int{}
	for p := range r.Representation {
		key := [3]int{p.State, p.OtherState, p.Facet}
		if all[key] != 0 {
			t.Fatalf("%v is listed twice", key)
		}
		all[key] = len(p.Path)
	}
	return all
}

func TestTheTablesGiveTheRepresentationOfTheFullSearch(t *testing.T) {
	walked := 0
	seeded.Check(t, 60, func(t *rapid.T) {
		m := brute.SymmetricModels().Draw(t, "model")
		fast, _ := Decide(t.Context(), m, Options{mostListed: rapid.IntRange(0, 1).Draw(t, "most listed")})
		full, _ := Decide(t.Context(), m, Options{IgnoreSymmetry: true})
		if got, want := levels(t, fast), levels(t, full); !maps.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if fast.Closure.orbitSize > 1 {
			walked++
		}
	})
	if walked < 20 {
		t.Errorf("only %d models were read from their tables", walked)
	}
}

func TestGridTablesWithoutTheirPairsGiveTheSameNeighbors(t *testing.T) {
	unlisted := 0
	seeded.Check(t, 60, func(t *rapid.T) {
		m, isGrid := brute.SymmetricModels().Draw(t, "model").AsGrid()
		if !isGrid {
			t.Fatal("the model is no grid")
		}
		full, _ := Decide(t.Context(), m, Options{})
		short, _ := Decide(t.Context(), m, Options{mostListed: 1})
		if tables.PartsOf(short.Tables).AnyNeighbor {
			unlisted++
		}
		for _, pair := range [][2]*tables.Tables{{full.Tables, short.Tables}, {short.Tables, full.Tables}, {short.Tables, short.Tables}} {
			if _, err := iso.Compare(t.Context(), pair[0], pair[1]); err != nil {
				t.Fatal(err)
			}
		}
		level := brute.Depth(m, 5000)
		var arrays [2][]uint64
		for i, r := range []Result{full, short} {
			l, _ := finder.New(r.Tables).Level(level)
			arrays[i] = make([]uint64, int(l.Last()+1)*r.Tables.Facets())
			_ = l.Fill(0, arrays[i], 1)
		}
		if !slices.Equal(arrays[0], arrays[1]) {
			t.Fatal("the neighbours differ")
		}
	})
	if unlisted < 20 {
		t.Errorf("only %d models had their pairs left out", unlisted)
	}
}
