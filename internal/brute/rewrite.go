package brute

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// InChildrenForm returns the same cells with every state given by Children, after
// an affine map.
func InChildrenForm(m *model.Model, moved exact.Affine) *model.Model {
	return rewrite(m, func(state *model.State, own exact.Matrix, children []exact.Matrix) {
		state.Points = moved.ApplyAll(own)
		for _, child := range children {
			state.Children = append(state.Children, moved.ApplyAll(child))
		}
	})
}

// InMatrixForm is like InChildrenForm for Matrices. The cells must be solid.
func InMatrixForm(m *model.Model, moved exact.Affine) *model.Model {
	return rewrite(m, func(state *model.State, own exact.Matrix, children []exact.Matrix) {
		if state.Name == m.Spec().Root {
			state.Points = moved.ApplyAll(own)
		}
		basis := exact.Reduce(exact.Transpose(lift(own)))
		toWeights, _ := exact.Inverse(lift(exact.Pick(own, basis)))
		for _, child := range children {
			matrix := exact.Zeros(len(own), len(child))
			for i, weights := range exact.Transpose(exact.Product(lift(child), toWeights)) {
				matrix[basis[i]] = weights
			}
			state.Matrices = append(state.Matrices, matrix)
		}
	})
}

func rewrite(m *model.Model, fill func(state *model.State, own exact.Matrix, children []exact.Matrix)) *model.Model {
	spec := model.Spec{Name: m.Name(), Root: m.Spec().Root}
	for s, old := range m.States() {
		var children []exact.Matrix
		for j := range m.Branching() {
			children = append(children, m.Child(model.Cell{State: s, Points: m.Points(s)}, j).Points)
		}
		state := model.State{Name: old.Name, Next: old.Next}
		fill(&state, m.Points(s), children)
		spec.States = append(spec.States, state)
	}
	return Must(model.New(spec))
}

// Skew returns an affine map with no special angles or lengths.
func Skew(dimension int) exact.Affine {
	skew := exact.Identity(dimension)
	for i, axis := range skew.Axes {
		skew.Origin[i] = exact.Frac(int64(i)-2, 3)
		for k := range i + 1 {
			axis[k] = exact.Frac(int64(2*i+3*k+3), int64(k+2))
		}
	}
	slices.Reverse(skew.Axes)
	return skew
}

// Renamed returns the model with its states renamed and listed in reverse.
func Renamed(m *model.Model) *model.Model {
	spec := withSuffix(m, "′")
	slices.Reverse(spec.States)
	return Must(model.New(spec))
}

// Hostile is text that would be code in HTML, XML, TeX, C, Go or Rust.
const Hostile = "</script>*/\\input{x}\n#error ??/\r\"<b>&%\u202e\\"

// WithHostileNames returns the model with [Hostile] in its name and its states'.
func WithHostileNames(m *model.Model) *model.Model {
	spec := withSuffix(m, Hostile)
	spec.Name = Hostile
	return Must(model.New(spec))
}

func withSuffix(m *model.Model, suffix string) model.Spec {
	spec := m.Spec()
	spec.Root += suffix
	spec.States = slices.Clone(spec.States)
	for s := range spec.States {
		state := &spec.States[s]
		state.Name += suffix
		state.Next = slices.Clone(state.Next)
		for j := range state.Next {
			state.Next[j] += suffix
		}
	}
	return spec
}

// Local returns the model of a rule in which the order of the points carries the turns.
func Local(r cubes.Rule) *model.Model {
	states := make([]model.State, len(r.Patterns))
	for p, pattern := range r.Patterns {
		states[p] = model.State{Name: fmt.Sprint("P", p), Points: model.Cube(r.Dimension)}
		for _, child := range pattern.Children {
			states[p].Next = append(states[p].Next, fmt.Sprint("P", child.Pattern))
			states[p].Children = append(states[p].Children, r.Corners(child))
		}
	}
	return Must(model.New(model.Spec{Name: "local", Root: "P0", States: states}))
}

// Global returns the grid model of a rule. It is found from the cells' points, and
// so does not depend on how package cubes composes turns.
func Global(r cubes.Rule) *model.Model {
	grid, ok := Local(r).AsGrid()
	if !ok {
		panic("the rule describes no grid")
	}
	return grid
}
