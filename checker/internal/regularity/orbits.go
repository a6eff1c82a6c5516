package regularity

import (
	"cmp"
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// Where symmetries take the root's state to every other, they take every pair of
// cells to exactly one whose first cell has the root's state. The closure then
// needs to follow just one pair of each orbit. That search can only prove: at the
// first fault it gives way to the full one, which finds the shallowest witness.

// A rootPair is a pair of neighbours, seen from a cell whose state goes unsaid.
type rootPair struct{ other, contact int32 }

// searchOrbits reports whether it has proved R1 and R3, and filled in the tables.
func (c *Closure) searchOrbits(ctx context.Context) (bool, error) {
	tree := c.Geometry.FindStateTree(ctx)
	if tree == nil {
		return false, nil
	}
	_, isGrid := c.Geometry.Model.Grid()
	layout := c.Geometry.Layouts[0] // all states have it
	type borderKey struct{ other, facet int32 }
	var pairs []pair
	var fromRoot []rootPair
	seen := map[borderKey]int32{}
	// The siblings of other states are images of the root's.
	parents := pair{state: int32(c.Geometry.Model.RootState(0)), other: int32(c.Geometry.Model.RootState(0))}
	for index, outer := ^parents.state, (*geometry.Contact)(nil); ; {
		children, err := c.Contacts.Below(ctx, layout, layout, outer)
		if err != nil {
			return false, err
		}
		for _, child := range children.All {
			if child.Contact.Kind != geometry.Neighbors {
				return false, nil
			}
			p := c.childPair(child, index, int(parents.state), int(parents.other))
			image, err := c.toRoot(ctx, tree, p)
			if err != nil {
				return false, err
			}
			key := borderKey{image.other, int32(c.Contacts.ByNumber[image.contact].Join.Facet)}
			if first, ok := seen[key]; !ok {
				seen[key] = image.contact
				pairs = append(pairs, p)
				fromRoot = append(fromRoot, image)
			} else if first != image.contact {
				return false, nil
			}
		}
		stored := len(pairs)
		if !isGrid {
			stored = countGluings(len(pairs), len(c.Geometry.States))
		}
		if err := checkLimits(ctx, stored); err != nil {
			return false, err
		}
		index = max(index+1, 0)
		if int(index) == len(pairs) {
			break
		}
		parents, outer = pairs[index], c.Contacts.ByNumber[pairs[index].contact]
	}

	gluings := countGluings(len(pairs), len(c.Geometry.States))
	c.options.Progress("tables", gluings)
	var err error
	if isGrid && gluings > cmp.Or(c.options.mostListed, 1<<24) {
		err = c.fillGridTables(ctx)
	} else {
		err = c.fillTables(ctx, tree, fromRoot)
	}
	if err != nil {
		return false, err
	}
	c.pairs, c.orbitSize = pairs, len(c.Geometry.States)
	return true, nil
}

// toRoot returns the image of p whose first cell has the root's state.
func (c *Closure) toRoot(ctx context.Context, t *geometry.StateTree, p pair) (_ rootPair, err error) {
	state, other, between := p.state, p.other, c.contactOf(p)
	for t.Via[state] != nil {
		back := t.Via[state].Inverse
		between, err = back.Image(ctx, c.Geometry, c.Contacts, between)
		if err != nil {
			return rootPair{}, err
		}
		state, other = back.States[state], back.States[other]
	}
	return rootPair{other, between.Number}, nil
}

// fillTables carries the root's pairs to every state, and records them. They are
// regular, so by the thesis's theorem no two entries conflict.
func (c *Closure) fillTables(ctx context.Context, tree *geometry.StateTree, fromRoot []rootPair) error {
	byState := make([][]rootPair, len(c.Geometry.States))
	byState[tree.Order[0]] = fromRoot
	for _, state := range tree.Order[1:] {
		s := tree.Via[state]
		byState[state] = slices.Clone(byState[s.Inverse.States[state]])
		for i, p := range byState[state] {
			image, err := s.Image(ctx, c.Geometry, c.Contacts, c.Contacts.ByNumber[p.contact])
			if err != nil {
				return err
			}
			byState[state][i] = rootPair{s.States[p.other], image.Number}
		}
	}
	layout := c.Geometry.Layouts[0]
	// Every contact so far is one of neighbours, so this finds no new one.
	opponentsOf := make([]int32, len(c.Contacts.ByNumber))
	for number := range opponentsOf {
		across, err := c.Contacts.Below(ctx, layout, layout, c.Contacts.ByNumber[number])
		if err != nil {
			return err
		}
		opponentsOf[number] = across.Opponents
	}

	inside := c.Contacts.Known(layout, layout, nil)
	return parallel.For(ctx, len(byState), func(state int) {
		c.soundness.addSiblings(state, inside)
		for _, p := range byState[state] {
			facet := c.Contacts.ByNumber[p.contact].Join.Facet
			c.soundness.addParentFacet(state, facet, opponentsOf[p.contact])
			c.soundness.addBorder(state, facet, tables.Border{State: p.other, Opponents: opponentsOf[p.contact]})
		}
		byState[state] = nil
	})
}

// fillGridTables records the tables of a grid without listing which states meet. All its
// cells are the same cube, so there is one contact across each facet.
func (c *Closure) fillGridTables(ctx context.Context) error {
	layout := c.Geometry.Layouts[0]
	opponents := make([]int32, c.Geometry.Facets)
	siblings := c.Contacts.Known(layout, layout, nil)
	for _, sibling := range siblings.All {
		below, err := c.Contacts.Below(ctx, layout, layout, sibling.Contact)
		if err != nil {
			return err
		}
		opponents[sibling.Contact.Join.Facet] = below.Opponents
	}
	c.soundness.parts.AnyNeighbor = true
	return parallel.For(ctx, len(c.Geometry.States), func(state int) {
		c.soundness.addSiblings(state, siblings)
		for facet, list := range opponents {
			c.soundness.addParentFacet(state, facet, list)
			c.soundness.addBorder(state, facet, tables.Border{Opponents: list})
		}
	})
}
