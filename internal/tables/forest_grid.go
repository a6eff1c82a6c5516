package tables

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Joins between the roots of a grid need no search. An affine map between faces of two cubes is a
// signed permutation of the axes, so it takes the cells of each level onto each other, and two such
// cells are glued as their roots are.

// GridForest returns the forest of a grid model, whose roots have the given states.
func GridForest(t *Tables, mesh *coarse.Mesh, states []int32) *Forest {
	f := &Forest{Mesh: mesh, States: states, Joins: make([]Join, 0, len(states)*t.Facets())}
	numbers := map[*coarse.Gluing]int32{}
	for root := range states {
		for _, m := range mesh.Across(root) {
			if m.Gluing == nil {
				f.Joins = append(f.Joins, Join{None, None})
				continue
			}
			number, known := numbers[m.Gluing]
			if !known {
				number = int32(len(f.Crossings))
				numbers[m.Gluing] = number
				f.Crossings = append(f.Crossings, gridCrossing(t, m.Gluing, number))
			}
			f.Joins = append(f.Joins, Join{int32(m.Root), number})
		}
	}
	return f
}

// gridCrossing goes by state 0, since a slot is the same subcube in every state.
func gridCrossing(t *Tables, g *coarse.Gluing, number int32) Crossing {
	grid, gluing := GridOf(t), g.OfCubes(GridOf(t).Dimension)
	c := Crossing{int32(g.Facet), int32(g.OtherFacet), NoSteps(t.Branching())}
	for j, subcube := range grid.Cells[0] {
		if liesOn(gluing.Offset, subcube, grid.K) {
			opposite := ChildAt(t)[subcubeAcross(gluing, subcube, grid.K)]
			c.Below[t.parts.Slot[j]] = CrossingStep{t.parts.Slot[opposite], number}
		}
	}
	return c
}

// liesOn reports whether a subcube has a part of the face at an offset.
func liesOn(offset, subcube []int, k int) bool {
	for axis, step := range offset {
		if step < 0 && subcube[axis] != 0 || step > 0 && subcube[axis] != k-1 {
			return false
		}
	}
	return true
}

// subcubeAcross returns the number of the subcube that a gluing lays against the given one.
func subcubeAcross(g coarse.CubeGluing, subcube []int, k int) int {
	cell, image := make([]uint64, len(subcube)), make([]uint64, len(subcube))
	for axis, x := range subcube {
		cell[axis] = uint64(x)
	}
	g.Apply(cell, image, uint64(k-1))
	return cubes.Number(image, k)
}

// OnGridRoots returns the contacts of a grid on the roots of a mesh, which have the given states.
// The error is a limit, or the cause of ctx.
func OnGridRoots(ctx context.Context, grid *ContactAutomaton, mesh *coarse.Mesh, states []int32) (*ContactAutomaton, error) {
	c := *grid
	c.All = slices.Clip(c.All)
	t := turnedContacts{&c, map[string]int32{}}
	numbers := map[*coarse.Gluing]int32{nil: 0}
	err := c.ListRootContacts(ctx, mesh, states, func(_ int, m coarse.Meeting) (int32, error) {
		number, known := numbers[m.Gluing]
		if !known {
			number = t.number(m.OfCubes(c.Dimension))
			numbers[m.Gluing] = number
		}
		if (len(c.All)-len(grid.All))*c.Branching > maxTurnedSteps {
			return None, fmt.Errorf("the roots meet in too many ways: the limit is %s", text.Count(maxTurnedSteps/c.Branching, "contact"))
		}
		return number, nil
	})
	return &c, err
}

const maxTurnedSteps = 1 << 24

// turnedContacts adds to a grid's automaton the contacts in which the other cell's axes differ.
type turnedContacts struct {
	*ContactAutomaton
	numbers map[string]int32
}

// offsetContact returns the number of a grid's contact: its offset in base 3, with 2 for -1.
func offsetContact(offset []int) (number int32) {
	for _, step := range slices.Backward(offset) {
		number = 3*number + int32(step+3)%3
	}
	return number
}

// number returns that of a gluing's contact. It is the plain contact with the same offset, but
// with the other cell's children in other slots.
func (t turnedContacts) number(g coarse.CubeGluing) int32 {
	if g.IsTranslation() {
		return offsetContact(g.Offset)
	}
	key := fmt.Sprint(g)
	if known, ok := t.numbers[key]; ok {
		return known
	}
	number, plain := int32(len(t.All)), t.All[offsetContact(g.Offset)]
	t.numbers[key] = number
	t.All = append(t.All, Contact{Dimension: plain.Dimension})

	c := Contact{Dimension: plain.Dimension, Facet: plain.Facet, OtherFacet: None, Offset: plain.Offset, Own: slices.Clone(plain.Own)}
	if c.Facet != None {
		axis := slices.Index(g.From, None)
		c.OtherFacet = int8(2*axis + g.Reversed>>axis&1)
	}
	across := func(plainSlot int32) int32 {
		return int32(subcubeAcross(g, cubes.Digits(int(plainSlot), t.K, t.Dimension), t.K))
	}
	for i := range c.Own {
		c.Own[i].Contact = number
	}
	for _, step := range plain.Other {
		c.Other = append(c.Other, ContactStep{None, across(step.OtherSlot), number})
	}
	for _, step := range plain.Both {
		c.Both = append(c.Both, ContactStep{step.Slot, across(step.OtherSlot), t.number(narrowed(g, t.All[step.Contact].Offset))})
	}
	t.index(&c)
	t.All[number] = c
	return number
}

// narrowed returns the gluing of two cells that lie against a gluing's face, and at an offset from each other.
func narrowed(g coarse.CubeGluing, offset []int) coarse.CubeGluing {
	inner := coarse.CubeGluing{Offset: offset, From: slices.Clone(g.From), Reversed: g.Reversed}
	for axis, from := range g.From {
		if from == None || offset[from] == 0 {
			continue
		}
		inner.From[axis] = None
		if offset[from] < 0 {
			inner.Reversed ^= 1 << axis
		}
	}
	return inner
}
