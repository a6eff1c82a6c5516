package cubes

import (
	"slices"
	"strings"
)

// FindTurn returns the symmetry of the cube that takes each of some cells to its
// image, in a grid whose last coordinate is given.
func FindTurn(count, dimension int, last uint64, cell, image func(i, axis int) uint64) (Turn, bool) {
	t := Turn{Axes: slices.Repeat([]int{-1}, dimension)}
	for axis := range dimension {
		// An axis is tried in its own place first, in case several fit.
		for try := 0; try < 2*dimension && t.Axes[axis] < 0; try++ {
			to, flip, i := (axis+try/2)%dimension, try%2 == 1, 0
			for i < count && (!flip && cell(i, axis) == image(i, to) || flip && last-cell(i, axis) == image(i, to)) {
				i++
			}
			if i == count && !slices.Contains(t.Axes, to) {
				t.Axes[axis] = to
				t.Flips = t.Flips | uint(try%2)<<to
			}
		}
		if t.Axes[axis] < 0 {
			return Turn{}, false
		}
	}
	return t, true
}

// Describe writes where t takes a cell, as "(y, last-x)". It is empty for the identity.
func (t Turn) Describe(axisNames []string) string {
	images := slices.Clone(axisNames)
	for axis, name := range axisNames {
		images[t.axis(axis)] = name
		if t.Flips>>t.axis(axis)&1 == 1 {
			images[t.axis(axis)] = "last-" + name
		}
	}
	if slices.Equal(images, axisNames) {
		return ""
	}
	return "(" + strings.Join(images, ", ") + ")"
}
