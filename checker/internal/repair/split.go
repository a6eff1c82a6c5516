package repair

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// maxRepairedNumbers keeps a repaired model within the limit on a file's size.
const maxRepairedNumbers = 6 << 20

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
func splitByOrientation(ctx context.Context, g *geometry.Geometry, reference, budget int) (*splitting, error) {
	type oriented struct {
		state, referenceState int
		axes                  exact.Matrix
	}
	m := g.Model
	s := &splitting{model: m}
	var queue []oriented
	numbers, size := map[string]int{}, 0
	numberOf := func(o oriented) int {
		key := string(exact.AppendKey(geometry.AppendInts(nil, o.state, o.referenceState), o.axes...))
		if _, known := numbers[key]; !known {
			numbers[key] = len(queue)
			queue = append(queue, o)
			s.base = append(s.base, o.state)
		}
		return numbers[key]
	}

	numberOf(oriented{m.Root(), m.Root(), exact.Identity(m.Dimension()).Axes})
	for i := 0; i < len(queue); i++ {
		o, next := queue[i], make([]int, m.Branching())
		toReference, _ := exact.Inverse(g.States[o.referenceState].Children[reference].ToParent.Axes) // a frame is invertible
		seen := exact.Product(o.axes, toReference)
		for j, placed := range g.States[o.state].Children {
			axes := exact.Product(placed.ToParent.Axes, seen)
			next[j] = numberOf(oriented{m.ChildState(o.state, j), m.ChildState(o.referenceState, reference), axes})
			budget = budget - geometry.Effort(axes)
		}
		s.next = append(s.next, next)
		size = size + numbersIn(m.States()[o.state])
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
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

// splitModel returns the model with the new states.
func (s *splitting) splitModel() (*model.Model, error) {
	spec := s.model.Spec()
	names := make([]string, len(s.base))
	copies := map[int]int{}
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
	spec.Name = text.Clip(spec.Name, 200) + "-repaired"
	spec.Root = names[0]
	spec.States = states
	m, err := model.New(spec)
	if err != nil {
		return nil, fmt.Errorf("the repaired model is past a limit: %w", err)
	}
	return m, nil
}
