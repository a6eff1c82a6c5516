package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A closure is the breadth-first search that decides R1, R3 and soundness.
//
// Any two cells of one level that meet in dimension d-1 or more descend from two
// siblings, through pairs whose envelopes meet as much. The search starts from
// the siblings of each state and follows such pairs, keeping one for each two
// states and gluing. If it ends, it has seen the like of every pair in the tree.
type closure struct {
	*geometry

	pairs []pair // breadth first
	// orbitSize is the number of gluings that each of the pairs stands for.
	orbitSize int
	level     int // of the pairs being visited
	// firsts finds the first pair of neighbours with given states and facet, and
	// others holds all remaining pairs, by states and gluing.
	firsts *pairIndex
	others map[pairKey]bool
	// looseWork is the work spent on pairs that are not glued, and complete says
	// that no such pair had to be passed over.
	looseWork int
	complete  bool

	r1       *[2]pair // the first two pairs that look alike but are not
	r3       *pair    // the first pair that overlaps or is misaligned
	r3Level  int
	conflict *conflict
	// cousinsApart says that some neighbours have parents that are not.
	cousinsApart bool
	parts        tables.Parts
}

// A pair is two real cells of one level, and the contact between them.
type pair struct {
	state, other, contact int32
	// parents is the index of the parents' pair. For two siblings it is negative:
	// the complement of their parent's state.
	parents           int32
	child, otherChild int32
}

type pairKey struct{ state, other, gluing int32 }

func newClosure(g *geometry) (*closure, error) {
	entries := len(g.slot) * g.facets
	if entries > maxTableEntries {
		return nil, fmt.Errorf("states × children × facets is %s, more than the limit of %s",
			text.Grouped(entries), text.Grouped(maxTableEntries))
	}
	return &closure{
		geometry: g, orbitSize: 1, complete: g.enclosed,
		firsts: newPairIndex(len(g.states), g.facets), others: map[pairKey]bool{},
		parts: newParts(g),
	}, nil
}

// decide runs the search and reports what it proves. What was refuted before an
// error is reported too.
func (c *closure) decide() error {
	var proved bool
	var stopped error
	if !c.ignoreSymmetry {
		proved, stopped = c.searchOrbits()
	}
	if !proved && stopped == nil {
		stopped = c.search()
	}
	c.complete = c.complete && stopped == nil
	c.report.Gluings = len(c.pairs) * c.orbitSize
	if stopped != nil {
		// The witnesses lie on levels already searched, so they are quick to list.
		ctx := c.ctx
		c.ctx = context.WithoutCancel(ctx)
		defer func() { c.ctx = ctx }()
	}
	for _, report := range []func() error{c.reportR1, c.reportR3, c.reportTables, c.reportPalindrome} {
		if err := report(); err != nil {
			return err
		}
	}
	for _, condition := range []*Condition{&c.report.R1, &c.report.R3} {
		if condition.Status == Unknown && stopped == nil {
			condition.Message = c.whyIncomplete()
		}
	}
	return stopped
}

func (c *closure) whyIncomplete() string {
	switch {
	case !c.enclosed:
		return "since R2 fails, the proof needs a polytope around all descendants of each cell, and none was found"
	case c.r3 != nil:
		return "since R3 fails, cells meet in more ways than could be listed"
	}
	return "since R2 fails, cells come close in more ways than could be listed"
}

