package conforming

import (
	"context"
	"math"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/model"
)

// DecideGrid is [Decide] for a grid model, which needs no search: the cubes of a lattice
// conform, and a contact is an offset of -1, 0 or 1 on each axis. A child's slot is its
// subcube in base k, and a contact's number is its offset in base 3, with 2 for -1.
func DecideGrid(ctx context.Context, m *model.Model, k int) (Result, error) {
	d, b := m.Dimension(), m.Branching()
	if float64(b)*math.Pow(3, float64(d)) > maxSteps {
		return Result{}, errTooLarge
	}
	c := newContacts(m)
	c.K, c.Nested, c.Covers = k, true, true
	c.Slot, c.Child = make([]int32, len(c.Next)), make([]int32, len(c.Next))
	subcubes := make([][]int, b)
	for s, state := range m.States() {
		for j, subcube := range state.Cells {
			slot := cubes.Number(subcube, k)
			c.Slot[s*b+j], c.Child[s*b+slot], subcubes[slot] = int32(slot), int32(j), subcube
		}
	}

	c.All = gridContacts(d)
	for slot, subcube := range subcubes {
		for inner := range c.All {
			outer, otherSlot := 0, 0
			for axis := d - 1; axis >= 0; axis-- {
				x := k + subcube[axis] + c.All[inner].Offset[axis] // from 0 to k-1 is the parent at -1
				outer, otherSlot = outer*3+(x/k+2)%3, otherSlot*k+x%k
			}
			parents := &c.All[outer]
			parents.Both = append(parents.Both, tables.ContactStep{Slot: int32(slot), OtherSlot: int32(otherSlot), Contact: int32(inner)})
			if outer == inner && outer != 0 { // the child has a part of its parent's face
				parents.Own = append(parents.Own, tables.ContactStep{Slot: int32(slot), OtherSlot: tables.None, Contact: int32(inner)})
				parents.Other = append(parents.Other, tables.ContactStep{Slot: tables.None, OtherSlot: int32(otherSlot), Contact: int32(inner)})
			}
		}
		if ctx.Err() != nil {
			return Result{}, context.Cause(ctx)
		}
	}
	c.Index()
	if !m.IsForest() {
		return Result{finding.Condition{Status: finding.Pass}, c}, nil
	}
	mesh, err := geometry.MeshOfGrid(ctx, m)
	if err == nil {
		c, err = tables.OnGridRoots(ctx, c, mesh, c.RootStates)
	}
	if err != nil {
		return Result{}, err
	}
	return Result{finding.Condition{Status: finding.Pass}, c}, nil
}

// gridContacts returns a contact for each offset, without its steps.
func gridContacts(dimension int) []tables.Contact {
	all := make([]tables.Contact, int(math.Pow(3, float64(dimension))))
	for number := range all {
		c := tables.Contact{Dimension: int8(dimension), Offset: make([]int, dimension)}
		for axis, rest := 0, number; rest > 0; axis, rest = axis+1, rest/3 {
			c.Offset[axis] = (rest+1)%3 - 1
			if c.Offset[axis] != 0 {
				c.Dimension--
				c.Facet = int8(2*axis + rest%3%2)
			}
		}
		c.OtherFacet = c.Facet ^ 1
		if int(c.Dimension) != dimension-1 {
			c.Facet, c.OtherFacet = tables.None, tables.None
		}
		all[number] = c
	}
	return all
}
