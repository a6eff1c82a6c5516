package checker_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

var must = brute.Must

func parse(source string) *model.Model {
	return must(model.Read(strings.NewReader(source), "test.toml"))
}

// summary lists the conditions that do not pass, the tables, and the properties.
func summary(r *checker.Report) string {
	var words []string
	for name, c := range r.Conditions() {
		if c.Status != checker.Pass {
			words = append(words, name+"-"+string(c.Status))
		}
	}
	words = append(words, string(r.Soundness))
	if r.Palindrome != nil && r.Palindrome.Holds {
		words = append(words, "palindrome")
	}
	if r.Symmetric != nil && r.Symmetric.Holds {
		words = append(words, "symmetric")
	}
	if r.Group != nil {
		words = append(words, fmt.Sprintf("(%v %s)", r.Group.Order, r.Group.Name))
	}
	return strings.Join(words, " ")
}

func TestKnownCurves(t *testing.T) {
	for m, want := range map[*model.Model]string{
		must(hilbert.Model(2)):         "sound symmetric (4 Z2 x Z2)",
		must(hilbert.Model(3)):         "sound symmetric (12 A4)",
		must(hilbert.Model(5)):         "sound symmetric (80 )",
		must(hilbert.LocalModel(2)):    "R1-fail unsound (1 trivial)",
		must(hilbert.LocalModel(3)):    "R1-fail unsound (1 trivial)",
		must(peano.Model(2, 3)):        "sound palindrome symmetric (4 Z2 x Z2)",
		must(peano.Model(3, 5)):        "sound palindrome symmetric (4 Z2 x Z2)",
		must(peano.LocalModel(3, 3)):   "sound palindrome symmetric (1 trivial)",
		must(morton.Model(8, 2)):       "sound symmetric (1 trivial)",
		must(sierpinski.Model(2)):      "sound palindrome symmetric (1 trivial)",
		must(sierpinski.GlobalModel()): "sound palindrome symmetric (8 D4)",
		must(sierpinski.Model(3)):      "R1-fail sound palindrome symmetric (1 trivial)",
		must(sierpinski.Model(16)):     "R1-fail sound palindrome symmetric (1 trivial)",
		must(betaomega.Model()):        "sound",
		must(gosper.SemiLocalModel()):  "R1-fail R2-fail unsound",
		must(gosper.Model()):           "R2-fail sound",
	} {
		if got := summary(checker.Verify(t.Context(), m)); got != want {
			t.Errorf("%s: got %q, want %q", m.Name(), got, want)
		}
	}
}

// chain returns a model of quartered squares whose state after the given number
// of levels has the children given.
func chain(levels int, last string) *model.Model {
	const quarters = `[[0,0],[0.5,0],[0,0.5],[0.5,0.5]], [[0.5,0],[1,0],[0.5,0.5],[1,0.5]], [[0,0.5],[0.5,0.5],[0,1],[0.5,1]], `
	source := "root = 0\n"
	for s := range levels + 1 {
		fourth, next := `[[0.5,0.5],[1,0.5],[0.5,1],[1,1]]`, min(s+1, levels)
		if s == levels {
			fourth = last
		}
		source += fmt.Sprintf("[states.%d]\npoints = [[0,0],[1,0],[0,1],[1,1]]\nnext = [%d,%[2]d,%[2]d,%[2]d]\nchildren = [%s]\n", s, next, quarters+fourth)
	}
	return parse(source)
}

func TestFaultsFarDownOrTinyAreFound(t *testing.T) {
	hair := `"1.` + strings.Repeat("0", 300) + `1"`
	for _, c := range []struct {
		condition, child string
	}{
		{"P1", `[[0.5,0.5],[1,0.5],[0.5,1],[1,0.99999999999999999999999]]`},
		{"P2", `[[0.5,0.5],[1,0.5],[0.5,0.5],[1,0.5]]`},
		{"R1", `[[0.5,0.5],[0.5,1],[1,0.5],[1,1]]`},
		{"R2", `[[0.5,0.5],[` + hair + `,0.5],[0.5,1],[` + hair + `,1]]`},
		{"R3", `[[0.5,0.5],[0.99999999999999999999999,0.5],[0.5,1],[0.99999999999999999999999,1]]`},
	} {
		m := chain(70, c.child)
		for name, got := range checker.Verify(t.Context(), m).Conditions() {
			if name != c.condition {
				continue
			}
			if got.Status != checker.Fail || got.Witness.Cells[len(got.Witness.Cells)-1].Level() != 71 {
				t.Fatalf("%s: got %s: %s", name, got.Status, got.Message)
			}
			checkWitness(t, m, name, got.Witness)
		}
	}
}

