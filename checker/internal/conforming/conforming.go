// Package conforming decides whether any two cells of one level meet in a face of each, or
// not at all. The same search yields the automaton of contacts. docs/conditions.md has
// the argument.
package conforming

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// The limits on memory, past which a run is undecided.
const (
	maxSteps  = 1 << 24
	maxImages = 1 << 20
)

var errTooLarge = fmt.Errorf("the cells touch in too many ways: the limits are %s and %s",
	text.Count(maxSteps, "contact"), text.Count(maxImages, "relative position"))

// A Result has the automaton exactly if the condition passes.
type Result struct {
	finding.Condition
	Contacts *tables.ContactAutomaton
}

// A search follows all pairs of cells that meet, breadth first, from each root with itself and
// with those that it meets.
type search struct {
	ctx      context.Context
	geometry *geometry.Geometry
	kinds    []int // by state
	found    *tables.ContactAutomaton
	queue    []pair
	// numbers holds the contacts by all that their future depends on.
	numbers  map[string]int32
	meetings map[string]meeting
	steps    int
	// looseWork is spent on pairs whose descendants stick out, which may have no end.
	looseWork int64
}

// A pair is the first two cells that were found with some contact.
type pair struct {
	contact     int32
	left, right geometry.Node
	toLeft      exact.Affine
	meeting
}

// A meeting is how two shapes lie to each other.
type meeting struct {
	geometry.Intersection
	// near says that their envelopes meet, and same that they are one cell.
	near, same bool
}

// Decide decides a model that meets P1 and P2. The error is a limit, or the cause of ctx.
func Decide(ctx context.Context, g *geometry.Geometry) (Result, error) {
	if g.Facets > math.MaxInt8 {
		return Result{}, fmt.Errorf("for contacts, a cell may have at most %d facets", math.MaxInt8)
	}
	m := g.Model
	s := &search{ctx: ctx, geometry: g, found: newContacts(m), numbers: map[string]int32{}, meetings: map[string]meeting{}}
	s.found.Slot, s.found.Child = g.Slot, g.Child
	s.found.Nested = !slices.ContainsFunc(g.Shapes, func(shape *geometry.Shape) bool { return !shape.Tight })
	var err error
	s.kinds, err = g.FindKinds(ctx)
	if err != nil {
		return Result{}, err
	}
	err = s.addRoots()
	switch {
	case errors.Is(err, errPastJoin):
		return unknown(err.Error()), nil
	case err != nil:
		return Result{}, err
	}

	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		if s.looseWork > geometry.ProofBudget {
			return unknown("since R2 fails, cells come close in more ways than could be listed"), nil
		}
		misfit, err := s.visit(s.queue[0])
		if err != nil {
			return Result{}, err
		}
		if misfit != nil {
			return s.refute(misfit)
		}
	}
	if ctx.Err() != nil {
		return Result{}, context.Cause(ctx)
	}
	if !g.Enclosed {
		return unknown("since R2 fails, the proof needs a polytope around all descendants of each cell, and none was found"), nil
	}
	s.found.Index()
	return Result{finding.Condition{Status: finding.Pass}, s.found}, nil
}

func unknown(why string) Result {
	return Result{Condition: finding.Condition{Status: finding.Unknown, Message: why}}
}

func newContacts(m *model.Model) *tables.ContactAutomaton {
	c := &tables.ContactAutomaton{Dimension: m.Dimension(), Branching: m.Branching()}
	c.RootStates, c.RootContacts = geometry.RootStates(m), [][]tables.RootContact{{{}}} // a forest lists its own
	for state := range m.States() {
		for j := range m.Branching() {
			c.Next = append(c.Next, int32(m.ChildState(state, j)))
		}
	}
	return c
}

var errPastJoin = errors.New("since R2 fails, cells may reach past where their roots meet, and it is not defined how they then touch")

// addRoots queues the contacts of the roots.
func (s *search) addRoots() error {
	type kindOfMeeting struct {
		state, other int
		gluing       *coarse.Gluing
	}
	g, known := s.geometry, map[kindOfMeeting]int32{}
	contactOf := func(root int, m coarse.Meeting) (int32, error) {
		kind := kindOfMeeting{g.Model.RootState(root), g.Model.RootState(m.Root), m.Gluing}
		if number, ok := known[kind]; ok {
			return number, nil
		}
		p := pair{left: g.RootNode(root), right: g.RootNode(m.Root), toLeft: exact.Identity(s.found.Dimension), meeting: s.itself()}
		if m.Gluing != nil {
			p.toLeft = geometry.Beside(g.Cell(kind.state), g.Cell(kind.other), m.Gluing)
			p.Intersection = geometry.Intersection{Dimension: m.Dimension, IsFace: true, Corners: m.Corners, OtherCorners: m.OtherCorners}
			p.same = false
		}
		if !p.same && !s.isGlued(p) {
			return tables.None, errPastJoin
		}
		known[kind] = s.number(p)
		return known[kind], nil
	}
	if g.Mesh == nil {
		_, err := contactOf(0, coarse.Meeting{})
		return err
	}
	return s.found.ListRootContacts(s.ctx, g.Mesh, s.found.RootStates, contactOf)
}

func (s *search) itself() meeting {
	return meeting{Intersection: geometry.Intersection{Dimension: s.found.Dimension}, near: true, same: true}
}

// isGlued reports whether the descendants of a pair can meet only in its common face.
func (s *search) isGlued(p pair) bool {
	return p.IsFace && s.geometry.Shapes[p.left.State].Tight && s.geometry.Shapes[p.right.State].Tight
}

