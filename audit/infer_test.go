package audit_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/s2"
	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

func inferFrom(rows []string) (*audit.Inference, error) {
	d, err := audit.ReadDump(context.Background(), strings.NewReader(strings.Join(rows, "\n")), "f", audit.DumpOptions{})
	if err != nil {
		return nil, err
	}
	return audit.Infer(context.Background(), d, checker.NewFinder, audit.InferOptions{})
}

// rowsOf lists a level of a model in the unit cube, from the cells' exact points.
func rowsOf(m *model.Model, level, base int) (rows []string) {
	for c := range m.Cells(level) {
		row := fmt.Sprint(len(rows) + base)
		for _, values := range exact.Transpose(c.Points) {
			least := slices.MinFunc(values, exact.Number.Cmp)
			most := slices.MaxFunc(values, exact.Number.Cmp)
			row += fmt.Sprint(",", least.Div(most.Sub(least)).Add(exact.Int(int64(base))))
		}
		rows = append(rows, row)
	}
	return rows
}

// s2Cell asks S2 where a cell of a face lies, by way of its centre on the sphere.
func s2Cell(face, level int, position uint64) []uint64 {
	uv := s2.CellFromCellID(s2.CellIDFromFacePosLevel(face, position<<(61-2*level), level)).BoundUV().Center()
	grid := func(u float64) uint64 { // the inverse of S2's quadratic projection
		s := 0.5 * math.Sqrt(1+3*math.Abs(u))
		if u < 0 {
			s = 1 - s
		}
		return uint64(math.Ldexp(s, level))
	}
	return []uint64{grid(uv.X), grid(uv.Y)}
}

func TestS2IsHilbertsCurveDownToLevel30(t *testing.T) {
	for face, turned := range []string{"", "(y, x)"} {
		var rows []string
		for position := range uint64(1 << 12) {
			at := s2Cell(face, 6, position)
			rows = append(rows, fmt.Sprint(position, at[0], at[1]))
		}
		r, err := inferFrom(rows)
		if err != nil {
			t.Fatal(err)
		}
		if turn, same := r.Equals(brute.Must(hilbert.Model(2))); !same || turn != turned || r.Settled != 4 {
			t.Fatalf("face %d is not Hilbert's curve: %+v, %v", face, r, turn)
		}
		f, err := checker.NewFinder(t.Context(), r.Model)
		random, got := rand.New(rand.NewPCG(1710, 6384)), make([]uint64, 2)
		for i := 0; i < 2000 && err == nil; i++ {
			position := []uint64{0, 1<<60 - 1, random.Uint64N(1 << 60)}[min(i, 2)]
			err = f.Coordinates(30, position, got)
			if !slices.Equal(got, s2Cell(face, 30, position)) {
				t.Fatalf("position %d: predicted %v, but S2 has %v", position, got, s2Cell(face, 30, position))
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// distinctStates counts the states that some path of children tells apart.
func distinctStates(m *model.Model) int {
	classes := make([]string, len(m.States()))
	for range m.States() {
		numbers, refined := map[string]string{}, slices.Clone(classes)
		for s, state := range m.States() {
			key := fmt.Sprint(state.Cells)
			for j := range m.Branching() {
				key += " " + classes[m.ChildState(s, j)]
			}
			numbers[key] = cmp.Or(numbers[key], fmt.Sprint(s))
			refined[s] = numbers[key]
		}
		classes = refined
	}
	return len(slices.Compact(slices.Sorted(slices.Values(classes))))
}

func TestRandomModelsAreFoundAgain(t *testing.T) {
	found := 0
	seeded.Check(t, 60, func(t *rapid.T) {
		m := rapid.OneOf(brute.GridModels(), brute.TurnedModels()).Draw(t, "model")
		level := brute.Depth(m, 4100)
		base := rapid.IntRange(0, 1).Draw(t, "base")
		rows := rowsOf(m, level, base)
		shuffled := slices.Clone(rows)
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, k int) { shuffled[i], shuffled[k] = shuffled[k], shuffled[i] })
		grid, _ := m.AsGrid()
		fewest := distinctStates(grid)

		r, err := inferFrom(shuffled)
		if _, unsettled := errors.AsType[*audit.UnsettledError](err); unsettled && level < 2*fewest { // 2n levels settle n states
			return
		}
		if err != nil || !slices.Equal(rowsOf(r.Model, r.Level, base), rows) {
			t.Fatalf("the rows are not reproduced (%v)", err)
		}
		if _, same := r.Equals(m); r.Level == level && (len(r.Model.States()) > fewest || same != (len(r.Model.States()) == fewest)) {
			t.Fatalf("got %d states, of %d", len(r.Model.States()), fewest)
		}
		found++
	})
	if found < 25 {
		t.Errorf("only %d were found", found)
	}
}

func TestAModelOfTurnedSquaresIsRecognised(t *testing.T) {
	m := brute.Must(betaomega.Model())
	r, err := inferFrom(rowsOf(m, 8, 0))
	if err != nil {
		t.Fatal(err)
	}
	_, same := r.Equals(m)
	if _, isHilbert := r.Equals(brute.Must(hilbert.Model(2))); !same || isHilbert {
		t.Errorf("βΩ: %v, Hilbert: %v", same, isHilbert)
	}
}

func TestFaultyDumps(t *testing.T) {
	right := rowsOf(brute.Must(morton.Model(2, 2)), 3, 0)
	changed := func(changes map[int]string) []string {
		rows := slices.Clone(right)
		for i, row := range changes {
			rows[i] = row
		}
		return rows
	}
	for want, rows := range map[string][]string{
		"no row has index 0":                                 right[1:],
		"f:8: index 6 is on line 7 already":                  changed(map[int]string{7: "6,3,1"}),
		"f:8: index 7 has the cell (2, 1), as index 6 has":   changed(map[int]string{7: "7,2,1"}),
		"f:8: the cell (-1, 1) lies outside":                 changed(map[int]string{7: "7,-1,1"}),
		"f:8: index 64 is not from 0 to 63":                  changed(map[int]string{7: "64,3,1"}),
		"f:4: index 3 at (3, 1) lies in another block than ": changed(map[int]string{3: "3,3,1", 7: "7,1,1"}),
	} {
		_, err := inferFrom(rows)
		if !errors.Is(err, audit.ErrWrongRows) || !strings.Contains(err.Error(), "\n    "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInferChecksTheNeighboursToo(t *testing.T) {
	rows := []string{"index,x,y,east"}
	for cell := range uint64(1 << 10) {
		x, y := cell%32, cell/32
		rows = append(rows, fmt.Sprintf("%d,%d,%d,%s", encode(5, x, y), x, y, keyAt(5, x+1, y)))
	}
	r, err := inferFrom(rows)
	if err != nil || !slices.Contains(r.Reading.Checked, "east") {
		t.Fatalf("got %+v (%v)", r, err)
	}
	rows[1] = "0,0,0,77"
	if _, err := inferFrom(rows); !errors.Is(err, audit.ErrWrongRows) || !strings.Contains(err.Error(), "f:2: index 0 has the neighbour 77") {
		t.Errorf("got %v", err)
	}
}
