package checker

import (
	"slices"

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
func (c *closure) searchOrbits() (bool, error) {
	tree := c.findStateTree()
	if tree == nil {
		return false, nil
	}
	type sight struct{ other, facet int32 }
	var pairs []pair
	var fromRoot []rootPair
	seen := map[sight]int32{}
	// The siblings of other states are images of the root's.
	parents := pair{state: int32(c.model.Root()), other: int32(c.model.Root())}
	for index, outer := ^parents.state, (*contact)(nil); ; {
		x, err := c.cross(c.layouts[0], c.layouts[0], outer)
		if err != nil {
			return false, err
		}
		for _, t := range x.touches {
			if t.contact.kind != neighbors {
				return false, nil
			}
			p := c.childPair(t, index, int(parents.state), int(parents.other))
			image, err := tree.toRoot(c.geometry, p)
			if err != nil {
				return false, err
			}
			key := sight{image.other, int32(c.contacts[image.contact].join.Facet)}
			if first, ok := seen[key]; !ok {
				seen[key], pairs, fromRoot = image.contact, append(pairs, p), append(fromRoot, image)
			} else if first != image.contact {
				return false, nil
			}
		}
		if err := c.checkLimits(len(pairs) * len(c.states)); err != nil {
			return false, err
		}
		if index = max(index+1, 0); int(index) == len(pairs) {
			break
		}
		parents, outer = pairs[index], c.contacts[pairs[index].contact]
	}

	c.progress(Progress{Stage: "tables", Gluings: len(pairs) * len(c.states)})
	if err := c.fillTables(tree, fromRoot); err != nil {
		return false, err
	}
	c.pairs, c.orbitSize = pairs, len(c.states)
	return true, nil
}

// toRoot returns the image of p whose first cell has the root's state.
func (t *stateTree) toRoot(g *geometry, p pair) (_ rootPair, err error) {
	state, other, between := p.state, p.other, g.contacts[p.contact]
	for t.via[state] != nil {
		back := t.via[state].inverse
		if between, err = back.image(g, between); err != nil {
			return rootPair{}, err
		}
		state, other = back.states[state], back.states[other]
	}
	return rootPair{other, between.number}, nil
}

// fillTables carries the root's pairs to every state, and records them. They are
// regular, so by the thesis's theorem no two entries conflict.
func (c *closure) fillTables(tree *stateTree, fromRoot []rootPair) error {
	byState := make([][]rootPair, len(c.states))
	byState[tree.order[0]] = fromRoot
	for _, state := range tree.order[1:] {
		s := tree.via[state]
		byState[state] = slices.Clone(byState[s.inverse.states[state]])
		for i, p := range byState[state] {
			image, err := s.image(c.geometry, c.contacts[p.contact])
			if err != nil {
				return err
			}
			byState[state][i] = rootPair{s.states[p.other], image.number}
		}
	}
	// Every contact so far is one of neighbours, so this finds no new one.
	seamOf := make([]int32, len(c.contacts))
	for number := range seamOf {
		across, err := c.cross(c.layouts[0], c.layouts[0], c.contacts[number])
		if err != nil {
			return err
		}
		seamOf[number] = across.seam
	}

	inside := c.crossings[crossingKey{c.layouts[0], c.layouts[0], nil}]
	return parallel.For(c.ctx, len(byState), func(state int) {
		c.recordSiblings(state, inside)
		for _, p := range byState[state] {
			facet := int32(c.contacts[p.contact].join.Facet)
			borders := c.bordersFor(state, facet, seamOf[p.contact], func(tables.Opponent, int32) {})
			*borders = append(*borders, tables.Border{State: p.other, Opponents: seamOf[p.contact]})
		}
		byState[state] = nil
	})
}
