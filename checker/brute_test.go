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
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func toml(m *model.Model) string {
	var s strings.Builder
	if err := m.Write(&s); err != nil {
		return err.Error()
	}
	return s.String()
}

func TestRandomModelsAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	seeded.Check(t, 300, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		t.Log(toml(m))
		r := agreeWithBruteForce(t, m, brute.Depth(m, []int{1: 81, 2: 81, 3: 16}[m.Dimension()]))
		for name, c := range r.Conditions() {
			seen[name+" "+string(c.Status)]++
		}
		seen[string(r.Soundness)+" "+string(r.Verdict)]++
	})
	for _, outcome := range []string{"P1 fail", "P2 fail", "R1 fail", "R2 fail", "R3 fail", "sound regular", "sound irregular", "unsound irregular"} {
		if seen[outcome] == 0 {
			t.Errorf("no model had the outcome %q: %v", outcome, seen)
		}
	}
}

func TestCurvesAgreeWithBruteForce(t *testing.T) {
	for _, m := range []*model.Model{
		brute.Must(gosper.Model()), brute.Must(gosper.SemiLocalModel()), brute.Must(betaomega.Model()),
		brute.Must(sierpinski.Model(3)), brute.Must(sierpinski.GlobalModel()),
	} {
		t.Run(m.Name(), func(t *testing.T) { agreeWithBruteForce(t, m, brute.Depth(m, 1400/m.Dimension()/m.Dimension())) })
	}
}

func agreeWithBruteForce(t rapid.TB, m *model.Model, depth int) *checker.Report {
	r := checker.Verify(context.Background(), m)
	want := brute.Examine(m, depth)
	if r.Stopped != nil {
		t.Fatal(r.Stopped)
	}
	for name, c := range r.Conditions() {
		level, fails := want.Fails[name]
		if fails && c.Status == checker.Pass || fails && c.Status == checker.Unknown && r.R2.Status == checker.Pass && r.R3.Status != checker.Fail {
			t.Fatalf("%s is %s, but fails at level %d", name, c.Status, level)
		}
		if c.Status != checker.Fail {
			continue
		}
		checkWitness(t, m, name, c.Witness)
		got := slices.MaxFunc(c.Witness.Cells, func(a, b model.Cell) int { return a.Level() - b.Level() }).Level()
		// Where cells stick out and no envelope is found, shallower faults may be missed.
		exhaustive := name != "P1" && (r.R2.Status != checker.Fail || r.Soundness == checker.Sound)
		if got <= depth && !fails || fails && (got < level || got > level && exhaustive) {
			t.Fatalf("%s has a witness at level %d, but the first failures are %v", name, got, want.Fails)
		}
	}

	if _, fails := want.Fails["tables"]; fails && r.R3.Status == checker.Pass && r.Soundness != checker.Unsound {
		t.Fatalf("the tables are %s, but cannot serve level %d", r.Soundness, want.Fails["tables"])
	} else if !fails && r.Conflict != nil && r.R3.Status == checker.Pass &&
		!slices.ContainsFunc(r.Conflict.Witness.Cells, func(c model.Cell) bool { return c.Level() >= depth }) {
		t.Fatalf("brute force does not see this conflict: %s", r.Conflict.Message)
	}
	if _, fails := want.Fails["palindrome"]; fails && r.Palindrome != nil && r.Palindrome.Holds {
		t.Fatal("the palindrome property is said to hold, but does not")
	}
	if r.Tables != nil {
		checkNeighbors(t, r, want)
		checkRepresentation(t, r, want)
	}
	return r
}