// number returns the number of a pair's contact, and queues the pair if that is new.
func (s *search) number(p pair) int32 {
	key := geometry.AppendInts(nil, s.kinds[p.left.State], s.kinds[p.right.State])
	switch {
	case p.same:
	case s.isGlued(p):
		key = geometry.AppendInts(append(key, 'g'), slices.Concat(p.Corners, p.OtherCorners)...)
	default:
		key = p.toLeft.AppendKey(append(key, 'l'))
	}
	if known, ok := s.numbers["p"+string(key)]; ok {
		return known
	}
	contact := tables.Contact{Dimension: int8(p.Dimension), Facet: tables.None, OtherFacet: tables.None}
	if p.IsFace {
		_, facet := s.geometry.Cell(p.left.State).Describe(p.Corners)
		_, otherFacet := s.geometry.Cell(p.right.State).Describe(p.OtherCorners)
		contact.Facet, contact.OtherFacet = int8(facet), int8(otherFacet)
	}
	p.contact = s.add("p"+string(key), contact)
	s.queue = append(s.queue, p)
	return p.contact
}

func (s *search) add(key string, contact tables.Contact) int32 {
	s.numbers[key] = int32(len(s.found.All))
	s.found.All = append(s.found.All, contact)
	return s.numbers[key]
}

func (s *search) child(parent geometry.Node, slot int32) (geometry.Node, *geometry.Piece) {
	return s.geometry.ChildNode(parent, slot), s.geometry.Layouts[parent.State].Pieces[slot]
}

// visit finds the steps of a pair's contact, or two children that do not conform.
func (s *search) visit(p pair) (misfit *pair, err error) {
	slots, otherSlots := s.slotsToTry(p)
	var both []tables.ContactStep
	for _, otherSlot := range otherSlots {
		right, rightPiece := s.child(p.right, otherSlot)
		placed := p.toLeft.After(rightPiece.ToParent)
		for _, slot := range slots {
			left, piece := s.child(p.left, slot)
			inner := pair{left: left, right: right, toLeft: piece.FromParent.After(placed), meeting: s.itself()}
			if !p.same || slot != otherSlot {
				inner.meeting, err = s.meet(piece.Shape, rightPiece.Shape, inner.toLeft)
			}
			switch {
			case err != nil:
				return nil, err
			case inner.Dimension >= 0 && !inner.IsFace && !inner.same:
				return &inner, nil
			case inner.near:
				both = append(both, tables.ContactStep{Slot: slot, OtherSlot: otherSlot, Contact: s.number(inner)})
			}
			if !p.same && !s.isGlued(p) {
				s.looseWork += geometry.Effort(inner.toLeft.Axes)
			}
		}
	}
	s.found.All[p.contact].Both = both
	s.steps += len(both)
	return nil, nil
}

// slotsToTry returns the children of each cell that may touch the other's. For a glued
// pair, it notes the steps between levels on the way.
func (s *search) slotsToTry(p pair) (slots, otherSlots []int32) {
	if !s.isGlued(p) {
		for slot := range int32(s.found.Branching) {
			slots = append(slots, slot)
		}
		return slots, slots
	}
	contact := s.found.All[p.contact]
	own := s.stepsAlong(side{p.left.State, p.Corners, contact.OtherFacet, false})
	other := s.stepsAlong(side{p.right.State, slices.Sorted(slices.Values(p.OtherCorners)), contact.Facet, true})
	s.found.All[p.contact].Own, s.found.All[p.contact].Other = own, other
	for _, step := range own {
		slots = append(slots, step.Slot)
	}
	for _, step := range other {
		otherSlots = append(otherSlots, step.OtherSlot)
	}
	return slots, otherSlots
}

func (s *search) meet(left, right *geometry.Shape, toLeft exact.Affine) (m meeting, err error) {
	key := string(toLeft.AppendKey(geometry.AppendInts(nil, left.Number, right.Number)))
	if known, ok := s.meetings[key]; ok || s.ctx.Err() != nil {
		return known, context.Cause(s.ctx)
	}
	if len(s.meetings) > maxImages || s.steps > maxSteps {
		return m, errTooLarge
	}
	m.Intersection, err = geometry.Intersect(s.ctx, left.Cell, right.Cell, toLeft)
	m.near = m.Dimension >= 0
	if err == nil && !m.near && (!left.Tight || !right.Tight) {
		var envelopes geometry.Intersection
		envelopes, err = geometry.Intersect(s.ctx, left.Envelope, right.Envelope, toLeft)
		m.near = envelopes.Dimension >= 0
		s.looseWork += int64(len(left.Envelope.Facets)) * geometry.Effort(toLeft.Axes)
	}
	s.meetings[key] = m
	return m, err
}

func (s *search) refute(p *pair) (Result, error) {
	m := s.geometry.Model
	how := fmt.Sprintf("meet in dimension %d, but not in a whole face of each", p.Dimension)
	switch p.Dimension {
	case m.Dimension():
		how = "overlap"
	case 0:
		how = "meet in a point that is not a corner of both"
	}
	addresses := []finding.Address{p.left.Address, p.right.Address}
	slices.SortFunc(addresses, slices.Compare)
	c, err := finding.Failure(s.ctx, m, func(cells []model.Cell) string { return finding.Places(m, cells[0], cells[1]) + " " + how }, addresses...)
	return Result{Condition: c}, err
}
