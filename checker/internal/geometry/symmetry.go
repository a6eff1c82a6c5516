package geometry

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Symmetry is a permutation π of the states and an affine map γ of the cell onto
// itself, such that child j of state πs is the image under γ of child j of s, and
// has the image under π of its state. By induction, the tree below πs is then the
// image of that below s, cell for cell.
type Symmetry struct {
	States         []int32
	turn, turnBack exact.Affine
	// contacts holds the image of each contact by number, as far as asked for.
	contacts []*Contact
	Inverse  *Symmetry
}

// findSymmetry returns the symmetry that takes the root's state to the given one,
// or nil if it finds none. All states must have one shape and one layout.
func (g *Geometry) findSymmetry(target int) *Symmetry {
	states, slots := g.matchChildren(target)
	if states == nil {
		return nil
	}
	// The children's centres leave only one candidate, if they span the space.
	pieces := g.Layouts[0].Pieces
	cell := pieces[0].Shape.Cell
	centre := exact.Mean(cell.Corners)
	centres := make(exact.Matrix, len(pieces))
	for slot, p := range pieces {
		centres[slot] = p.ToParent.Apply(centre)
	}
	basis := exact.FormOf(centres).Basis
	if len(basis) <= g.Model.Dimension() {
		return nil
	}
	fromCentres, _ := exact.Through(exact.Pick(centres, basis)).Inverse() // they are a basis
	turn := exact.Through(exact.Pick(exact.Pick(centres, slots), basis)).After(fromCentres)
	turnBack, invertible := turn.Inverse()
	if !invertible || !cell.Holds(cell, turn) || !cell.Holds(cell, turnBack) {
		return nil
	}
	for slot, p := range pieces {
		if !turn.After(p.ToParent).Equal(pieces[slots[slot]].ToParent.After(turn)) {
			return nil
		}
	}

	s := &Symmetry{States: states, turn: turn, turnBack: turnBack}
	s.Inverse = &Symmetry{States: make([]int32, len(states)), turn: turnBack, turnBack: turn, Inverse: s}
	for state, image := range states {
		s.Inverse.States[image] = int32(state)
	}
	return s
}

// matchChildren returns the one permutation of the states that takes the root's to
// target and commutes with taking children, and the permutation of the slots that
// goes with it in every state. Both are nil if there is no such pair.
func (g *Geometry) matchChildren(target int) (states []int32, slots []int) {
	b := g.Model.Branching()
	states = slices.Repeat([]int32{-1}, len(g.States))
	slots = make([]int, b)
	states[g.Model.RootState(0)] = int32(target)
	for j := range b {
		slots[g.Slot[g.Model.RootState(0)*b+j]] = int(g.Slot[target*b+j])
	}
	taken := make([]bool, len(states))
	for _, class := range g.Order { // each after its parent
		s, image := class.State, int(states[class.State])
		if image < 0 || taken[image] { // the first root need not lead to the state of another
			return nil, nil
		}
		taken[image] = true
		for j := range b {
			child := &states[g.Model.ChildState(s, j)]
			want := int32(g.Model.ChildState(image, j))
			if *child >= 0 && *child != want || slots[g.Slot[s*b+j]] != int(g.Slot[image*b+j]) {
				return nil, nil
			}
			*child = want
		}
	}
	return states, slots
}

// Image returns the contact of the images of two cells.
func (s *Symmetry) Image(ctx context.Context, g *Geometry, contacts *ContactCache, c *Contact) (_ *Contact, err error) {
	for len(s.contacts) <= int(c.Number) {
		s.contacts = append(s.contacts, nil)
	}
	if s.contacts[c.Number] == nil {
		b := g.Layouts[0].Pieces[0].Shape
		s.contacts[c.Number], err = contacts.Between(ctx, b, b, s.turn.After(c.ToLeft).After(s.turnBack))
	}
	return s.contacts[c.Number], err
}

// A StateTree says how symmetries lead from the root's state to all others.
type StateTree struct {
	Order []int32 // each state after the one that it comes from
	// Via holds, by state, the last symmetry on the way there; nil for the root's.
	Via []*Symmetry
}

// FindStateTree returns nil unless symmetries take the root's state to every other.
func (g *Geometry) FindStateTree(ctx context.Context) *StateTree {
	l := g.Layouts[0]
	if len(g.States) == 1 || !l.Pieces[0].Shape.Tight || g.Cell(g.Model.RootState(0)) != l.Pieces[0].Shape.Cell ||
		slices.ContainsFunc(g.Layouts, func(other *Layout) bool { return other != l }) ||
		slices.ContainsFunc(l.Pieces, func(p *Piece) bool { return p.Shape != l.Pieces[0].Shape }) {
		return nil
	}
	root := int32(g.Model.RootState(0))
	var generators []*Symmetry
	for {
		t := &StateTree{[]int32{root}, make([]*Symmetry, len(g.States))}
		for i := 0; i < len(t.Order); i++ {
			for _, s := range generators {
				if image := s.States[t.Order[i]]; image != root && t.Via[image] == nil {
					t.Order = append(t.Order, image)
					t.Via[image] = s
				}
			}
		}
		if len(t.Order) == len(g.States) {
			return t
		}
		// Each new symmetry at least doubles the states that are reached.
		missing := slices.IndexFunc(g.States, func(c *Class) bool { return c.State != int(root) && t.Via[c.State] == nil })
		s := g.findSymmetry(missing)
		if s == nil || ctx.Err() != nil {
			return nil
		}
		generators = append(generators, s, s.Inverse)
	}
}
