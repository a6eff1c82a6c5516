package finder_test

import (
	"context"
	"errors"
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

func finderOf(m *model.Model) *finder.Finder {
	return finder.New(checker.Verify(context.Background(), m).Tables)
}

// curves are models with sound tables, of all kinds that the finder tells apart.
func curves() []*model.Model {
	return []*model.Model{
		must(hilbert.Model(2)), must(hilbert.Model(3)), must(hilbert.Model(5)), must(peano.Model(2, 3)), must(peano.LocalModel(3, 3)),
		must(morton.Model(1, 2)), must(morton.Model(2, 2)), must(morton.Model(2, 6)), must(sierpinski.Model(2)), must(sierpinski.Model(3)),
		must(sierpinski.GlobalModel()), must(betaomega.Model()), must(gosper.Model()),
	}
}

// hardCell draws a cell whose path ends in a long run of few digits, as the paths
// of cells with deep neighbours do.
func hardCell(t *rapid.T, f *finder.Finder) finder.Cell {
	level := f.MaxLevel() - rapid.IntRange(0, f.MaxLevel()).Draw(t, "below the top")
	digit := rapid.IntRange(0, f.Tables().Branching()-1)
	path := rapid.SliceOfN(digit, level, level).Draw(t, "path")
	run := rapid.SliceOfN(digit, 1, 2).Draw(t, "run")
	for i := rapid.IntRange(0, level).Draw(t, "run's start"); i < level; i++ {
		path[i] = run[i%len(run)]
	}
	cell, err := f.CellAtPath(path)
	if err != nil {
		t.Fatal(err)
	}
	return cell
}

func TestExamplesOfTheThesis(t *testing.T) {
	const h, a, b, r = 0, 1, 2, 3
	const left, right, down, up = 0, 1, 2, 3
	cell := func(level int, position uint64, state int) finder.Cell {
		return finder.Cell{Level: level, Position: position, State: state}
	}
	f := finderOf(must(hilbert.Model(2)))
	for _, c := range []struct {
		from  finder.Cell
		facet int
		want  finder.Cell
	}{
		{cell(2, 1, a), up, cell(2, 2, a)},
		{cell(2, 1, a), left, cell(2, 0, h)},
		{cell(2, 1, a), right, cell(2, 14, b)},
		{cell(2, 1, a), down, cell(0, 0, finder.None)},
		{cell(3, 28, r), right, cell(3, 35, r)},
		{cell(2, 1, h), up, cell(2, 14, r)}, // a wrong state mirrors the curve
	} {
		if got, ok, err := f.Step(c.from, c.facet); err != nil || got != c.want || ok != (got.State != finder.None) {
			t.Errorf("across facet %d of %v: got %v (%v), want %v", c.facet, c.from, got, err, c.want)
		}
	}
}

func TestNeighborsShareAFacetAtEveryLevel(t *testing.T) {
	for _, m := range slices.DeleteFunc(curves(), func(m *model.Model) bool { return m.Dimension() > 3 }) {
		r := checker.Verify(t.Context(), m)
		f := finder.New(r.Tables)
		seeded.Check(t, 12, func(t *rapid.T) {
			cell := hardCell(t, f)
			points := func(position uint64) []model.Point {
				path, _ := f.Path(cell.Level, position)
				c, _ := m.Cell(path...)
				return c.Points
			}
			facet := rapid.IntRange(0, r.Tables.Facets()-1).Draw(t, "facet")
			if n, ok, _ := f.Neighbor(cell, facet); ok && !slices.Equal(brute.Meet(points(cell.Position), points(n.Position)).Facet, r.Facets[cell.State][facet]) {
				t.Fatalf("%s: %v is not across facet %d of %v", m.Name(), n, facet, cell)
			}
		})
	}
}

func TestNeighborsAreOneStepInCoordinatesAtEveryLevel(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := brute.GridModels().Draw(t, "model")
		f := finderOf(m)
		cell := hardCell(t, f)
		at := make([]uint64, m.Dimension())
		if err := f.Coordinates(cell.Level, cell.Position, at); err != nil {
			t.Fatal(err)
		}
		if back, err := f.CellAt(cell.Level, at); err != nil || back != cell {
			t.Fatalf("%v is at %v, where CellAt finds %v (%v)", cell, at, back, err)
		}
		for facet := range 2 * len(at) {
			moved := slices.Clone(at)
			moved[facet/2] += uint64(facet%2*2 - 1)
			want, outside := f.CellAt(cell.Level, moved)
			if got, ok, err := f.Step(cell, facet); err != nil || ok != (outside == nil) || ok && got != want {
				t.Fatalf("across facet %d of %v: got %v, want %v (%v)", facet, cell, got, want, outside)
			}
		}
	})
}

