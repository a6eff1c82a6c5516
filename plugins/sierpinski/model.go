// Package sierpinski is the Sierpinski curve, which bisects simplices, in any
// dimension.
//
// It is palindromic and its tables are sound, although from three dimensions on
// its model fails R1.
package sierpinski

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// The range of dimensions.
const (
	MinDimension = 2
	MaxDimension = 16
)

// Model returns the local model, with one state.
func Model(dimension int) (*model.Model, error) {
	if dimension < MinDimension || dimension > MaxDimension {
		return nil, fmt.Errorf("the dimension must be from %d to %d, not %d", MinDimension, MaxDimension, dimension)
	}
	root := simplex(dimension)
	return model.New(model.Spec{
		Name: fmt.Sprintf("sierpinski-%dd", dimension), Root: "G",
		States: []model.State{{Name: "G", Points: root, Next: []string{"G", "G"}, Children: bisect(root)}},
	})
}

// GlobalModel returns the model in two dimensions with eight states, each named
// for the compass direction in which its right angle points.
func GlobalModel() (*model.Model, error) {
	spec := model.Spec{Name: "sierpinski-2d-global", Root: direction(simplex(2))}
	for queue := [][]model.Point{simplex(2)}; len(queue) > 0; queue = queue[1:] {
		state := model.State{Name: direction(queue[0]), Points: queue[0], Children: bisect(queue[0])}
		if slices.ContainsFunc(spec.States, func(s model.State) bool { return s.Name == state.Name }) {
			continue
		}
		for _, child := range state.Children {
			state.Next = append(state.Next, direction(child))
			queue = append(queue, child)
		}
		spec.States = append(spec.States, state)
	}
	return model.New(spec)
}

// simplex returns e₁, …, e_d and 0.
func simplex(d int) []model.Point { return append(exact.Identity(d).Axes, make(model.Point, d)) }

// bisect cuts the edge from point 0 to point 1.
func bisect(p []model.Point) [][]model.Point {
	middle := []model.Point{exact.Mean(p[:2])}
	return [][]model.Point{
		slices.Concat([]model.Point{p[0], p[2]}, p[3:], middle),
		slices.Concat([]model.Point{p[2], p[1]}, p[3:], middle),
	}
}

func direction(triangle []model.Point) string {
	toward := exact.Sub(triangle[2], exact.Mean(triangle[:2]))
	return []string{"S", "", "N"}[toward[1].Sign()+1] + []string{"W", "", "E"}[toward[0].Sign()+1]
}