func (c *closure) search() error {
	states, next := c.order, 0
	for c.level = 1; len(states) > 0 || next < len(c.pairs); c.level++ {
		if c.r1 != nil && c.r3 != nil {
			c.complete = false // nothing is left to prove
			return nil
		}
		above := len(c.pairs)
		for ; len(states) > 0 && states[0].level == c.level-1; states = states[1:] {
			if err := c.enter(states[0].state); err != nil {
				return err
			}
		}
		for ; next < above; next++ {
			if next%1024 == 0 {
				c.progress(Progress{Stage: fmt.Sprint("neighbours on level ", c.level), Gluings: len(c.pairs)})
				if err := c.checkLimits(len(c.pairs)); err != nil {
					return err
				}
			}
			if err := c.descend(int32(next)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *closure) checkLimits(gluings int) error {
	if gluings > maxPairs {
		return fmt.Errorf("the model has more than the limit of %s", text.Count(maxPairs, "gluing"))
	}
	return context.Cause(c.ctx)
}

// enter visits the pairs among the children of a state's first cell.
func (c *closure) enter(state int) error {
	inside, err := c.cross(c.layouts[state], c.layouts[state], nil)
	if err != nil {
		return err
	}
	c.recordSiblings(state, inside)
	c.visitAll(inside, ^int32(state), state, state)
	return c.checkLimits(len(c.pairs))
}

// descend visits the pairs among the children of a pair.
func (c *closure) descend(index int32) error {
	p := c.pairs[index]
	outer := c.contacts[p.contact]
	budget := proofBudget
	if c.r3 != nil || !c.enclosed {
		budget = witnessBudget
	}
	if !outer.glued && c.looseWork > budget {
		c.complete = false
		return nil
	}
	before := c.work
	across, err := c.cross(c.layouts[p.state], c.layouts[p.other], outer)
	if err != nil {
		return err
	}
	if !outer.glued {
		c.looseWork += c.work - before + 1
	}
	c.recordCousins(index, across)
	c.visitAll(across, index, int(p.state), int(p.other))
	return nil
}

func (c *closure) visitAll(x *crossing, parents int32, state, other int) {
	for _, t := range x.touches {
		c.visit(c.childPair(t, parents, state, other), t.contact)
	}
}

// childPair returns the children that touch below two cells of the given states.
func (c *closure) childPair(t touch, parents int32, state, other int) pair {
	row, otherRow := state*c.parts.Branching, other*c.parts.Branching
	j, k := c.child[row+int(t.slot)], c.child[otherRow+int(t.otherSlot)]
	return pair{c.parts.Next[row+int(j)], c.parts.Next[otherRow+int(k)], t.contact.number, parents, j, k}
}

// visit judges a pair, and queues it unless its like has been queued.
func (c *closure) visit(p pair, contact *contact) {
	switch contact.kind {
	case neighbors:
		first := c.firsts.at(p.state, p.other, contact.join.Facet)
		if first.contact == p.contact {
			return
		}
		if first.contact == vacant {
			first.contact, first.pair = p.contact, int32(len(c.pairs))
			c.pairs = append(c.pairs, p)
			return
		}
		if c.r1 == nil {
			c.r1 = &[2]pair{c.pairs[first.pair], p}
		}
		if c.contacts[first.contact].gluing == contact.gluing {
			return
		}
	case misaligned, overlapping:
		// An overlap is the likelier cause of its level's other faults.
		if c.r3 == nil || c.r3Level == c.level && contact.kind > c.contacts[c.r3.contact].kind {
			c.r3, c.r3Level = new(p), c.level
		}
	case apart: // but their descendants may not be
	}
	if key := (pairKey{p.state, p.other, contact.gluing}); !c.others[key] {
		c.others[key], c.pairs = true, append(c.pairs, p)
	}
}

// firstLike returns the index of the first pair with the states and facet of the
// queued neighbours p.
func (c *closure) firstLike(p pair) int32 {
	return c.firsts.find(p.state, p.other, c.contacts[p.contact].join.Facet).pair
}

func (c *closure) paths(p pair) (path, otherPath []int) {
	for {
		path, otherPath = append(path, int(p.child)), append(otherPath, int(p.otherChild))
		if p.parents < 0 {
			break
		}
		p = c.pairs[p.parents]
	}
	slices.Reverse(path)
	slices.Reverse(otherPath)
	common := c.states[^p.parents].path()
	return slices.Concat(common, path), slices.Concat(common, otherPath)
}

// pairWitness returns the cells of some pairs, and how they are joined.
func (c *closure) pairWitness(pairs ...pair) (*Witness, error) {
	var paths [][]int
	var joins []Join
	for _, p := range pairs {
		path, otherPath := c.paths(p)
		paths = append(paths, path, otherPath)
		if contact := c.contacts[p.contact]; contact.kind == neighbors || contact.kind == misaligned {
			joins = append(joins, contact.join)
		}
	}
	w, err := c.witness(paths...)
	if err == nil {
		w.Joins = joins
	}
	return w, err
}
