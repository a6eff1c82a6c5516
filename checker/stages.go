package checker

import (
	"cmp"
	"context"
	"errors"

	"github.com/sfccheck/sfccheck/checker/internal/conforming"
	"github.com/sfccheck/sfccheck/checker/internal/curve"
	"github.com/sfccheck/sfccheck/checker/internal/regularity"
	"github.com/sfccheck/sfccheck/checker/internal/repair"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// A verifier is the settings of one run of Verify.
type verifier struct {
	progress   func(Progress)
	conforming bool
}

// findings is what each stage has returned. One that was not reached is the zero value.
type findings struct {
	conditions regularity.Result
	depth      *DepthBound
	group      *iso.Group
	symmetry   symmetry
	curve      curve.Properties
	repairable bool
	conforming conforming.Result
}

// runStages runs the stages in order, until one is cut short.
func (v verifier) runStages(ctx context.Context, m *model.Model) (f findings, err error) {
	progress := func(stage string, gluings int) {
		if ctx.Err() == nil { // else Verify may have returned
			v.progress(Progress{stage, gluings})
		}
	}
	f.conditions, err = regularity.Decide(ctx, m, regularity.Options{Progress: progress})
	if err != nil {
		return f, err
	}
	closure, proved := f.conditions.Closure, f.conditions.Tables
	gluings := 0
	if closure != nil {
		gluings = closure.Gluings()
	}

	progress("state group and symmetry", gluings)
	var depthErr error
	var bounding parallel.Group
	if proved != nil {
		bounding.Go(func() { f.depth, depthErr = regularity.BoundDepth(ctx, proved) })
	}
	f.group, err = iso.StateGroup(ctx, len(m.States()), m.Branching(), m.ChildState)
	if errors.Is(err, iso.ErrNoGroup) {
		err = nil
	} else if err == nil && proved != nil {
		f.symmetry, err = findSymmetry(ctx, proved)
	}
	bounding.Wait()
	if err := cmp.Or(err, depthErr); err != nil || closure == nil {
		return f, err
	}

	progress("continuity", gluings)
	f.curve, err = curve.Decide(ctx, closure.Geometry, closure.Contacts)
	if err != nil {
		return f, err
	}
	f.repairable = repair.IsPossible(ctx, f.conditions)
	if v.conforming {
		progress("cells that touch", gluings)
		f.conforming, err = decideConforming(ctx, m, f)
	}
	return f, err
}

// A symmetry says whether a wrong state only permutes a cell's neighbours.
type symmetry struct {
	property *Property // nil without a state group
	facets   []iso.Permutation
	// tables are those to hand out, which know the facets' permutations if there are any.
	tables *tables.Tables
}

func findSymmetry(ctx context.Context, t *tables.Tables) (symmetry, error) {
	if tables.ParentStates(t) == nil {
		return symmetry{tables: t}, nil
	}
	facets, err := iso.Symmetries(ctx, t)
	if difference, ok := errors.AsType[*iso.Difference](err); ok {
		return symmetry{property: &Property{Message: difference.Message}, tables: t}, nil
	}
	if err != nil {
		return symmetry{}, err
	}
	return symmetry{&Property{Holds: true}, facets, tables.WithSymmetries(t, facets)}, nil
}