func checkWitness(t rapid.TB, m *model.Model, condition string, w *checker.Witness) {
	c := w.Cells
	for _, cell := range c {
		if own, err := m.Cell(cell.Path...); err != nil || own.State != cell.State || !exact.EqualRows(own.Points, cell.Points) {
			t.Fatalf("%s: %v is no cell of the tree", condition, cell)
		}
	}
	var shows bool
	switch condition {
	case "P1":
		shows = len(c) == 1 && !brute.Equivalent(c[0].Points, m.Points(c[0].State)) ||
			len(c) == 2 && c[0].State == c[1].State && !brute.Equivalent(c[0].Points, c[1].Points)
	case "P2":
		shows = brute.Dimension(c[0].Points) < m.Dimension()
	case "R2":
		parent, _ := m.Cell(c[0].Path[:c[0].Level()-1]...)
		shows = slices.ContainsFunc(c[0].Points, func(p model.Point) bool { return !brute.Contains(parent.Points, p) })
	case "R3":
		shows = c[0].Level() == c[1].Level() && !slices.Equal(c[0].Path, c[1].Path) && brute.Meet(c[0].Points, c[1].Points).BreaksR3()
	case "R1":
		first := brute.Meet(c[0].Points, c[1].Points)
		second := brute.Meet(c[2].Points, c[3].Points)
		shows = first.Facet != nil && slices.Equal(first.Facet, second.Facet) &&
			c[0].Level() == c[1].Level() && c[2].Level() == c[3].Level() && c[0].State == c[2].State && c[1].State == c[3].State &&
			!brute.Equivalent(slices.Concat(c[0].Points, c[1].Points), slices.Concat(c[2].Points, c[3].Points))
	}
	if !shows {
		t.Fatalf("%v does not show that %s fails", c, condition)
	}
}

func checkNeighbors(t rapid.TB, r *checker.Report, want *brute.Findings) {
	f := finder.New(r.Tables)
	for level, l := range want.Levels {
		cells, err := f.Traverse(level, 0, uint64(len(l.Cells)-1))
		if err != nil {
			t.Fatal(err)
		}
		for cell, neighbors := range cells {
			got := map[string]int{}
			for facet, n := range neighbors {
				if n.State != finder.None {
					got[brute.FacetKey(r.Facets[cell.State][facet])] = int(n.Position)
				}
			}
			if cell.State != l.Cells[cell.Position].State || fmt.Sprint(got) != fmt.Sprint(l.Across[cell.Position]) {
				t.Fatalf("%+v has neighbours %v, want %v", cell, got, l.Across[cell.Position])
			}
		}
	}
}

// checkRepresentation wants one real pair for each states and facet, and none missing.
func checkRepresentation(t rapid.TB, r *checker.Report, want *brute.Findings) {
	listed := map[string]bool{}
	for p := range r.Representation() {
		key := fmt.Sprint(p.State, p.OtherState, brute.FacetKey(r.Facets[p.State][p.Facet]))
		if listed[key] {
			t.Fatalf("%+v is represented twice", p)
		}
		listed[key] = true
		if len(listed) > 40 {
			continue
		}
		v, _ := r.Model.Cell(p.Path...)
		w, _ := r.Model.Cell(p.OtherPath...)
		if fmt.Sprint(v.State, w.State, brute.FacetKey(brute.Meet(v.Points, w.Points).Facet)) != key {
			t.Fatalf("%+v are not such neighbours", p)
		}
	}
	for _, l := range want.Levels {
		for i, across := range l.Across {
			for facet, k := range across {
				if key := fmt.Sprint(l.Cells[i].State, l.Cells[k].State, facet); !listed[key] {
					t.Fatalf("the representation lacks %s", key)
				}
			}
		}
	}
}

func outcome(r *checker.Report) string {
	s := fmt.Sprint(r.Verdict, r.P1.Status, r.P2.Status, r.R2.Status)
	if r.R2.Status == checker.Pass && r.R3.Status == checker.Pass { // else budgets may differ
		s += fmt.Sprint(r.R1.Status, r.Soundness, r.Palindrome != nil && r.Palindrome.Holds, r.Symmetric != nil && r.Symmetric.Holds, r.Depth)
	}
	if r.Group != nil {
		s += fmt.Sprint(r.Group.Order, r.Group.Name, r.Group.Abelian, r.Group.Regular)
	}
	return s
}

func TestOutcomeSurvivesAffineMapsRenamingAndRewriting(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		t.Log(toml(m))
		r, skew := checker.Verify(t.Context(), m), brute.Skew(m.Dimension())
		variants := []*model.Model{brute.Renamed(m), brute.InChildrenForm(m, skew)}
		if r.P1.Status == checker.Pass && r.P2.Status == checker.Pass {
			variants = append(variants, brute.InMatrixForm(m, skew))
		}
		for _, variant := range variants {
			if got, want := outcome(checker.Verify(t.Context(), variant)), outcome(r); got != want {
				t.Fatalf("got %s, want %s, for\n%s", got, want, toml(variant))
			}
		}
	})
}
