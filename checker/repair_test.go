package checker_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

// checkRepair returns the number of states after a repair, or 0 if there is none.
func checkRepair(t rapid.TB, m *model.Model) int {
	before := checker.Verify(context.Background(), m)
	after, err := checker.Repair(context.Background(), before)
	if err != nil {
		// Only a fault of the cells, or of those that stick out, proves that nothing helps.
		proved := before.P2.Status == checker.Fail || before.R3.Status == checker.Fail
		if before.Repairable || errors.Is(err, checker.ErrNoRepair) != proved && before.R2.Status != checker.Fail {
			t.Fatalf("repairable is %v, and the error: %v", before.Repairable, err)
		}
		return 0
	}
	if before.Repairable && after == before {
		t.Fatalf("repairable is %v", before.Repairable)
	}
	depth := brute.Depth(m, []int{1: 81, 2: 81, 3: 16}[m.Dimension()])
	if r := agreeWithBruteForce(t, after.Model, depth); r.R1.Status != checker.Pass || r.Soundness != checker.Sound {
		t.Fatalf("the repaired model has R1 %s and tables %s", r.R1.Status, r.Soundness)
	}
	sameCell := func(a, b model.Cell) bool { return exact.EqualRows(a.Points, b.Points) }
	if !slices.EqualFunc(slices.Collect(m.Cells(depth+1)), slices.Collect(after.Model.Cells(depth+1)), sameCell) {
		t.Fatal("the cells differ")
	}
	return len(after.Model.States())
}

func TestRepairOfKnownModels(t *testing.T) {
	local := brute.Must(hilbert.LocalModel(2))
	for m, want := range map[*model.Model]int{
		local: 4, brute.InMatrixForm(local, brute.Skew(2)): 4, brute.Must(hilbert.LocalModel(3)): 12,
		brute.Must(gosper.SemiLocalModel()): 6, brute.Must(sierpinski.Model(3)): 45,
		// Cuts at 1/4 and 3/4 give cells ever new sizes, but neighbours only a few ratios.
		parse(`root = "G"
			states.G = {points = [[0], [4]], next = ["G", "G", "G"], children = [[[0], [1]], [[1], [3]], [[3], [4]]]}`): 2,
	} {
		if got := checkRepair(t, m); got != want {
			t.Errorf("%s: got %d states, want %d", m.Name(), got, want)
		}
	}
}

func TestRepairOfRandomModels(t *testing.T) {
	split := 0
	seeded.Check(t, 50, func(t *rapid.T) {
		m := rapid.OneOf(brute.Models(), brute.TurnedModels()).Draw(t, "model")
		t.Log(toml(m))
		if checkRepair(t, m) > len(m.States()) {
			split++
		}
	})
	if split < 5 {
		t.Errorf("only %d models were split", split)
	}
}
