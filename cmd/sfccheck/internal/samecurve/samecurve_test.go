package samecurve

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func must(r Result, err error) Result {
	if err != nil {
		panic(err)
	}
	return r
}

// randomRule returns Hilbert's rule with some turns changed, or with a symmetry applied to all
// of it. Writing a child backwards and mirrored changes no cell.
func randomRule(r *rand.Rand) *model.Model {
	spec := model.Spec{Root: "H", Grid: &model.Grid{Dimension: 2, K: 2}}
	ways := [][]string{
		{"y, x", "y, -x, backwards", "-y, x, backwards", "x, y"}, {"x, y", "-x, y, backwards"},
		{"x, y", "-x, y, backwards", "x, y, backwards"}, {"-y, -x", "-y, x, backwards", "y, -x, backwards"},
	}
	rule := model.State{Name: "H", Next: []string{"H", "H", "H", "H"}, Cells: [][]int{{0, 0}, {0, 1}, {1, 1}, {1, 0}}}
	for _, turns := range ways {
		rule.Turns = append(rule.Turns, turns[r.IntN(len(turns))*r.IntN(2)])
	}
	spec.States = []model.State{rule}
	spec = brute.Must(model.New(spec)).Spec()
	swap, mirror := r.IntN(3) == 0, r.IntN(3) == 0
	for _, state := range spec.States {
		for _, cell := range state.Cells {
			if swap {
				slices.Reverse(cell)
			}
			if mirror {
				cell[0] = 1 - cell[0]
			}
		}
	}
	return brute.Must(model.New(spec))
}

// longestAgreement lists all cells down to a level under each symmetry of the square, and
// returns the most levels that agree.
func longestAgreement(a, b *model.Model, levels int) (longest int) {
	for symmetry := range 8 {
		moves := func(p, q model.Cell) bool {
			centre := exact.Mean(p.Points)
			for axis := range centre {
				if symmetry>>axis&1 == 1 {
					centre[axis] = exact.Int(1).Sub(centre[axis])
				}
			}
			if symmetry >= 4 {
				slices.Reverse(centre)
			}
			return exact.Equal(centre, exact.Mean(q.Points))
		}
		for level := 1; level <= levels && slices.EqualFunc(slices.Collect(a.Cells(level)), slices.Collect(b.Cells(level)), moves); level++ {
			longest = max(longest, level)
		}
	}
	return longest
}

func TestBothMethodsAgreeWithAListOfAllCells(t *testing.T) {
	const levels = 4
	r, same := rand.New(rand.NewPCG(1, 2)), 0
	for range 150 {
		a, b := randomRule(r), randomRule(r)
		want := longestAgreement(a, b, levels)
		for _, got := range []Result{must(compareGrids(t.Context(), a, b)), must(compareShapes(t.Context(), a, b))} {
			agreeing := levels
			if got.Difference != nil {
				agreeing = min(levels, len(got.Difference.Path)-1)
			}
			if agreeing != want {
				t.Fatalf("%d levels agree, not %d, in\n%v\n%v", want, agreeing, a.Spec(), b.Spec())
			}
		}
		if want == levels {
			same++
		}
	}
	if same < 10 || same > 140 {
		t.Errorf("%d of the pairs are the same curve, which tests too little", same)
	}
}

func TestADifferenceIsFoundAtAnyDepth(t *testing.T) {
	const depth = 70
	chain := func(last [][]int) *model.Model {
		spec := model.Spec{Root: "s", Grid: &model.Grid{Dimension: 1, K: 2}}
		for i := range depth {
			spec.States = append(spec.States, model.State{Name: strings.Repeat("s", i/10+1) + strings.Repeat("t", i%10), Cells: [][]int{{0}, {1}}})
		}
		for i := range spec.States {
			spec.States[i].Next = []string{"s", spec.States[(i+1)%depth].Name}
		}
		spec.States[depth-1].Cells = last
		return brute.Must(model.New(spec))
	}
	got := must(Compare(t.Context(), chain([][]int{{0}, {1}}), chain([][]int{{1}, {0}}))).Difference
	want := [2]string{"(1180591620717411303422)", "(1180591620717411303423)"} // 2^70 - 2 and - 1
	if got == nil || len(got.Path) != depth || got.Cells != want {
		t.Errorf("got %v", got)
	}
}

func TestCurvesOfOtherShapes(t *testing.T) {
	triangles := brute.Must(catalogue.Model("t8code-triangle"))
	otherRoot := triangles.Spec()
	otherRoot.Root = "T1"
	mirrored := brute.Must(sierpinski.Model(2)).Spec()
	for _, point := range slices.Concat(mirrored.States[0].Points, slices.Concat(mirrored.States[0].Children...)) {
		slices.Reverse(point)
	}
	for i, test := range []struct {
		a, b     *model.Model
		same     bool
		symmetry string
	}{
		{brute.Must(sierpinski.Model(2)), brute.Must(sierpinski.GlobalModel()), true, ""},
		{brute.Must(gosper.Model()), brute.Must(gosper.SemiLocalModel()), true, ""},
		{brute.Must(hilbert.Model(3)), brute.Must(hilbert.LocalModel(3)), true, ""},
		{brute.Must(sierpinski.Model(2)), brute.Must(model.New(mirrored)), true, "(y, x)"},
		{triangles, brute.Must(model.New(otherRoot)), false, ""},
		{triangles, brute.Must(hilbert.Model(2)), false, ""},
	} {
		got := must(Compare(t.Context(), test.a, test.b))
		if (got.Difference == nil) != test.same || test.same && got.Symmetry != test.symmetry {
			t.Errorf("case %d: got %q, %v", i, got.Symmetry, got.Difference)
		}
	}
}

func TestChildrenThatHaveNoPlaceAreNotCompared(t *testing.T) {
	for _, file := range []string{
		"points = [[0], [1]]\nchildren = [[[1], [1]], [[0], [1]]]",
		"points = [[0, 0], [2, 0], [0, 2], [2, 2]]\nchildren = [[[0, 0], [1, 0], [1, 2], [0, 2]], [[1, 0], [2, 0], [1, 2], [2, 2]]]",
		"points = [[0, 0], [2, 0], [0, 2], [2, 2]]\nchildren = [[[0, 0], [1, 0], [1, 1], [0, 1]], [[1, 0], [2, 0], [1, 1], [2, 1]], " +
			"[[0, 1], [1, 1], [0, 2], [1, 2]], [[1, 1], [2, 1], [1, 2], [2, 2]]]",
	} {
		next := strings.Repeat(`"S", `, strings.Count(file, "]]")-1)
		m := brute.Must(model.Read(strings.NewReader("root = 'S'\n[states.S]\nnext = ["+next+"]\n"+file), "m.toml"))
		if got, err := Compare(t.Context(), m, m); err == nil || !strings.Contains(err.Error(), "have no place") {
			t.Errorf("%s\ngot %v, %v", file, got, err)
		}
	}
}
