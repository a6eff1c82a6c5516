package checker_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func curveOutcome(r *checker.Report) [4]checker.Status {
	return [4]checker.Status{r.Covers.Status, r.FaceConnected.Status, r.Continuous.Status, r.Closed.Status}
}

func TestPropertiesOfKnownCurves(t *testing.T) {
	const yes, no = checker.Pass, checker.Fail
	for m, want := range map[*model.Model][4]checker.Status{
		brute.Must(hilbert.Model(3)): {yes, yes, yes, no}, brute.Must(hilbert.LocalModel(2)): {yes, yes, yes, no},
		brute.Must(sierpinski.Model(2)): {yes, yes, yes, no}, brute.Must(sierpinski.Model(3)): {yes, yes, yes, no},
		brute.Must(morton.Model(2, 2)): {yes, no, no, no}, brute.Must(betaomega.Model()): {yes, yes, yes, yes},
		brute.Must(gosper.Model()): {no, yes, yes, no},
	} {
		r := checker.Verify(t.Context(), m)
		checkCurve(t, r)
		if curveOutcome(r) != want {
			t.Errorf("%s: got %v, want %v", m.Name(), curveOutcome(r), want)
		}
	}
}

func TestCurvePropertiesAgreeWithBruteForce(t *testing.T) {
	seen := map[[2]any]int{}
	seeded.Check(t, 150, func(t *rapid.T) {
		m := rapid.OneOf(brute.Models(), brute.Models(), brute.Serpentines()).Draw(t, "model")
		t.Log(toml(m))
		r := checker.Verify(context.Background(), m)
		checkCurve(t, r)
		for i, status := range curveOutcome(r) {
			seen[[2]any{i, status}]++
		}
	})
	for i := range 3 {
		if seen[[2]any{i, checker.Pass}] < 5 || seen[[2]any{i, checker.Fail}] < 5 {
			t.Errorf("too few outcomes of each kind: %v", seen)
		}
	}
}

func checkCurve(t rapid.TB, r *checker.Report) {
	if r.Facets == nil {
		if curveOutcome(r) != [4]checker.Status{checker.Unknown, checker.Unknown, checker.Unknown, checker.Unknown} {
			t.Fatalf("without facets, got %v", curveOutcome(r))
		}
		return
	}
	checkCovers(t, r)
	checkFaceConnected(t, r)
	checkContinuous(t, r)
}

func representatives(r *checker.Report) (cells []model.Cell) {
	for s := range r.Model.States() {
		path, _ := r.Representative(s)
		cell, _ := r.Model.Cell(path...)
		cells = append(cells, cell)
	}
	return cells[:min(4, len(cells))]
}

func checkCovers(t rapid.TB, r *checker.Report) {
	m := r.Model
	inAChild := func(c model.Cell, p model.Point) bool {
		for j := range m.Branching() {
			if brute.Contains(m.Child(c, j).Points, p) {
				return true
			}
		}
		return false
	}
	if w := r.Covers.Witness; r.Covers.Status != checker.Pass {
		if w == nil || !brute.Contains(w.Cells[0].Points, w.Points[0]) || inAChild(w.Cells[0], w.Points[0]) {
			t.Fatalf("this is no gap: %s", r.Covers.Message)
		}
		return
	}
	for _, c := range representatives(r) {
		for sample := range 48 / m.Dimension() / m.Dimension() {
			var weighted []model.Point // each corner many times or few
			for i, p := range c.Points {
				weighted = append(weighted, slices.Repeat([]model.Point{p}, 1+(sample*(2*i+3)+i*i)%7*((sample>>i)%2*4))...)
			}
			if p := exact.Mean(weighted); !inAChild(c, p) {
				t.Fatalf("no child of %v holds %s", c.Path, exact.Format(p))
			}
		}
	}
}

func checkFaceConnected(t rapid.TB, r *checker.Report) {
	m, firstGap := r.Model, math.MaxInt
	depth := brute.Depth(m, []int{1: 81, 2: 81, 3: 16}[m.Dimension()])
	for level := depth; level > 0; level-- {
		cells := slices.Collect(m.Cells(level))
		for i := 1; i < len(cells) && firstGap > level; i++ {
			if brute.Meet(cells[i-1].Points, cells[i].Points).Facet == nil {
				firstGap = level
			}
		}
	}
	w := r.FaceConnected.Witness
	if w == nil {
		if firstGap <= depth {
			t.Fatalf("face_connected is %s, but fails on level %d", r.FaceConnected.Status, firstGap)
		}
		return
	}
	a, b := w.Cells[0], w.Cells[1]
	if m.Position(a).Int64()+1 != m.Position(b).Int64() || brute.Meet(a.Points, b.Points).Facet != nil || min(a.Level(), depth+1) != min(firstGap, depth+1) {
		t.Fatalf("the first gap is on level %d, and not: %s", firstGap, r.FaceConnected.Message)
	}
}