func TestCellsThatOverlapOnlyFarDown(t *testing.T) {
	// The two intervals drift toward each other, and first overlap on level 5.
	m := parse(`root = "R"
		states.R = {points = [[0], [1]], next = ["D", "D"], children = [[[0], [0.25]], [[1], [0.75]]]}
		states.D = {points = [[0], [1]], next = ["D", "D"], children = [[[0.25], [0.75]], [[1.05], [1.55]]]}`)
	r := checker.Verify(t.Context(), m)
	level := brute.Examine(m, 7).Fails["R3"]
	if r.R3.Status != checker.Fail || r.R3.Witness.Cells[0].Level() != level || level < 4 {
		t.Fatalf("R3 is %s (%s), and brute force fails it at level %d", r.R3.Status, r.R3.Message, level)
	}
}

// These cells first overlap near level 30, which is past any search.
func TestGrowingCellsStayUnknown(t *testing.T) {
	r := checker.Verify(t.Context(), parse(`root = "G"
		states.G = {points = [[0], [1]], next = ["G", "G"], children = [[[10], [12]], [[1e9], [1000000002]]]}`))
	if got, want := summary(r), "R1-unknown R2-fail R3-unknown unknown (1 trivial)"; got != want || r.R3.Message == "" {
		t.Errorf("got %q (%s), want %q with a reason", got, r.R3.Message, want)
	}
}

func TestChildUnlikeItsStatesPoints(t *testing.T) {
	r := checker.Verify(t.Context(), parse(`root = "R"
		states.R = {points = [[0], [1]], next = ["A", "B"], children = [[[0], [0.1], [0.5]], [[0.5], [1]]]}
		states.A = {points = [[0], [0.5], [1]], next = ["B", "B"], children = [[[0], [0.5]], [[0.5], [1]]]}
		states.B = {points = [[0], [1]], next = ["B", "B"], children = [[[0], [0.5]], [[0.5], [1]]]}`))
	if r.P1.Status != checker.Fail || len(r.P1.Witness.Cells) != 1 || r.P2.Status != checker.Pass {
		t.Errorf("got P1 %+v and P2 %+v", r.P1, r.P2)
	}
}

func TestLeavingARepresentationEndsItsWork(t *testing.T) {
	r := checker.Verify(t.Context(), must(hilbert.Model(6)))
	allocations := testing.AllocsPerRun(1, func() {
		for range r.Representation() {
			break
		}
	})
	if allocations > 50 || r.Gluings < 10_000 {
		t.Errorf("the first of %d pairs took %v allocations", r.Gluings, allocations)
	}
}

// steps counts the calls of the thesis's recursive algorithm.
func steps(t *finder.Tables, path []int, facet int) int {
	states := []int{t.Root()}
	for _, j := range path {
		states = append(states, t.ChildState(states[len(states)-1], j))
	}
	count := 1
	for i, j := range slices.Backward(path) {
		facet = t.ParentFacet(states[i], j, facet)
		if facet == finder.None {
			break
		}
		count++
	}
	return count
}

func TestDepthBound(t *testing.T) {
	for m, want := range map[*model.Model]float64{
		must(hilbert.Model(2)): 0.5, must(peano.Model(2, 3)): 1.0 / 3, must(sierpinski.Model(2)): math.Sqrt(0.5),
	} {
		if got := checker.Verify(t.Context(), m).Depth.Ratio; got < want || got > want+2e-6 {
			t.Errorf("%s: q = %v, want %v", m.Name(), got, want)
		}
	}
	seeded.Check(t, 60, func(t *rapid.T) {
		m := brute.Models().Draw(t, "model")
		r := checker.Verify(t.Context(), m)
		if r.Depth == nil {
			return
		}
		atLeast, queries := map[int]float64{}, 0.0
		for cell := range m.Cells(brute.Depth(m, 1100)) {
			for facet := range r.Tables.Facets() {
				queries++
				for k := range steps(r.Tables, cell.Path, facet) {
					atLeast[k+1]++
				}
			}
		}
		for k, count := range atLeast {
			if bound := r.Depth.Constant * math.Pow(r.Depth.Ratio, float64(k-1)); count/queries > bound*(1+1e-12) {
				t.Fatalf("a share of %v takes %d steps or more, above the bound %v", count/queries, k, bound)
			}
		}
	})
}

// These cells run away from their parents, so they have no envelope. Cells 0 and 3 of
// level 2 both lie at [3, 4], though their parents are apart.
func TestAnOverlapIsFoundWithoutEnvelopes(t *testing.T) {
	r := checker.Verify(t.Context(), parse(`root = "G"
		states.G = {points = [[0], [1]], next = ["L", "R"], children = [[[0], [1]], [[6], [7]]]}
		states.L = {points = [[0], [1]], next = ["L", "L"], children = [[[3], [4]], [[-9], [-8]]]}
		states.R = {points = [[0], [1]], next = ["R", "R"], children = [[[9], [10]], [[-3], [-2]]]}`))
	if r.R3.Status != checker.Fail || !strings.HasPrefix(r.R3.Message, "cells 0 and 3 of level 2") {
		t.Errorf("got %+v", r.R3)
	}
}
