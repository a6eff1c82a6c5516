package conforming

import (
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A side is a cell that meets one of the same or a coarser level in a face of its own.
type side struct {
	state int
	face  geometry.Face
	// coarseFacet is the coarser cell's, if the face is a facet.
	coarseFacet int8
	// isOther says that the coarser cell is the first of the contact.
	isOther bool
}

// stepsAlong returns the contacts of a side's children with the coarser cell. Each child
// meets that in its own part of the face.
func (s *search) stepsAlong(outer side) (steps []tables.ContactStep) {
	for slot := range int32(s.found.Branching) {
		child, piece := s.child(geometry.Node{State: outer.state}, slot)
		part := s.geometry.Cell(outer.state).PartOf(outer.face, piece.Shape.Cell, piece.ToParent)
		if part == nil || s.ctx.Err() != nil { // the search then ends with the cause
			continue
		}
		step := tables.ContactStep{Slot: slot, OtherSlot: tables.None}
		if outer.isOther {
			step.Slot, step.OtherSlot = tables.None, slot
		}
		step.Contact = s.numberSide(side{child.State, part, outer.coarseFacet, outer.isOther})
		steps = append(steps, step)
	}
	return steps
}

func (s *search) numberSide(fine side) int32 {
	dimension, facet := s.geometry.Cell(fine.state).Describe(fine.face)
	if facet == tables.None {
		fine.coarseFacet = tables.None
	}
	contact := tables.Contact{Dimension: int8(dimension), Facet: int8(facet), OtherFacet: fine.coarseFacet}
	key := "s"
	if fine.isOther {
		contact.Facet, contact.OtherFacet = contact.OtherFacet, contact.Facet
		key = "o"
	}
	key += string(geometry.AppendInts(geometry.AppendInts(nil, s.kinds[fine.state], int(fine.coarseFacet)), fine.face...))
	if known, ok := s.numbers[key]; ok {
		return known
	}
	number := s.add(key, contact)
	steps := s.stepsAlong(fine)
	if fine.isOther {
		s.found.All[number].Other = steps
	} else {
		s.found.All[number].Own = steps
	}
	return number
}