// deep follows a cycle of children far down, to a cell that stands for the limit.
func deep(m *model.Model, c model.Cell, cycle ...int) model.Cell {
	for i := 0; i < 160 && (i%8 > 0 || spread(c.Points...) > 1e-5); i++ {
		c = m.Child(c, cycle[i%len(cycle)])
	}
	return c
}

// spread returns the largest distance along an axis among some points.
func spread(points ...model.Point) (widest float64) {
	for _, p := range points {
		for _, x := range exact.Sub(p, points[0]) {
			widest = max(widest, math.Abs(x.Float64()))
		}
	}
	return widest
}

func checkContinuous(t rapid.TB, r *checker.Report) {
	const tiny = 1e-3
	m, last := r.Model, r.Model.Branching()-1
	joins := func(a, b model.Cell) bool {
		return spread(slices.Concat(deep(m, a, last).Points, deep(m, b, 0).Points)...) < tiny
	}
	for _, c := range []checker.Condition{r.Continuous, r.Closed} {
		w := c.Witness
		switch {
		case w == nil:
		case w.Points == nil:
			if cycle := w.Cells[1].Path[w.Cells[0].Level():]; spread(deep(m, w.Cells[0], cycle...).Points...) < spread(w.Cells[0].Points...)/50 {
				t.Fatalf("these cells shrink: %s", c.Message)
			}
		case exact.Equal(w.Points[0], w.Points[1]),
			spread(append(deep(m, w.Cells[0], last).Points, w.Points[0])...) > tiny, spread(append(deep(m, w.Cells[1], 0).Points, w.Points[1])...) > tiny:
			t.Fatalf("these are not the ends: %s", c.Message)
		}
	}
	if r.Closed.Status == checker.Pass && !joins(m.RootCell(), m.RootCell()) {
		t.Fatal("the curve is not closed")
	}
	for _, c := range representatives(r) {
		for j := 0; j < last && r.Continuous.Status == checker.Pass; j++ {
			if !joins(m.Child(c, j), m.Child(c, j+1)) || spread(deep(m, c, j, last, last-j).Points...) > tiny {
				t.Fatalf("the curve jumps or does not shrink at child %d of %v", j, c.Path)
			}
		}
	}
}

// Each half is a whole strip, so the ends meet or not, but nothing shrinks upwards.
func TestStripsAreNotContinuous(t *testing.T) {
	half := model.Frac(1, 2)
	strip := func(from, to model.Number) []model.Point {
		return []model.Point{{from, model.Int(0)}, {to, model.Int(0)}, {from, model.Int(1)}, {to, model.Int(1)}}
	}
	r := checker.Verify(t.Context(), brute.Must(model.New(model.Spec{Name: "strips", Root: "S", States: []model.State{
		{Name: "S", Points: model.Cube(2), Next: []string{"S", "S"}, Children: [][]model.Point{strip(model.Int(0), half), strip(half, model.Int(1))}},
	}})))
	checkCurve(t, r)
	if curveOutcome(r) != [4]checker.Status{checker.Pass, checker.Pass, checker.Fail, checker.Unknown} {
		t.Errorf("got %v", curveOutcome(r))
	}
}

func TestSierpinskiIsContinuousInEveryDimension(t *testing.T) {
	for d := sierpinski.MinDimension; d <= sierpinski.MaxDimension; d++ {
		if r := checker.Verify(t.Context(), must(sierpinski.Model(d))); r.Continuous.Status != checker.Pass {
			t.Errorf("d=%d: %+v", d, r.Continuous)
		}
	}
}

func TestBricksCoverByTheirVolumes(t *testing.T) {
	// Rows of 29 and 31 bricks in turn, with or without a thin gap in the last row.
	for _, gap := range []int64{0, 1} {
		state := model.State{Name: "G", Points: model.Cube(2)}
		for row := range int64(12) {
			count := 29 + row%2*2
			for brick := range count {
				left, right := model.Frac(brick, count), model.Frac(brick+1, count)
				if row == 11 && brick == count-2 {
					right = right.Sub(model.Frac(gap, 1e9))
				}
				low, high := model.Frac(row, 12), model.Frac(row+1, 12)
				state.Children = append(state.Children, []model.Point{{left, low}, {right, low}, {left, high}, {right, high}})
				state.Next = append(state.Next, "G")
			}
		}
		r := checker.Verify(t.Context(), must(model.New(model.Spec{Root: "G", States: []model.State{state}})))
		if want := []checker.Status{checker.Pass, checker.Fail}[gap]; r.Covers.Status != want {
			t.Errorf("with a gap of %d: %+v", gap, r.Covers)
		}
	}
}