func TestCoordinatesAreTheCellsCorner(t *testing.T) {
	m := must(peano.Model(2, 3))
	f, at := finderOf(m), make([]uint64, 2)
	for cell := range m.Cells(3) {
		if err := f.Coordinates(3, m.Position(cell).Uint64(), at); err != nil ||
			!cell.Points[0][0].Equal(model.Frac(int64(at[0]), 27)) || !cell.Points[0][1].Equal(model.Frac(int64(at[1]), 27)) {
			t.Fatalf("%v has coordinates %v (%v)", cell, at, err)
		}
	}
}

func TestCursorKeepsItsHistoryOnAWalk(t *testing.T) {
	for _, m := range curves() {
		f := finderOf(m)
		seeded.Check(t, 20, func(t *rapid.T) {
			at := hardCell(t, f)
			cursor, _ := f.Cursor(at.Level, at.Position)
			for _, facet := range rapid.SliceOfN(rapid.IntRange(-1, f.Tables().Facets()-1), 30, 30).Draw(t, "walk") {
				if facet < 0 && cursor.Next() {
					at.Position++
				} else if facet >= 0 {
					want, exists, _ := f.Neighbor(at, facet)
					seen, _, _ := cursor.Neighbor(facet)
					if moved, err := cursor.Move(facet); err != nil || moved != exists || seen != want {
						t.Fatalf("%s: facet %d of %v: the cursor sees %v, want %v", m.Name(), facet, at, seen, want)
					} else if moved {
						at = want
					}
				}
				at, _ = f.Cell(at.Level, at.Position)
				if cursor.Cell() != at {
					t.Fatalf("%s: the cursor is at %v, want %v", m.Name(), cursor.Cell(), at)
				}
			}
		})
	}
}

func TestMaxLevel(t *testing.T) {
	for branching, want := range map[int]int{2: 64, 3: 40, 4: 32, 7: 22, 8: 21, 9: 20, 65536: 4} {
		if got := finder.MaxLevel(branching); got != want {
			t.Errorf("MaxLevel(%d) = %d, want %d", branching, got, want)
		}
	}
	if last, err := finder.LastPosition(4, 32); err != nil || last != math.MaxUint64 {
		t.Errorf("the last position of level 32 is %d (%v)", last, err)
	}
}

func second[T any](_ T, err error) error { return err }

func third[T any](_ T, _ bool, err error) error { return err }

func TestOutOfRangeIsAnError(t *testing.T) {
	f := finderOf(must(hilbert.Model(2)))
	for name, err := range map[string]error{
		"negative level": second(f.Cell(-1, 0)),
		"deep level":     second(f.Cell(33, 0)),
		"position":       second(f.Cell(2, 16)),
		"facet":          third(f.Neighbor(finder.Cell{Level: 1}, 4)),
		"negative facet": third(f.Neighbor(finder.Cell{Level: 1}, -1)),
		"state":          third(f.Neighbor(finder.Cell{Level: 1, State: 4}, 0)),
		"child":          second(f.CellAtPath([]int{4})),
		"coordinate":     second(f.CellAt(32, []uint64{1 << 32, 0})),
		"dimension":      second(f.CellAt(2, []uint64{0})),
		"backwards":      second(f.Traverse(2, 5, 4)),
	} {
		if !errors.Is(err, finder.ErrRange) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := finderOf(must(sierpinski.Model(2))).Coordinates(1, 0, make([]uint64, 2)); !errors.Is(err, finder.ErrNoGrid) {
		t.Errorf("coordinates of a triangle: got %v", err)
	}
}

func TestNeighborNeedsNoState(t *testing.T) {
	f := finderOf(must(hilbert.Model(2)))
	// The thesis's example: cell 28 of level 3 has state R, and 35 lies to its right.
	if neighbor, ok, err := f.Neighbor(finder.Cell{Level: 3, Position: 28}, 1); neighbor.Position != 35 || !ok || err != nil {
		t.Errorf("got %v, %v, %v", neighbor, ok, err)
	}
}

func TestNilTablesAreExplained(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "proved sound") {
			t.Errorf("got %s", cause)
		}
	}()
	finder.New(nil)
}
