package cubes

import (
	"slices"
	"strings"
)

// A TurnSearch finds the symmetry of the cube that takes some cells to their images.
type TurnSearch struct {
	// open holds, by axis, where it may still go.
	open [][]axisImage
}

type axisImage struct {
	to       int
	mirrored bool
}

// NewTurnSearch returns a search that has seen no cell.
func NewTurnSearch(dimension int) TurnSearch {
	s := TurnSearch{make([][]axisImage, dimension)}
	for axis := range dimension {
		for i := range dimension { // its own place first, in case several fit
			s.open[axis] = append(s.open[axis], axisImage{(axis + i) % dimension, false}, axisImage{(axis + i) % dimension, true})
		}
	}
	return s
}

// Narrow keeps what fits one more cell, and reports whether anything is left.
func (s TurnSearch) Narrow(fits func(axis, to int, mirrored bool) bool) bool {
	for axis := range s.open {
		s.open[axis] = slices.DeleteFunc(s.open[axis], func(a axisImage) bool { return !fits(axis, a.to, a.mirrored) })
	}
	return !slices.ContainsFunc(s.open, func(images []axisImage) bool { return len(images) == 0 })
}

// Turn returns a symmetry that fits all the cells.
func (s TurnSearch) Turn() (t Turn, found bool) {
	for _, images := range s.open {
		i := slices.IndexFunc(images, func(a axisImage) bool { return !slices.Contains(t.Axes, a.to) })
		if i < 0 {
			return Turn{}, false
		}
		t.Axes = append(t.Axes, images[i].to)
		if images[i].mirrored {
			t.Flips |= 1 << images[i].to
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
