package checker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// ErrNoRepair is wrapped by the error of [Repair] where splitting states by their
// orientation does not help.
var ErrNoRepair = errors.New("splitting states does not help")

// maxRepairedNumbers keeps a repaired model within the limit on a file's size.
const maxRepairedNumbers = 6 << 20

// Repair splits the states of a model that fails R1 by their orientation, and merges
// again as many as R1 allows. The model of the report that it returns has the same
// cells, point for point, passes R1 and has sound tables. A model that does so
// already is returned as it is.
func Repair(ctx context.Context, r *Report) (*Report, error) {
	if err := whyNoRepair(r); err != nil || r.R1.Status == Pass {
		return r, err
	}
	// Each choice of the reference cells gives a split, and some merge better.
	const mostReferences = 8
	g := r.closure.fork(ctx)
	var best *splitting
	for reference := range min(mostReferences, r.Model.Branching()) {
		s, err := g.splitByOrientation(reference, proofBudget/4)
		if err == nil {
			s, err = s.merged(ctx)
		}
		if err != nil && (best == nil || ctx.Err() != nil) {
			return nil, err
		} else if err == nil && (best == nil || len(s.base) < len(best.base)) {
			best = s
		}
		if len(best.base) > mostReferences*mostReferences {
			break // another try would take long
		}
	}
	return best.verified(ctx)
}

func whyNoRepair(r *Report) error {
	for _, c := range []struct {
		name string
		Condition
	}{{"P2", r.P2}, {"P1", r.P1}, {"R3", r.R3}} {
		if c.Status == Fail {
			return fmt.Errorf("%w: %s fails, which is a fault of the cells themselves: %s", ErrNoRepair, c.name, c.Message)
		}
	}
	switch {
	case r.Stopped != nil:
		return r.Stopped
	case r.R1.Status == Unknown:
		return errors.New("R1 is undecided: " + r.R1.Message)
	case r.R1.Status == Pass && r.Conflict != nil:
		return fmt.Errorf("%w: R1 holds already, but %s", ErrNoRepair, r.Conflict.Message)
	}
	return nil
}

// looksRepairable is the quick part of Repair: a split that ends passes R1.
func (g *geometry) looksRepairable() bool {
	r, budget := g.report, witnessBudget/4
	if r.R1.Status != Fail || r.R3.Status != Pass || r.closure.cousinsApart {
		return false
	}
	if r.Soundness != Sound {
		budget = proofBudget / 4
	}
	_, err := g.splitByOrientation(0, budget)
	return err == nil
}

// A splitting is new states for a model. State 0 is the root.
type splitting struct {
	model *model.Model
	base  []int   // by new state, the old one
	next  [][]int // by new state and child
}

// splitByOrientation gives a state to each way that a cell lies, as seen from the
// reference cell of its level: the one reached by always taking the same child.
// Two such states fix the linear map between their cells, and a shared facet then
// fixes the rest, so R1 holds.
func (g *geometry) splitByOrientation(reference, budget int) (*splitting, error) {
	type oriented struct {
		state, referenceState int
		axes                  exact.Matrix
	}
	m := g.model
	s := &splitting{model: m}
	var queue []oriented
	numbers, size := map[string]int{}, 0
	numberOf := func(o oriented) int {
		key := string(exact.AppendKey(appendInts(nil, o.state, o.referenceState), o.axes...))
		if _, known := numbers[key]; !known {
			numbers[key], queue, s.base = len(queue), append(queue, o), append(s.base, o.state)
		}
		return numbers[key]
	}

	numberOf(oriented{m.Root(), m.Root(), g.axes})
	for i := 0; i < len(queue); i++ {
		o, next := queue[i], make([]int, m.Branching())
		toReference, _ := exact.Inverse(g.states[o.referenceState].children[reference].toParent.Axes) // a frame is invertible
		seen := exact.Product(o.axes, toReference)
		for j, placed := range g.states[o.state].children {
			axes := exact.Product(placed.toParent.Axes, seen)
			next[j], budget = numberOf(oriented{m.ChildState(o.state, j), m.ChildState(o.referenceState, reference), axes}), budget-effort(axes)
		}
		switch s.next, size = append(s.next, next), size+numbersIn(m.States()[o.state]); {
		case g.ctx.Err() != nil:
			return nil, context.Cause(g.ctx)
		case size > maxRepairedNumbers:
			return nil, fmt.Errorf("the repaired model would hold more than the limit of %s", text.Count(maxRepairedNumbers, "number"))
		case budget < 0 || len(queue) > 1<<12:
			return nil, fmt.Errorf("%w: cells do not merely differ by a few turns. They lie in ever new shapes, sizes or orientations, "+
				"and the search stopped at %s of them", ErrNoRepair, text.Grouped(len(queue)))
		}
	}
	return s, nil
}

// numbersIn counts the numbers that describe a state's children.
func numbersIn(state model.State) (count int) {
	for _, m := range slices.Concat(state.Children, state.Matrices) {
		count += len(m) * len(m[0])
	}
	return count + len(state.Cells)
}

// verified returns the report on the split model, if that is a repair.
func (s *splitting) verified(ctx context.Context, options ...Option) (*Report, error) {
	spec, names, copies := s.model.Spec(), make([]string, len(s.base)), map[int]int{}
	for i, base := range s.base {
		names[i] = fmt.Sprintf("%s_%d", text.Clip(spec.States[base].Name, 200), copies[base])
		if slices.Contains(names[:i], names[i]) { // two names were clipped alike
			names[i] = fmt.Sprintf("%s.%d", names[i], i)
		}
		copies[base]++
	}
	states := make([]model.State, len(s.base))
	for i, base := range s.base {
		states[i] = spec.States[base]
		states[i].Name, states[i].Next = names[i], nil
		for _, next := range s.next[i] {
			states[i].Next = append(states[i].Next, names[next])
		}
	}
	spec.Name, spec.Root, spec.States = text.Clip(spec.Name, 200)+"-repaired", names[0], states
	m, err := model.New(spec)
	if err != nil {
		return nil, fmt.Errorf("the repaired model is past a limit: %w", err)
	}

	switch r := Verify(ctx, m, options...); {
	case r.Stopped != nil:
		return nil, r.Stopped
	case r.R1.Status == Pass && r.Soundness == Sound:
		return r, nil
	default:
		return nil, cmp.Or(whyNoRepair(r), errors.New("the split model could not be verified"))
	}
}
