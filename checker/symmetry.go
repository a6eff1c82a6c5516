package checker

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A symmetry is a permutation π of the states and an affine map γ of the cell onto
// itself, such that child j of state πs is the image under γ of child j of s, and
// has the image under π of its state. By induction, the tree below πs is then the
// image of that below s, cell for cell.
type symmetry struct {
	states         []int32
	turn, turnBack exact.Affine
	// contacts holds the image of each contact by number, as far as asked for.
	contacts []*contact
	inverse  *symmetry
}

// findSymmetry returns the symmetry that takes the root's state to the given one,
// or nil if it finds none. All states must have one body and one layout.
func (g *geometry) findSymmetry(target int) *symmetry {
	states, slots := g.matchChildren(target)
	if states == nil {
		return nil
	}
	// The children's centres leave only one candidate, if they span the space.
	pieces := g.layouts[0].pieces
	cell := pieces[0].body.cell
	centre, centres := exact.Mean(cell.corners), make(exact.Matrix, len(pieces))
	for slot, p := range pieces {
		centres[slot] = p.toParent.Apply(centre)
	}
	basis := exact.FormOf(centres).Basis
	if len(basis) <= g.model.Dimension() {
		return nil
	}
	fromCentres, _ := exact.Through(exact.Pick(centres, basis)).Inverse() // they are a basis
	turn := exact.Through(exact.Pick(exact.Pick(centres, slots), basis)).After(fromCentres)
	turnBack, invertible := turn.Inverse()
	if !invertible || !cell.holds(cell, turn) || !cell.holds(cell, turnBack) {
		return nil
	}
	for slot, p := range pieces {
		if !turn.After(p.toParent).Equal(pieces[slots[slot]].toParent.After(turn)) {
			return nil
		}
	}

	s := &symmetry{states: states, turn: turn, turnBack: turnBack}
	s.inverse = &symmetry{states: make([]int32, len(states)), turn: turnBack, turnBack: turn, inverse: s}
	for state, image := range states {
		s.inverse.states[image] = int32(state)
	}
	return s
}

// matchChildren returns the one permutation of the states that takes the root's to
// target and commutes with taking children, and the permutation of the slots that
// goes with it in every state. Both are nil if there is no such pair.
func (g *geometry) matchChildren(target int) (states []int32, slots []int) {
	b := g.model.Branching()
	states, slots = slices.Repeat([]int32{-1}, len(g.states)), make([]int, b)
	states[g.model.Root()] = int32(target)
	for j := range b {
		slots[g.slot[g.model.Root()*b+j]] = int(g.slot[target*b+j])
	}
	taken := make([]bool, len(states))
	for _, class := range g.order { // each after its parent
		s, image := class.state, int(states[class.state])
		if taken[image] {
			return nil, nil
		}
		taken[image] = true
		for j := range b {
			child, want := &states[g.model.ChildState(s, j)], int32(g.model.ChildState(image, j))
			if *child >= 0 && *child != want || slots[g.slot[s*b+j]] != int(g.slot[image*b+j]) {
				return nil, nil
			}
			*child = want
		}
	}
	return states, slots
}

// image returns the contact of the images of two cells.
func (s *symmetry) image(g *geometry, c *contact) (_ *contact, err error) {
	for len(s.contacts) <= int(c.number) {
		s.contacts = append(s.contacts, nil)
	}
	if s.contacts[c.number] == nil {
		b := g.layouts[0].pieces[0].body
		s.contacts[c.number], err = g.contactOf(b, b, s.turn.After(c.toLeft).After(s.turnBack))
	}
	return s.contacts[c.number], err
}

// A stateTree says how symmetries lead from the root's state to all others.
type stateTree struct {
	order []int32 // each state after the one that it comes from
	// via holds, by state, the last symmetry on the way there; nil for the root's.
	via []*symmetry
}

// findStateTree returns nil unless symmetries take the root's state to every other.
func (g *geometry) findStateTree() *stateTree {
	l := g.layouts[0]
	if len(g.states) == 1 || !l.pieces[0].body.tight || g.states[g.model.Root()].form.solid != l.pieces[0].body.cell ||
		slices.ContainsFunc(g.layouts, func(other *layout) bool { return other != l }) ||
		slices.ContainsFunc(l.pieces, func(p *piece) bool { return p.body != l.pieces[0].body }) {
		return nil
	}
	root := int32(g.model.Root())
	var generators []*symmetry
	for {
		t := &stateTree{[]int32{root}, make([]*symmetry, len(g.states))}
		for i := 0; i < len(t.order); i++ {
			for _, s := range generators {
				if image := s.states[t.order[i]]; image != root && t.via[image] == nil {
					t.order, t.via[image] = append(t.order, image), s
				}
			}
		}
		if len(t.order) == len(g.states) {
			return t
		}
		// Each new symmetry at least doubles the states that are reached.
		missing := slices.IndexFunc(g.states, func(c *class) bool { return c.state != int(root) && t.via[c.state] == nil })
		s := g.findSymmetry(missing)
		if s == nil || g.ctx.Err() != nil {
			return nil
		}
		generators = append(generators, s, s.inverse)
	}
}
