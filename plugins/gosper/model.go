// Package gosper is the Gosper curve, which replaces a hexagon by seven.
//
// The children stick out of their parent, so both models fail R2. The tables of
// the global model are sound all the same. Points are in the coordinates of the
// hexagonal lattice, where they are rational. The cells and their order are
// those of the model in arXiv:1710.06384.
package gosper

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// Directions count in steps of 60°, anticlockwise.
var (
	hexagon = []model.Point{model.Pt(0, -1), model.Pt(1, -1), model.Pt(1, 0), model.Pt(0, 1), model.Pt(-1, 1), model.Pt(-1, 0)}
	// shrink scales by 1/√7 and turns by about -19°.
	shrink = exact.Affine{Origin: model.Pt(0, 0), Axes: model.Matrix{
		{model.Frac(3, 7), model.Frac(-1, 7)}, {model.Frac(1, 7), model.Frac(2, 7)},
	}}
	view = model.Matrix{{model.Int(1), model.Frac(1, 2)}, {model.Int(0), model.Frac(8660254, 10000000)}}
)

const middle = -1

// A child lies in some direction from the middle and follows a pattern, turned.
type child struct {
	direction int
	pattern   string
	turn      int
}

// The curve runs through pattern G forwards and through R backwards.
var patterns = map[string][]child{
	"G": {{0, "G", 0}, {1, "R", 0}, {middle, "R", 2}, {5, "G", 2}, {4, "G", 0}, {3, "G", 0}, {2, "R", 4}},
	"R": {{0, "G", 0}, {1, "R", 0}, {2, "R", 0}, {3, "R", 2}, {middle, "G", 4}, {5, "G", 2}, {4, "R", 0}},
}

// points returns the hexagon in a direction, starting from the given corner.
func points(direction, first int) []model.Point {
	corners := make([]model.Point, len(hexagon))
	for i := range corners {
		corners[i] = shrink.Apply(hexagon[(first+i)%6])
		if direction != middle {
			exact.AddScaled(corners[i], exact.One, shrink.Apply(hexagon[direction]))
			exact.AddScaled(corners[i], exact.One, shrink.Apply(hexagon[(direction+1)%6]))
		}
	}
	return corners
}

// Model returns the global model: six states, such as R2 for pattern R turned by
// two steps of 60°.
func Model() (*model.Model, error) {
	spec := model.Spec{Name: "gosper", Root: "G0", View: view}
	for _, turn := range []int{0, 2, 4} {
		for _, pattern := range []string{"G", "R"} {
			state := model.State{Name: fmt.Sprint(pattern, turn), Points: hexagon}
			for _, c := range patterns[pattern] {
				if c.direction != middle {
					c.direction = (c.direction + turn) % 6
				}
				state.Next = append(state.Next, fmt.Sprint(c.pattern, (c.turn+turn)%6))
				state.Children = append(state.Children, points(c.direction, 0))
			}
			spec.States = append(spec.States, state)
		}
	}
	return model.New(spec)
}

// SemiLocalModel returns the model with a state per pattern, in which the order
// of a cell's points carries its turn. It fails R1, and its tables are unsound.
func SemiLocalModel() (*model.Model, error) {
	spec := model.Spec{Name: "gosper-semi-local", Root: "G", View: view}
	for _, pattern := range []string{"G", "R"} {
		state := model.State{Name: pattern, Points: hexagon}
		for _, c := range patterns[pattern] {
			state.Next = append(state.Next, c.pattern)
			state.Children = append(state.Children, points(c.direction, c.turn))
		}
		spec.States = append(spec.States, state)
	}
	return model.New(spec)
}
