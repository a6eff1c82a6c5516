// Package checker decides whether a model is regular in the sense of Holzmüller
// (arXiv:1710.06384), and derives the tables for finding neighbours on it.
//
// All arithmetic is exact. [Pass] is a proof for every level, [Fail] comes with
// real cells that show it, and whatever has neither is [Unknown]. The argument
// is in docs/conditions.md.
package checker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// Verify decides the five conditions for m and derives all that follows from
// them. If ctx ends first, the report keeps what was proved until then and says
// why it stopped.
func Verify(ctx context.Context, m *model.Model, options ...Option) *Report {
	v := &verifier{ctx: ctx, model: m, progress: func(Progress) {}}
	for _, option := range options {
		option(v)
	}
	v.report = &Report{Model: m, Soundness: SoundnessUnknown}
	for _, c := range v.report.Conditions() {
		c.Status = Unknown
	}
	v.report.Stopped = v.run()
	v.report.conclude()
	return v.report
}

// An Option adjusts [Verify].
type Option func(*verifier)

// Progress says how far [Verify] has come.
type Progress struct {
	// Stage says in a few words what is being worked on.
	Stage string
	// Gluings is the number of different pairs of cells examined so far.
	Gluings int
}

// WithProgress has Verify call report now and then. It must return quickly.
func WithProgress(report func(Progress)) Option {
	return func(v *verifier) { v.progress = report }
}

// A verifier is one run of Verify.
type verifier struct {
	ctx      context.Context
	model    *model.Model
	progress func(Progress)
	report   *Report
	// ignoreSymmetry asks for the search over all pairs.
	ignoreSymmetry bool
}

func (v *verifier) run() error {
	if err := v.checkConditions(); err != nil {
		return err
	}
	v.progress(Progress{Stage: "state group and symmetry", Gluings: v.report.Gluings})
	var depthErr error
	var bounding sync.WaitGroup
	if proved := v.report.Tables; proved != nil {
		bounding.Go(func() { v.report.Depth, depthErr = depthBound(v.ctx, proved) })
	}
	err := v.checkGroup()
	bounding.Wait()
	if err = cmp.Or(err, depthErr); err != nil || v.report.closure == nil {
		return err
	}
	v.progress(Progress{Stage: "continuity", Gluings: v.report.Gluings})
	return v.report.closure.checkCurve()
}

// checkCurve decides what does not count for the verdict. A limit that it meets
// therefore leaves only its own question open.
func (g *geometry) checkCurve() error {
	r, ends := g.report, sync.OnceValue(g.findEnds)
	for i, check := range []func() (Condition, error){
		g.checkCovers, g.checkFaceConnected,
		func() (Condition, error) { return g.checkContinuous(ends()) },
		func() (Condition, error) { return g.checkClosed(ends()) },
	} {
		found, err := check()
		if g.ctx.Err() != nil {
			return context.Cause(g.ctx)
		} else if err != nil {
			found = Condition{Status: Unknown, Message: err.Error()}
		}
		*r.curveConditions()[i] = found
	}
	r.Repairable = g.looksRepairable()
	return nil
}

func (v *verifier) checkGroup() (err error) {
	v.report.Group, err = iso.StateGroup(v.ctx, len(v.model.States()), v.model.Branching(), v.model.ChildState)
	switch {
	case errors.Is(err, iso.ErrNoGroup):
		return nil
	case err != nil || v.report.Tables == nil:
		return err
	}
	return v.checkSymmetry()
}

func (v *verifier) checkConditions() error {
	r := v.report
	v.progress(Progress{Stage: "shapes of the cells"})
	survey, err := surveyTree(v.ctx, v.model)
	if err != nil {
		return err
	}
	r.survey = survey
	if r.P1, err = v.checkP1(survey); err != nil {
		return err
	}
	if r.P2, err = v.checkP2(survey); err != nil || r.P1.Status != Pass || r.P2.Status != Pass {
		return err
	}

	g, err := newGeometry(v, survey)
	if err != nil {
		return err
	}
	r.Facets = g.facetPoints()
	if r.R2, err = g.checkR2(); err != nil {
		return err
	}
	if err := g.arrange(); err != nil {
		return err
	}
	c, err := newClosure(g)
	if err != nil {
		return err
	}
	r.closure = c
	return c.decide()
}

func (v *verifier) checkSymmetry() error {
	facets, err := iso.Symmetries(v.ctx, v.report.Tables)
	if difference, ok := errors.AsType[*iso.Difference](err); ok {
		v.report.Symmetric = &Property{Message: difference.Message}
		return nil
	}
	if err != nil {
		return err
	}
	v.report.Symmetric, v.report.FacetIsomorphisms = &Property{Holds: true}, facets
	v.report.Tables = tables.WithSymmetries(v.report.Tables, facets)
	return nil
}

// ErrNotSound is wrapped by the error of [NewFinder] for a model whose tables are
// not proved sound.
var ErrNotSound = errors.New("the tables are not proved sound")

// NewFinder verifies m and returns the finder on its tables.
func NewFinder(ctx context.Context, m *model.Model) (*finder.Finder, error) {
	r := Verify(ctx, m)
	if r.Tables == nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", text.Safe(m.Name()), ErrNotSound), r.Stopped)
	}
	return finder.New(r.Tables), nil
}
