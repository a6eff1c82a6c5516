// Package repair splits the states of a model that fails R1, so that it passes.
package repair

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/checker/internal/regularity"
	"github.com/sfccheck/sfccheck/model"
)

// ErrNoRepair is wrapped by the error where splitting states does not help.
var ErrNoRepair = errors.New("splitting states does not help")

// Split returns a model with the same cells that passes R1 and has sound tables. If
// the model of r does so already, the result is nil.
func Split(ctx context.Context, r regularity.Result, stopped error) (*model.Model, error) {
	if err := whyNoRepair(r, stopped); err != nil || r.R1.Status == finding.Pass {
		return nil, err
	}
	// Each choice of the reference cells gives a split, and some merge better.
	const mostReferences = 8
	g := r.Closure.Geometry
	var best *splitting
	for reference := range min(mostReferences, g.Model.Branching()) {
		s, err := splitByOrientation(ctx, g, reference, geometry.ProofBudget/4)
		if err == nil {
			s, err = s.merged(ctx)
		}
		if err != nil && (best == nil || ctx.Err() != nil) {
			return nil, err
		}
		if err == nil && (best == nil || len(s.base) < len(best.base)) {
			best = s
		}
		if len(best.base) > mostReferences*mostReferences {
			break // another try would take long
		}
	}
	return best.splitModel()
}

func whyNoRepair(r regularity.Result, stopped error) error {
	for _, c := range []struct {
		name string
		finding.Condition
	}{{"P2", r.P2}, {"P1", r.P1}, {"R3", r.R3}} {
		if c.Status == finding.Fail {
			return fmt.Errorf("%w: %s fails, which is a fault of the cells themselves: %s", ErrNoRepair, c.name, c.Message)
		}
	}
	switch {
	case stopped != nil:
		return stopped
	case r.R1.Status == finding.Unknown:
		return errors.New("R1 is undecided: " + r.R1.Message)
	case r.R1.Status == finding.Pass && r.Conflict != nil:
		return fmt.Errorf("%w: R1 holds already, but %s", ErrNoRepair, r.Conflict.Message)
	}
	return nil
}

// Confirm returns an error unless r is the result for a model that has been repaired.
func Confirm(r regularity.Result, stopped error) error {
	if stopped == nil && r.R1.Status == finding.Pass && r.Soundness == finding.Sound {
		return nil
	}
	return cmp.Or(stopped, whyNoRepair(r, nil), errors.New("the split model could not be verified"))
}

// IsPossible is the quick part of Split: a split that ends passes R1.
func IsPossible(ctx context.Context, r regularity.Result) bool {
	if r.R1.Status != finding.Fail || r.R3.Status != finding.Pass || r.Closure.ParentsApart() {
		return false
	}
	budget := geometry.ProofBudget / 4
	if r.Soundness == finding.Sound {
		budget = geometry.WitnessBudget / 4
	}
	_, err := splitByOrientation(ctx, r.Closure.Geometry, 0, budget)
	return err == nil
}
