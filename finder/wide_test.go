package finder_test

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/peano"
)

func TestWideLevelsAgreeWithNarrowOnes(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		f, err := checker.NewFinder(t.Context(), brute.Models().Draw(t, "model"))
		if err != nil {
			t.Skip(err)
		}
		level := rapid.IntRange(0, f.MaxLevel()).Draw(t, "level")
		w, _ := f.WideLevel(level)
		position := rapid.Uint64Range(0, w.Last().Uint64()).Draw(t, "position")
		cell, _ := f.Cell(level, position)
		state, errState := w.State(new(big.Int).SetUint64(position))
		neighbors, err := w.Neighbors(new(big.Int).SetUint64(position))
		if err != nil || errState != nil || state != cell.State {
			t.Fatalf("got state %d (%v, %v)", state, err, errState)
		}
		for facet, got := range neighbors {
			if want, ok, _ := f.Neighbor(cell, facet); ok != (got != nil) || ok && got.Uint64() != want.Position {
				t.Fatalf("across facet %d: got %v, want %v", facet, got, want)
			}
		}
	})
}

// On a grid, a neighbour is one step along an axis.
func TestWideNeighborsAreOneStepAway(t *testing.T) {
	for m, level := range map[*model.Model]int{must(hilbert.Model(2)): 2048, must(hilbert.Model(3)): 400, must(peano.Model(2, 3)): 330} {
		w, err := finderOf(m).WideLevel(level)
		if err != nil {
			t.Fatal(err)
		}
		for _, divisor := range []int64{1, 2, 3, 4, 7, 9} {
			position := w.Last().Div(w.Last(), big.NewInt(divisor))
			neighbors, _ := w.Neighbors(position)
			for facet, got := range neighbors {
				at, _ := w.Coordinates(position)
				at[facet/2].Add(at[facet/2], big.NewInt(int64(facet%2*2-1)))
				want, outside := w.Position(at)
				if (got == nil) != errors.Is(outside, finder.ErrRange) || got != nil && got.Cmp(want) != 0 {
					t.Errorf("%s: the neighbour of 1/%d across facet %d differs", m.Name(), divisor, facet)
				}
			}
		}
		for _, outside := range []*big.Int{nil, big.NewInt(-1), w.Last().Add(w.Last(), big.NewInt(1))} {
			if _, err := w.State(outside); !errors.Is(err, finder.ErrRange) {
				t.Errorf("got %v", err)
			}
		}
	}
	if _, err := finderOf(must(hilbert.Model(2))).WideLevel(2049); !errors.Is(err, finder.ErrRange) {
		t.Errorf("got %v", err)
	}
}
