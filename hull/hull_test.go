package hull

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
)

// latticePoints draws from so few places that repeats and ties are the rule.
func latticePoints(t *rapid.T, dimension, most int) []Point {
	points := make([]Point, rapid.IntRange(1, most).Draw(t, "count"))
	for i := range points {
		points[i] = exact.Ints(rapid.SliceOfN(rapid.IntRange(0, 2), dimension, dimension).Draw(t, "point")...)
	}
	return points
}

func mustHull(t rapid.TB, points []Point) *Polytope {
	p, err := New(context.Background(), points)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestFacetsAgreeWithTryingAllSubsets(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		d := rapid.IntRange(1, 4).Draw(t, "dimension")
		points := latticePoints(t, d, 10)
		p := mustHull(t, points)
		var got [][]int
		for _, f := range p.Facets() {
			got = append(got, f.Points)
			for i, x := range points {
				if side := f.Side(x); side > 0 || (side == 0) != slices.Contains(f.Points, i) {
					t.Fatalf("point %d is on side %d of facet %v", i, side, f)
				}
			}
		}
		if want := brute.Facets(points); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("facets of %v are %v, want %v", points, got, want)
		}
		for i, x := range points {
			others := slices.DeleteFunc(slices.Clone(points), func(y Point) bool { return exact.Equal(x, y) })
			first := slices.IndexFunc(points, func(y Point) bool { return exact.Equal(x, y) }) == i
			want := first && (len(others) == 0 || !brute.Contains(others, x))
			if slices.Contains(p.Vertices(), i) != want {
				t.Fatalf("vertices of %v are %v", points, p.Vertices())
			}
		}
		if x := latticePoints(t, d, 1)[0]; p.Contains(x) != brute.Contains(points, x) {
			t.Fatalf("hull of %v contains %v: got %v", points, x, p.Contains(x))
		}
	})
}

func TestIntersectionDimensionAgreesWithListingCorners(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		d := rapid.IntRange(1, 3).Draw(t, "dimension")
		a, b := latticePoints(t, d, 7), latticePoints(t, d, 7)
		got, err := IntersectionDimension(t.Context(), mustHull(t, a), mustHull(t, b))
		if want := brute.Dimension(brute.Intersection(a, b)); err != nil || got != want {
			t.Fatalf("%v and %v meet in dimension %d (%v), want %d", a, b, got, err, want)
		}
	})
}

// cube returns the unit cube, moved by 1 along its first shifted axes.
func cube(d, shifted int) []Point {
	points := exact.Zeros(1<<d, d)
	for i, p := range points {
		for axis := range p {
			p[axis] = exact.Int(int64(i>>axis&1 + min(1, max(0, shifted-axis))))
		}
	}
	return points
}

func TestHighDimensions(t *testing.T) {
	simplex := append(exact.Identity(16).Axes, make(Point, 16))
	if got := len(mustHull(t, simplex).Facets()); got != 17 {
		t.Errorf("the 16-simplex has %d facets", got)
	}
	unit := mustHull(t, cube(8, 0))
	if len(unit.Facets()) != 16 || len(unit.Facets()[0].Points) != 128 || len(unit.Vertices()) != 256 {
		t.Errorf("the 8-cube has %d facets and %d vertices", len(unit.Facets()), len(unit.Vertices()))
	}
	for shifted := range 9 {
		moved, err := unit.Moved(cube(8, shifted))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := IntersectionDimension(t.Context(), unit, moved); err != nil || got != 8-shifted {
			t.Errorf("cubes shifted along %d axes meet in dimension %d (%v)", shifted, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	if _, err := New(t.Context(), nil); err == nil {
		t.Error("no points were accepted")
	}
	if _, err := New(t.Context(), []Point{exact.Ints(0, 0), exact.Ints(1)}); err == nil {
		t.Error("ragged points were accepted")
	}
	kite := append(cube(2, 0)[:3], exact.Ints(2, 2))
	if _, err := mustHull(t, cube(2, 0)).Moved(kite); err == nil {
		t.Error("a square was moved onto a kite")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, cube(4, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, got %v", err)
	}
}
