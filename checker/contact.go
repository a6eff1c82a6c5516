package checker

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A contact is an affine class of pairs of bodies whose envelopes meet in
// dimension d-1 or more.
type contact struct {
	number  int32
	meeting // of the cells
	// toLeft takes the right cell's form to where it lies in the left cell's.
	toLeft exact.Affine
	// glued says that the cells are neighbours and hold all their descendants.
	// Those can then meet only within the shared facet, so all that happens below
	// depends on the gluing alone: which corner lies on which.
	glued bool
	// gluing numbers the contacts that have the same future. It is the number of
	// the first with the same gluing, or the contact's own if it is not glued.
	gluing int32
}

// A touch is a contact between a child of one cell and a child of another, or of
// the same cell.
type touch struct {
	slot, otherSlot int32
	contact         *contact
}

// A crossing is all the touches between the children of two cells.
type crossing struct {
	touches []touch
	seam    int32 // of the touches between neighbours
}

// A contactBook remembers the contacts, crossings and seams met so far.
type contactBook struct {
	contacts  []*contact
	byImage   map[string]*contact // nil for bodies that stay apart
	gluings   map[string]int32
	crossings map[crossingKey]*crossing
	seams     []tables.OpponentList
	seamIndex map[string]int32
	boxes     map[turnedSolid]box

	work        int // the effort spent on contacts
	storedBytes int // roughly
}

type crossingKey struct {
	left, right *layout
	contact     *contact // nil for the children of one cell
}

func newContactBook() contactBook {
	return contactBook{
		byImage: map[string]*contact{}, gluings: map[string]int32{},
		crossings: map[crossingKey]*crossing{}, seamIndex: map[string]int32{}, boxes: map[turnedSolid]box{},
	}
}

// cross returns the crossing between the children of two cells in contact, or
// between those of one cell if outer is nil.
func (g *geometry) cross(left, right *layout, outer *contact) (*crossing, error) {
	key := crossingKey{left, right, outer}
	if known, ok := g.crossings[key]; ok {
		return known, nil
	}

	leftSlots, rightSlots := allSlots(left), allSlots(right)
	if outer != nil && outer.glued {
		leftSlots, rightSlots = left.along[outer.join.Facet], right.along[outer.join.OtherFacet]
	}
	leftBoxes, rightBoxes := make([]box, len(leftSlots)), make([]box, len(rightSlots))
	for i, slot := range leftSlots {
		leftBoxes[i] = left.pieces[slot].box
	}
	placed := make([]exact.Affine, len(rightSlots))
	for i, slot := range rightSlots {
		p := right.pieces[slot]
		if placed[i], rightBoxes[i] = p.toParent, p.box; outer != nil {
			placed[i] = outer.toLeft.After(p.toParent)
			rightBoxes[i] = g.boxOf(p.body.envelope, placed[i])
		}
	}
	candidates, err := closeBoxes(g.ctx, leftBoxes, rightBoxes, maxTouches)
	if err != nil {
		return nil, err
	}
	if len(candidates) == maxTouches {
		return nil, fmt.Errorf("more than the limit of %s of children lie close together", text.Count(maxTouches, "pair"))
	}

	found := new(crossing)
	for _, pair := range candidates {
		slot, otherSlot := leftSlots[pair[0]], rightSlots[pair[1]]
		if outer == nil && slot == otherSlot {
			continue
		}
		p := left.pieces[slot]
		inner, err := g.contactOf(p.body, right.pieces[otherSlot].body, p.fromParent.After(placed[pair[1]]))
		if err != nil {
			return nil, err
		}
		if inner != nil {
			found.touches = append(found.touches, touch{int32(slot), int32(otherSlot), inner})
		}
	}
	found.seam = g.seamOf(found.touches)
	g.crossings[key] = found
	return found, nil
}

func allSlots(l *layout) []int {
	slots := make([]int, len(l.pieces))
	for i := range slots {
		slots[i] = i
	}
	return slots
}

func appendInts[N int | int32](key []byte, numbers ...N) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}

// contactOf returns the contact of two bodies, or nil if neither they nor any of
// their descendants meet in dimension d-1 or more.
func (g *geometry) contactOf(left, right *body, toLeft exact.Affine) (*contact, error) {
	if g.ctx.Err() != nil {
		return nil, context.Cause(g.ctx)
	}
	size := effort(toLeft.Axes) + effort(exact.Matrix{toLeft.Origin})
	g.work += size
	key := toLeft.AppendKey(appendInts(nil, left.number, right.number))
	if known, ok := g.byImage[string(key)]; ok {
		return known, nil
	}
	const costOfMeeting = 20
	g.work += costOfMeeting * size
	const overhead = 256
	if g.storedBytes += 8*len(key) + overhead; g.storedBytes > maxStoredBytes {
		return nil, fmt.Errorf("the cells meet in more different ways than fit in the limit of %d MiB", maxStoredBytes>>20)
	}

	m, err := meet(g.ctx, left.envelope, right.envelope, toLeft)
	if err != nil || m.kind == apart {
		g.byImage[string(key)] = nil
		return nil, err
	}
	if left.envelope != left.cell || right.envelope != right.cell {
		if m, err = meet(g.ctx, left.cell, right.cell, toLeft); err != nil {
			return nil, err
		}
	}
	number := int32(len(g.contacts))
	c := &contact{number: number, meeting: m, toLeft: toLeft, glued: m.kind == neighbors && left.tight && right.tight, gluing: number}
	if c.glued {
		gluing := appendInts(nil, left.number, right.number)
		for _, corner := range m.join.Corners {
			gluing = appendInts(gluing, corner[0], corner[1])
		}
		if first, ok := g.gluings[string(gluing)]; ok {
			c.gluing = first
		}
		g.gluings[string(gluing)] = c.gluing
	}
	g.contacts, g.byImage[string(key)] = append(g.contacts, c), c
	return c, nil
}

// seamOf returns the number of the seam that the neighbours among touches form.
// Equal seams have equal numbers.
func (g *geometry) seamOf(touches []touch) int32 {
	var seam tables.OpponentList
	for _, t := range touches {
		if t.contact.kind == neighbors {
			seam = append(seam, tables.Opponent{Slot: t.slot, Facet: int32(t.contact.join.Facet), Opposite: t.otherSlot})
		}
	}
	slices.SortStableFunc(seam, tables.Opponent.Compare)
	var key []byte
	for _, link := range seam {
		key = appendInts(key, link.Slot, link.Facet, link.Opposite)
	}
	number, ok := g.seamIndex[string(key)]
	if !ok {
		number = int32(len(g.seams))
		g.seams, g.seamIndex[string(key)] = append(g.seams, seam), number
	}
	return number
}
