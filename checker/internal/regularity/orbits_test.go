package regularity

import (
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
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
