package coarse

import "math/bits"

// A CubeGluing is a gluing of two cubes, as a signed permutation of the axes that run along their face.
type CubeGluing struct {
	// Offset says where the face lies in the first cube: on each axis -1 or 1 for an end, or 0.
	Offset []int
	// From holds, for each axis of the second cube, the first one's that runs along it, or None.
	From []int
	// Reversed has a bit for each axis of the second cube that counts from its high end.
	Reversed int
}

// OfCubes needs both shapes to be the [Cube] of the given dimension.
func (g *Gluing) OfCubes(dimension int) CubeGluing {
	lowest, highest := g.Corners[0], g.Corners[len(g.Corners)-1]
	c := CubeGluing{Offset: make([]int, dimension), From: make([]int, dimension), Reversed: g.OtherCorners[0]}
	for axis := range c.From {
		c.From[axis] = None
	}
	for axis := range c.Offset {
		if (lowest^highest)>>axis&1 == 0 {
			c.Offset[axis] = 2*(lowest>>axis&1) - 1
		} else {
			c.From[bits.TrailingZeros(uint(g.image(lowest|1<<axis)^c.Reversed))] = axis
		}
	}
	return c
}

// Apply writes the cell of the second cube that lies against one of the first. Their
// coordinates run from 0 to last.
func (c CubeGluing) Apply(cell, image []uint64, last uint64) {
	for axis, from := range c.From {
		image[axis] = 0
		if from != None {
			image[axis] = cell[from]
		}
		if c.Reversed>>axis&1 == 1 {
			image[axis] = last - image[axis]
		}
	}
}

// IsTranslation reports whether the second cube lies as it would on one grid with the first.
func (c CubeGluing) IsTranslation() bool {
	for axis, step := range c.Offset {
		from := axis
		if step != 0 {
			from = None
		}
		if c.From[axis] != from || c.Reversed>>axis&1 == 1 != (step < 0) {
			return false
		}
	}
	return true
}
