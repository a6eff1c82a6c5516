package finder_test

import (
	"context"
	"math/big"
	"slices"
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

func TestEveryCallWrapsAsCoordinatesDo(t *testing.T) {
	named := rapid.SampledFrom([]*model.Model{brute.Must(hilbert.Model(2)), brute.Must(hilbert.Model(3)), brute.Must(peano.Model(2, 3))})
	seeded.Check(t, 150, func(t *rapid.T) {
		m := rapid.OneOf(brute.GridModels(), named).Draw(t, "model")
		grid, _ := m.Grid()
		d := m.Dimension()
		axes := rapid.SliceOfDistinct(rapid.IntRange(0, d-1), rapid.ID).Draw(t, "axes")
		plain, err := checker.NewFinder(context.Background(), m)
		if err != nil {
			t.Fatal(err)
		}
		f, _ := plain.Periodic(axes...)
		level := rapid.SampledFrom([]int{0, 1, 2, 6, 9, f.MaxLevel()}).Draw(t, "level")
		l, _ := f.Level(level)
		wide, _ := f.WideLevel(level)
		side := new(big.Int).Exp(big.NewInt(int64(grid.K)), big.NewInt(int64(level)), nil)
		at := make([]uint64, d)
		moved := func(position uint64, offset []int) (uint64, bool) {
			_ = plain.Coordinates(level, position, at)
			for axis, step := range offset {
				x := new(big.Int).Add(new(big.Int).SetUint64(at[axis]), big.NewInt(int64(step)))
				if (x.Sign() < 0 || x.Cmp(side) >= 0) && !slices.Contains(axes, axis) {
					return position, false
				}
				at[axis] = x.Mod(x, side).Uint64()
			}
			cell, _ := plain.CellAt(level, at)
			return cell.Position, true
		}

		count := min(l.Last(), 2500) + 1
		first := rapid.SampledFrom([]uint64{0, l.Last() - count + 1}).Draw(t, "first")
		filled := make([]uint64, int(count)*2*d)
		_ = l.Fill(first, filled, 1)
		positions, facets, batch := make([]uint64, len(filled)), make([]uint16, len(filled)), make([]uint64, len(filled))
		for i := range filled {
			positions[i], facets[i] = first+uint64(i/(2*d)), uint16(i%(2*d))
		}
		_ = f.NeighborsOf(level, positions, facets, batch)
		for i := 0; i < len(filled); i += 1 + 6*(i/100%2) {
			position, facet, offset := positions[i], int(facets[i]), make([]int, d)
			offset[facet/2] = 2*(facet%2) - 1
			want, exists := moved(position, offset)
			one, ok, _ := l.NeighborAt(position, facet)
			cursor, _ := f.Cursor(level, position)
			wantCell, _ := f.Cell(level, want)
			_, _ = cursor.Move(facet)
			if cursor.Cell() != wantCell || ok != exists || ok && one != want || filled[i] != want || batch[i] != want {
				t.Fatalf("position %d, facet %d: got %v, %d %v, %d and %d, want %d", position, facet, cursor.Cell(), one, ok, filled[i], batch[i], want)
			}
		}

		offset := rapid.SliceOfN(rapid.IntRange(-7, 7), d, d).Draw(t, "offset")
		want, exists := moved(first, offset)
		got, ok, err := l.Shift(first, offset)
		gotWide, _ := wide.Shift(new(big.Int).SetUint64(first), offset)
		if err != nil || ok != exists || (gotWide != nil) != exists || ok && (got != want || gotWide.Uint64() != want) {
			t.Fatalf("shifted to %d, %v and %v (%v), want %d", got, ok, gotWide, err, want)
		}
	})
}

func TestARingOnAGridIsASquare(t *testing.T) {
	m := brute.Must(hilbert.Model(2))
	contacts, _ := checker.NewContacts(t.Context(), m)
	f, _ := checker.NewFinder(t.Context(), m)
	l, _ := f.Level(32)
	n := finder.NewNeighborhood(contacts)
	for _, position := range []uint64{0, 1 << 63, 123456789} {
		var want []uint64
		for i := range 49 {
			if other, ok, _ := l.Shift(position, []int{i/7 - 3, i%7 - 3}); ok && other != position {
				want = append(want, other)
			}
		}
		if got, err := n.Ring(32, position, 3); err != nil || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("round %d: %v (%v)", position, got, err)
		}
	}
	if allocations := testing.AllocsPerRun(10, func() {
		_, _ = n.Ring(32, 1<<63, 3)
		_, _, _ = l.Shift(99, []int{1, -1})
	}); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
