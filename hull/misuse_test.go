package hull_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/model"
)

func TestCallersCannotChangeAPolytope(t *testing.T) {
	points, images := model.Cube(2), model.Cube(2)
	square, err := hull.New(t.Context(), points)
	if err != nil {
		t.Fatal(err)
	}
	moved, err := square.Moved(images)
	if err != nil {
		t.Fatal(err)
	}
	describe := func(p *hull.Polytope) string {
		return fmt.Sprint(p.Points(), p.Facets(), p.Vertices(), p.Contains(model.Pt(2, 2)))
	}
	want := describe(square)
	clear(points[3])
	clear(images[3])
	for _, p := range []*hull.Polytope{square, moved} {
		clear(p.Points()[1])
		clear(p.Vertices())
		for _, f := range p.Facets() {
			clear(f.Normal)
			clear(f.Points)
		}
		clear(p.Facets())
		if got := describe(p); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMissingArgumentsAreNamed(t *testing.T) {
	var none *hull.Polytope
	var noContext context.Context
	zero := new(hull.Polytope)
	square, _ := hull.New(t.Context(), model.Cube(2))
	testenv.WantErrors(t, map[string]func() error{
		"the argument ctx is nil":                          func() error { return testenv.ErrorOf(hull.New(noContext, model.Cube(2))) },
		"needs a point":                                    func() error { return testenv.ErrorOf(hull.New(t.Context(), nil)) },
		"Moved nil: the Polytope is nil or a zero value":   func() error { return testenv.ErrorOf(none.Moved(nil)) },
		"first nil: the Polytope is nil or a zero value":   func() error { return testenv.ErrorOf(hull.IntersectionDimension(t.Context(), none, square)) },
		"second zero: the Polytope is nil or a zero value": func() error { return testenv.ErrorOf(hull.IntersectionDimension(t.Context(), square, zero)) },
	})
	testenv.WantPanics(t, map[string]func(){
		"Points nil: the Polytope is nil or a zero value":     func() { none.Points() },
		"Facets nil: the Polytope is nil or a zero value":     func() { none.Facets() },
		"Vertices zero: the Polytope is nil or a zero value":  func() { zero.Vertices() },
		"Dimension zero: the Polytope is nil or a zero value": func() { zero.Dimension() },
		"Contains zero: the Polytope is nil or a zero value":  func() { zero.Contains(nil) },
		"2 coordinates, and the normal 0":                     func() { hull.Halfspace{}.Side(model.Pt(1, 1)) },
	})
}
