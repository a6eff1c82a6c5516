package repair

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// maxRepairedNumbers keeps a repaired model within the limit on a file's size.
const maxRepairedNumbers = 6 << 20

// A splitting is new states for a model.
type splitting struct {
	model *model.Model
	roots []int   // the new state of each
	base  []int   // by new state, the old one
	next  [][]int // by new state and child
}

// A newState is what a split tells cells apart by.
type newState interface {
	oldState() int
	key() string
}

var errBudget = errors.New("no split was found within the budget; a larger one may exist")

// explore numbers the new states that occur below the roots', breadth first.
func explore[State newState](ctx context.Context, m *model.Model, rootOf func(state int) State, childrenOf func(State) ([]State, error)) (*splitting, error) {
	const mostStates = 1 << 16
	s := &splitting{model: m}
	var queue []State
	numbers, size := map[string]int{}, 0
	numberOf := func(state State) int {
		key := state.key()
		if _, known := numbers[key]; !known {
			numbers[key] = len(queue)
			queue = append(queue, state)
		}
		return numbers[key]
	}
	for root := range m.Roots() {
		s.roots = append(s.roots, numberOf(rootOf(m.RootState(root))))
	}
	for i := 0; i < len(queue); i++ {
		children, err := childrenOf(queue[i])
		if err != nil {
			return nil, err
		}
		next := make([]int, len(children))
		for j, child := range children {
			next[j] = numberOf(child)
		}
		s.base = append(s.base, queue[i].oldState())
		s.next = append(s.next, next)
		size += numbersIn(m.States()[queue[i].oldState()])
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case len(queue) > mostStates:
			return nil, errBudget
		case size > maxRepairedNumbers:
			return nil, fmt.Errorf("the repaired model would hold more than the limit of %s", text.Count(maxRepairedNumbers, "number"))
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
	taken := map[string]bool{}
	for i, base := range s.base {
		names[i] = fmt.Sprintf("%s_%d", text.Clip(spec.States[base].Name, 200), copies[base])
		if taken[names[i]] { // two names were clipped alike
			names[i] = fmt.Sprintf("%s.%d", names[i], i)
		}
		taken[names[i]] = true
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
	if spec.Roots == nil {
		spec.Root = names[s.roots[0]]
	}
	for root := range spec.Roots {
		spec.Roots[root].State = names[s.roots[root]]
	}
	spec.States = states
	m, err := model.New(spec)
	if err != nil {
		return nil, fmt.Errorf("the repaired model is past a limit: %w", err)
	}
	return m, nil
}
