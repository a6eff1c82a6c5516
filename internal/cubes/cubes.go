// Package cubes builds the models of curves whose cells are cubes, from a rule
// that says where each child lies and how it is turned.
package cubes

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A Turn is a symmetry of the cube. The zero value is the identity.
type Turn struct {
	// Axes, unless nil, holds the axis that each axis goes to.
	Axes []int
	// Flips has a bit set for each axis that is mirrored afterwards.
	Flips uint
}

// Apply returns where t takes a cell of a grid with k cells to a side.
func (t Turn) Apply(cell []int, k int) []int {
	image := make([]int, len(cell))
	for axis, x := range cell {
		to := t.axis(axis)
		if image[to] = x; t.Flips>>to&1 == 1 {
			image[to] = k - 1 - x
		}
	}
	return image
}

func (t Turn) axis(from int) int {
	if t.Axes == nil {
		return from
	}
	return t.Axes[from]
}

// after returns the turn that applies inner and then t.
func (t Turn) after(inner Turn, dimension int) Turn {
	both := Turn{Axes: make([]int, dimension), Flips: t.Flips}
	for axis := range dimension {
		both.Axes[axis] = t.axis(inner.axis(axis))
		both.Flips ^= inner.Flips >> axis & 1 << t.axis(axis)
	}
	return both
}

// Digits returns the d digits of n in base k, the lowest first.
func Digits(n, k, d int) []int {
	digits := make([]int, d)
	for i := range digits {
		digits[i], n = n%k, n/k
	}
	return digits
}

// Subcubes returns k^d, or an error if a model cannot have that many children.
func Subcubes(d, k int) (int, error) {
	const most = 1 << 16
	count := 1
	for range d {
		if k > most/count {
			return 0, fmt.Errorf("k^d must be at most %d, and %d^%d is more", most, k, d)
		}
		count *= k
	}
	return count, nil
}

// A Rule describes a curve by its patterns. The first is the root's.
type Rule struct {
	Grid     model.Grid
	Patterns []Pattern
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
}

// Local returns the model with a state per pattern, in which the order of each
// child's points carries its turn.
func (r Rule) Local(name string) (*model.Model, error) {
	d, k := r.Grid.Dimension, r.Grid.K
	const mostNumbers = 1 << 24
	if len(r.Patterns)*len(r.Patterns[0].Children)*d<<d > mostNumbers {
		return nil, fmt.Errorf("a local model with d=%d and k=%d would hold more than %d numbers", d, k, mostNumbers)
	}
	spec := model.Spec{Name: name, Root: r.Patterns[0].Name}
	for _, pattern := range r.Patterns {
		state := model.State{Name: pattern.Name, Points: model.Cube(d)}
		for _, child := range pattern.Children {
			points := exact.Zeros(1<<d, d)
			for i, p := range points {
				for axis, x := range child.Turn.Apply(Digits(i, 2, d), 2) {
					p[axis] = model.Frac(int64(child.Cell[axis]+x), int64(k))
				}
			}
			state.Next, state.Children = append(state.Next, r.Patterns[child.Pattern].Name), append(state.Children, points)
		}
		spec.States = append(spec.States, state)
	}
	return model.New(spec)
}

// Global returns the grid model with a state for each turn of each pattern that
// occurs, breadth first. States past the given names are called S0, S1, ….
func (r Rule) Global(name string, stateNames ...string) (*model.Model, error) {
	type turned struct {
		pattern int
		turn    Turn
	}
	var queue []turned
	names := map[string]string{}
	nameOf := func(t turned) string {
		key := []byte{byte(t.pattern), byte(t.turn.Flips), byte(t.turn.Flips >> 8)}
		for _, axis := range t.turn.Axes {
			key = append(key, byte(axis))
		}
		if names[string(key)] == "" {
			names[string(key)] = fmt.Sprint("S", len(queue))
			if len(queue) < len(stateNames) {
				names[string(key)] = stateNames[len(queue)]
			}
			queue = append(queue, t)
		}
		return names[string(key)]
	}

	const mostChildren = 1 << 22
	d := r.Grid.Dimension
	spec := model.Spec{Name: name, Grid: &r.Grid, Root: nameOf(turned{0, Turn{}.after(Turn{}, d)})}
	for i := 0; i < len(queue); i++ {
		t, state := queue[i], model.State{Name: nameOf(queue[i])}
		children := r.Patterns[t.pattern].Children
		if len(queue)*len(children) > mostChildren {
			return nil, fmt.Errorf("a global model with d=%d and k=%d would have more than %d children in all", d, r.Grid.K, mostChildren)
		}
		state.Next, state.Cells = slices.Grow(state.Next, len(children)), slices.Grow(state.Cells, len(children))
		for _, child := range children {
			state.Next = append(state.Next, nameOf(turned{child.Pattern, t.turn.after(child.Turn, d)}))
			state.Cells = append(state.Cells, t.turn.Apply(child.Cell, r.Grid.K))
		}
		spec.States = append(spec.States, state)
	}
	return model.New(spec)
}
