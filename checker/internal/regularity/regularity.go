// Package regularity decides the five conditions of arXiv:1710.06384, each in the file
// of its name, and whether the tables N, F^p and Ω are sound.
package regularity

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/checker/internal/joins"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/model"
)

// Options adjusts [Decide].
type Options struct {
	// Progress, if set, is told what is being worked on.
	Progress func(stage string, gluings int)
	// Interim, if set, is given the result so far before each long step. It has no Closure.
	Interim func(Result)
	// IgnoreSymmetry asks for the search over all pairs.
	IgnoreSymmetry bool
	// mostListed, if set, is the most gluings of a symmetric grid that are listed one by one.
	mostListed int
}

// A Result is all that was decided. What was not reached is the zero value.
type Result struct {
	P1, P2, R1, R2, R3 finding.Condition
	// Facets lists, for each state, the points on each facet.
	Facets     [][][]int
	Soundness  finding.Soundness
	Conflict   *finding.Property
	Palindrome *finding.Property
	// Tables is set exactly if they are sound.
	Tables *tables.Tables
	// Representation yields a shallowest pair for each two states and facet that were found.
	Representation iter.Seq[Pair]

	// These are what later stages build on. Closure needs P1 and P2.
	Classes *geometry.ShapeClasses
	Closure *Closure
}

// Decide decides the conditions. With an error, which is a limit or the cause of ctx,
// the result keeps what was proved or refuted until then.
func Decide(ctx context.Context, m *model.Model, options Options) (r Result, err error) {
	if options.Progress == nil {
		options.Progress = func(string, int) {}
	}
	if options.Interim == nil {
		options.Interim = func(Result) {}
	}
	options.Progress("shapes of the cells", 0)
	r.Classes, err = geometry.FindShapeClasses(ctx, m)
	if err != nil {
		return r, err
	}
	r.P1, err = decideP1(ctx, m, r.Classes)
	if err != nil {
		return r, err
	}
	options.Interim(r)
	r.P2, err = decideP2(ctx, m, r.Classes)
	if err != nil || r.P1.Status != finding.Pass || r.P2.Status != finding.Pass {
		return r, err
	}

	options.Interim(r)
	solids, err := geometry.FindSolids(ctx, r.Classes)
	if err != nil {
		return r, err
	}
	r.Facets = facetPoints(r.Classes, solids)
	sticksOut, err := findSticksOut(ctx, r.Classes, solids)
	if err != nil {
		return r, err
	}
	r.R2, err = decideR2(ctx, m, r.Classes, solids, sticksOut)
	if err != nil {
		return r, err
	}

	options.Interim(r)
	g, err := geometry.New(ctx, r.Classes, solids, sticksOut)
	if err != nil {
		return r, err
	}
	r.Closure, err = newClosure(g, options)
	if err != nil {
		return r, err
	}
	stopped := r.Closure.search(ctx)
	across := acrossJoins{Condition: finding.Condition{Status: finding.Unknown}}
	if stopped == nil {
		across, stopped = decideJoins(ctx, g)
	}
	// What is left only reads the pairs that were found, and is quick beside the search.
	// It is not cut short, so that five passes always come with their tables.
	r, err = withPairs(context.WithoutCancel(ctx), r, r.Closure, across)
	r.Representation = r.Closure.representation(r.Tables)
	return r, cmp.Or(err, stopped)
}

// acrossJoins is R3 between roots. The forest is set if that took a search, and it passes.
type acrossJoins struct {
	finding.Condition
	forest *tables.Forest
}

func decideJoins(ctx context.Context, g *geometry.Geometry) (across acrossJoins, err error) {
	if _, isGrid := g.Model.Grid(); isGrid || g.Mesh == nil { // the cubes of two grids always match
		return acrossJoins{Condition: finding.Condition{Status: finding.Pass}}, nil
	}
	across.Condition, across.forest, err = joins.Decide(ctx, g)
	return across, err
}

// withPairs adds to a result what the pairs of a closure decide.
func withPairs(ctx context.Context, r Result, c *Closure, across acrossJoins) (_ Result, err error) {
	r.R1, err = decideR1(ctx, c)
	if err != nil {
		return r, err
	}
	r.R3, err = decideR3(ctx, c)
	if err != nil {
		return r, err
	}
	if r.R3.Status == finding.Pass || r.R3.Status != finding.Fail && across.Status == finding.Fail {
		r.R3 = across.Condition
	}
	r.Conflict, err = explainConflict(ctx, c)
	if err != nil {
		return r, err
	}
	if r.Conflict != nil {
		r.Soundness = finding.Unsound
	}
	if r.R3.Status != finding.Pass {
		return r, nil
	}
	r.Palindrome, err = refutePalindrome(ctx, c)
	if err != nil || r.Conflict != nil {
		return r, err
	}
	r.Tables, err = c.soundness.tables(ctx, r.Palindrome == nil)
	if err != nil {
		return r, err
	}
	if g := c.Geometry; g.Mesh != nil && across.forest == nil {
		across.forest = tables.GridForest(r.Tables, g.Mesh, geometry.RootStates(g.Model))
	}
	r.Tables = tables.WithForest(r.Tables, across.forest)
	r.Soundness = finding.Sound
	r.Palindrome = cmp.Or(r.Palindrome, &finding.Property{Holds: true})
	return r, nil
}

// facetPoints returns lists for the report, which share nothing with the geometry.
func facetPoints(classes *geometry.ShapeClasses, solids geometry.Solids) [][][]int {
	shared := map[*geometry.Form][][]int{}
	for form, solid := range solids {
		shared[form] = make([][]int, len(solid.Facets))
		for f, facet := range solid.Facets {
			shared[form][f] = slices.Clip(slices.Clone(facet.Points))
		}
	}
	all := make([][][]int, len(classes.First))
	for state, class := range classes.First {
		all[state] = shared[class.Form]
	}
	return all
}
