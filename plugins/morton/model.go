// Package morton is the Morton or Z-order curve in any dimension, with any number
// k of cells to a side.
//
// A position is its cell's coordinates with their base-k digits interleaved, axis
// 0 lowest. The model has one state and is regular, although the curve jumps.
package morton

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/internal/rules"
)

// The ranges of the dimension d and of k. Besides, k^d can be at most 65,536.
const (
	MinDimension = 1
	MaxDimension = 12
	MinK         = 2
	MaxK         = 256
)

// Model returns the model.
func Model(dimension, k int) (*model.Model, error) {
	count, err := subcubes(dimension, k)
	if err != nil {
		return nil, err
	}
	children := make([]cubes.Child, count)
	for j := range children {
		children[j].Cell = cubes.Digits(j, k, dimension)
	}
	name := fmt.Sprintf("morton-%dd", dimension)
	if k != 2 {
		name += fmt.Sprint("-k", k)
	}
	return rules.Global(cubes.Rule{Dimension: dimension, K: k, Patterns: []cubes.Pattern{{Children: children}}}, name)
}

func subcubes(d, k int) (int, error) {
	if d < MinDimension || d > MaxDimension {
		return 0, fmt.Errorf("the dimension must be from %d to %d, not %d", MinDimension, MaxDimension, d)
	}
	if k < MinK || k > MaxK {
		return 0, fmt.Errorf("k must be from %d to %d, not %d", MinK, MaxK, k)
	}
	return cubes.Subcubes(d, k)
}
