package cubes

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Rule describes a curve by its patterns. The first is the root's.
type Rule struct {
	Dimension, K int
	Patterns     []Pattern
}

// A Pattern is one way through the subcubes.
type Pattern struct {
	Name     string
	Children []Child
}

// A Child is a subcube that follows some Pattern, turned.
type Child struct {
	Cell    []int
	Pattern int
	Turn    Turn
	// Backwards reverses the order of all its descendants, and moves none.
	Backwards bool
}

// Corners returns the corners of a child in the unit cube, in the order that its
// turn gives them.
func (r Rule) Corners(child Child) exact.Matrix {
	corners := exact.Zeros(1<<r.Dimension, r.Dimension)
	for i, corner := range corners {
		for axis, x := range child.Turn.Apply(Digits(i, 2, r.Dimension), 2) {
			corner[axis] = exact.Frac(int64(child.Cell[axis]+x), int64(r.K))
		}
	}
	return corners
}

// A State is a pattern under a turn.
type State struct {
	Pattern   int
	Turn      Turn
	Backwards bool
	// Next and Cells hold each child's state and subcube.
	Next  []int
	Cells [][]int
}

// Expand returns each turn of each pattern that occurs, breadth first from the root.
func (r Rule) Expand() ([]State, error) { return r.ExpandFrom([]int{0}) }

// ExpandFrom is like Expand, for roots that have the given patterns.
func (r Rule) ExpandFrom(roots []int) ([]State, error) {
	var states []State
	numbers := map[string]int{}
	numberOf := func(pattern int, turn Turn, backwards bool) int {
		key := strconv.AppendBool(binary.AppendUvarint(nil, uint64(pattern)), backwards)
		key = binary.AppendUvarint(key, uint64(turn.Flips))
		for _, axis := range turn.Axes {
			key = append(key, byte(axis))
		}
		number, known := numbers[string(key)]
		if !known {
			number = len(states)
			numbers[string(key)] = number
			states = append(states, State{Pattern: pattern, Turn: turn, Backwards: backwards})
		}
		return number
	}

	const mostStates, mostChildren = 1 << 16, 1 << 22
	for _, pattern := range roots {
		numberOf(pattern, Turn{}.after(Turn{}, r.Dimension), false)
	}
	for s := 0; s < len(states); s++ {
		turn, backwards := states[s].Turn, states[s].Backwards
		children := r.Patterns[states[s].Pattern].Children
		if int64(len(states))*int64(len(children)) > mostChildren {
			return nil, fmt.Errorf("a global model with d=%d and k=%d would have more than %d children in all", r.Dimension, r.K, mostChildren)
		}
		if len(states) > mostStates {
			return nil, fmt.Errorf("a global model would have more than %d states", mostStates)
		}
		next := make([]int, len(children))
		cells := make([][]int, len(children))
		for j, child := range children {
			next[j] = numberOf(child.Pattern, turn.after(child.Turn, r.Dimension), backwards != child.Backwards)
			cells[j] = turn.Apply(child.Cell, r.K)
		}
		if backwards {
			slices.Reverse(next)
			slices.Reverse(cells)
		}
		states[s].Next, states[s].Cells = next, cells
	}
	return states, nil
}
