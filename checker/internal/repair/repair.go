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

// ErrNoRepair is wrapped by the error where it is proved that no split can help.
var ErrNoRepair = errors.New("splitting states does not help")

// Split returns a model with the same cells that passes R1 and has sound tables. If
// the model of r does so already, the result is nil.
func Split(ctx context.Context, r regularity.Result, stopped error) (*model.Model, error) {
	if err := whyNoRepair(r, stopped); err != nil || r.R1.Status == finding.Pass {
		return nil, err
	}
	g := r.Closure.Geometry
	s, err := bestByOrientation(ctx, g)
	if err != nil && ctx.Err() == nil {
		s, err = splitByNeighborhood(ctx, g, geometry.ProofBudget)
		if err == nil {
			s, err = s.merged(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	return s.splitModel()
}

// bestByOrientation tries several reference cells, since some splits merge better.
func bestByOrientation(ctx context.Context, g *geometry.Geometry) (*splitting, error) {
	const mostReferences = 8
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
	return best, nil
}

// whyNoRepair wraps ErrNoRepair only for a fault that does not depend on the states.
func whyNoRepair(r regularity.Result, stopped error) error {
	switch {
	case r.P2.Status == finding.Fail:
		return fmt.Errorf("%w: P2 fails, which is a fault of the cells themselves: %s", ErrNoRepair, r.P2.Message)
	case r.R3.Status == finding.Fail:
		return fmt.Errorf("%w: R3 fails, which is a fault of the cells themselves: %s", ErrNoRepair, r.R3.Message)
	case r.Closure != nil && r.Closure.ParentsApart():
		return fmt.Errorf("%w: some cells are neighbours although their parents are not, and no tables can find those", ErrNoRepair)
	case r.P1.Status == finding.Fail:
		return errors.New("repair needs P1, so give each shape a state of its own first: " + r.P1.Message)
	case stopped != nil:
		return stopped
	case r.R1.Status == finding.Unknown:
		return errors.New("R1 is undecided: " + r.R1.Message)
	case r.R1.Status == finding.Pass && r.Conflict != nil:
		return errors.New("repair mends only R1, which holds, yet " + r.Conflict.Message)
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

// IsPossible is the quick part of Split: a split that ends passes R1. The error is
// the cause of ctx, if that ended before a split was found.
func IsPossible(ctx context.Context, r regularity.Result) (bool, error) {
	if r.R1.Status != finding.Fail || r.R3.Status != finding.Pass || r.Closure.ParentsApart() {
		return false, nil
	}
	budget := geometry.ProofBudget / 4
	if r.Soundness == finding.Sound {
		budget = geometry.WitnessBudget / 4
	}
	_, err := splitByOrientation(ctx, r.Closure.Geometry, 0, budget)
	if err != nil {
		_, err = splitByNeighborhood(ctx, r.Closure.Geometry, budget)
	}
	if err != nil {
		return false, context.Cause(ctx)
	}
	return true, nil
}
