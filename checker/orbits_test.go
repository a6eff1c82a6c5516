package checker

import (
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
)

// allEntries lists the tables of a report.
func allEntries(r *Report) (entries []int) {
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
		fast, full := Verify(t.Context(), m), Verify(t.Context(), m, func(v *verifier) { v.ignoreSymmetry = true })
		summary := func(r *Report) []any {
			return []any{r.Verdict, r.R1.Message, r.R3.Message, r.Soundness, r.Gluings, r.Depth, r.FacetIsomorphisms, r.Palindrome != nil && r.Palindrome.Holds, allEntries(r)}
		}
		if !reflect.DeepEqual(summary(fast), summary(full)) {
			t.Fatalf("got %v, want %v", summary(fast), summary(full))
		}
		if fast.closure != nil && fast.closure.findStateTree() != nil {
			outcomes[fmt.Sprint(fast.Verdict, " ", fast.closure.orbitSize > 1)]++
		}
	})
	if outcomes["regular true"] < 20 || outcomes["irregular false"] < 5 || len(outcomes) != 2 {
		t.Errorf("the symmetric models were %v", outcomes)
	}
}
