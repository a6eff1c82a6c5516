package finder_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func TestBoxesAgainstEnumeration(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := brute.GridModels().Draw(t, "model")
		f, err := checker.NewFinder(context.Background(), m)
		if err != nil {
			t.Fatal(err)
		}
		level := max(0, brute.Depth(m, 5000)-rapid.SampledFrom([]int{0, 0, 0, 1, 99}).Draw(t, "shallower"))
		l, _ := f.Level(level)
		low, high, at := make([]uint64, m.Dimension()), make([]uint64, m.Dimension()), make([]uint64, m.Dimension())
		_ = f.Coordinates(level, rapid.Uint64().Draw(t, "corner")*2654435761%(l.Last()+1), low)
		_ = f.Coordinates(level, rapid.Uint64().Draw(t, "other")*2654435761%(l.Last()+1), high)
		for axis := range low {
			low[axis], high[axis] = min(low[axis], high[axis]), max(low[axis], high[axis])
		}
		box, err := l.Box(low, high)
		if err != nil {
			t.Fatal(err)
		}

		var want []finder.Range
		for position := l.Last(); position != math.MaxUint64; position-- {
			_ = f.Coordinates(level, position, at)
			inside := true
			for axis, x := range at {
				inside = inside && low[axis] <= x && x <= high[axis]
			}
			if inside && len(want) > 0 && want[0].First == position+1 {
				want[0].First = position
			} else if inside {
				want = slices.Insert(want, 0, finder.Range{First: position, Last: position})
			}
			if next, ok := box.Next(position); ok != (len(want) > 0) || ok && next != want[0].First {
				t.Fatalf("after %d comes %d, %v", position, next, ok)
			}
		}
		if got := slices.Collect(box.Ranges()); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}

		most := rapid.IntRange(1, 6).Draw(t, "most")
		cover, err := box.Cover(most)
		var gaps []uint64
		var excess int64 // cells of the cover, less those of the best
		for i, r := range want {
			if !slices.ContainsFunc(cover, func(c finder.Range) bool { return c.First <= r.First && r.Last <= c.Last }) {
				t.Fatalf("%v is not in %v (%v)", r, cover, err)
			}
			excess -= int64(r.Last - r.First + 1)
			if i > 0 {
				gaps = append(gaps, r.First-want[i-1].Last-1)
			}
		}
		for _, gap := range slices.Sorted(slices.Values(gaps))[:max(0, len(want)-most)] {
			excess -= int64(gap)
		}
		for _, r := range cover {
			excess += int64(r.Last - r.First + 1)
		}
		if len(cover) > most || len(want) <= 16*most && excess != 0 {
			t.Fatalf("the cover %v has %d cells too many", cover, excess)
		}
	})
}

func TestBoxesOnTheTopLevel(t *testing.T) {
	l, _ := finderOf(must(hilbert.Model(2))).Level(32)
	whole, _ := l.Box([]uint64{0, 0}, []uint64{math.MaxUint32, math.MaxUint32})
	if got := slices.Collect(whole.Ranges()); !slices.Equal(got, []finder.Range{{Last: math.MaxUint64}}) {
		t.Errorf("got %v", got)
	}
	ragged, _ := l.Box([]uint64{1, 1}, []uint64{math.MaxUint32 - 1, math.MaxUint32 - 1}) // with billions of ranges
	if cover, err := ragged.Cover(4); err != nil || len(cover) > 4 || cover[0].First != 2 {
		t.Errorf("got %v (%v)", cover, err)
	}
	for _, high := range [][]uint64{{4, 9}, {9, 1 << 32}, {9}} {
		if _, err := l.Box([]uint64{5, 5}, high); !errors.Is(err, finder.ErrRange) {
			t.Errorf("up to %v: %v", high, err)
		}
	}
}
