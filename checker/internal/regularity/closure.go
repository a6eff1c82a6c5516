package regularity

import (
	"context"
	"fmt"
	"math"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/text"
)

// The limits on memory, past which a run is undecided. Each allows about a gigabyte.
const (
	maxPairs        = 1 << 25
	maxTableEntries = 1 << 27
)

// A Closure is the breadth-first search whose pairs decide R1, R3 and soundness.
//
// Any two cells of one level that meet in dimension d-1 or more descend from two
// siblings, through pairs whose envelopes meet as much. The search starts from
// the siblings of each state and follows such pairs, keeping one for each two
// states and gluing. If it ends, it has seen the like of every pair in the tree.
type Closure struct {
	Geometry *geometry.Geometry
	Contacts *geometry.ContactCache
	options  Options

	pairs []pair // breadth first
	// orbitSize is the number of gluings that each of the pairs stands for.
	orbitSize int
	level     int // of the pairs being visited
	// queued holds the pairs that r1 does not know, by states and gluing.
	queued map[pairKey]bool
	// looseWork is the work spent on pairs that are not glued, and complete says
	// that no pair had to be passed over.
	looseWork int64
	complete  bool
	stopped   bool // by an error

	r1        r1Check
	r3        r3Check
	soundness soundnessCheck
}

type pairKey struct{ state, other, gluing int32 }

func newClosure(g *geometry.Geometry, options Options) (*Closure, error) {
	entries := int64(len(g.Slot)) * int64(g.Facets)
	if entries > maxTableEntries {
		return nil, fmt.Errorf("states × children × facets is %s, more than the limit of %s",
			text.Grouped(entries), text.Grouped(maxTableEntries))
	}
	contacts := geometry.NewContactCache()
	return &Closure{
		Geometry: g, Contacts: contacts, options: options,
		orbitSize: 1, complete: g.Enclosed, queued: map[pairKey]bool{},
		r1:        r1Check{firsts: newPairIndex(len(g.States), g.Facets)},
		soundness: newSoundnessCheck(g, contacts),
	}, nil
}

// Gluings returns the number of pairs that were kept, with their images under symmetry.
func (c *Closure) Gluings() int { return countGluings(len(c.pairs), c.orbitSize) }

// countGluings returns pairs × orbitSize, or the largest int if that is less.
func countGluings(pairs, orbitSize int) int {
	return int(min(int64(pairs)*int64(orbitSize), math.MaxInt))
}

func (c *Closure) search(ctx context.Context) (err error) {
	proved := false
	if !c.options.IgnoreSymmetry {
		proved, err = c.searchOrbits(ctx)
	}
	if !proved && err == nil {
		err = c.searchAll(ctx)
	}
	c.stopped = err != nil
	return err
}

// unrefuted returns the outcome of a condition that none of the pairs refutes.
func (c *Closure) unrefuted() finding.Condition {
	open := finding.Condition{Status: finding.Unknown}
	switch {
	case c.stopped:
	case c.complete:
		return finding.Condition{Status: finding.Pass}
	case !c.Geometry.Enclosed:
		open.Message = "since R2 fails, the proof needs a polytope around all descendants of each cell, and none was found"
	case c.r3.fault != nil:
		open.Message = "since R3 fails, cells meet in more ways than could be listed"
	default:
		open.Message = "since R2 fails, cells come close in more ways than could be listed"
	}
	return open
}

func (c *Closure) searchAll(ctx context.Context) error {
	states, next := c.Geometry.Order, 0
	for c.level = 1; len(states) > 0 || next < len(c.pairs); c.level++ {
		if c.r1.fault != nil && c.r3.fault != nil {
			c.complete = false // nothing is left to prove
			return nil
		}
		above := len(c.pairs)
		for ; len(states) > 0 && states[0].Level == c.level-1; states = states[1:] {
			if err := c.visitSiblings(ctx, states[0].State); err != nil {
				return err
			}
		}
		for ; next < above; next++ {
			if next%1024 == 0 {
				c.options.Progress(fmt.Sprint("neighbours on level ", c.level), len(c.pairs))
				if err := checkLimits(ctx, len(c.pairs)); err != nil {
					return err
				}
			}
			if err := c.visitCousins(ctx, int32(next)); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkLimits(ctx context.Context, gluings int) error {
	if gluings > maxPairs {
		return fmt.Errorf("the model has more than the limit of %s", text.Count(maxPairs, "gluing"))
	}
	return context.Cause(ctx)
}

// visitSiblings visits the pairs among the children of a state's first cell.
func (c *Closure) visitSiblings(ctx context.Context, state int) error {
	layout := c.Geometry.Layouts[state]
	children, err := c.Contacts.Below(ctx, layout, layout, nil)
	if err != nil {
		return err
	}
	c.soundness.addSiblings(state, children)
	for _, child := range children.All {
		c.visit(c.childPair(child, ^int32(state), state, state), child.Contact)
	}
	return checkLimits(ctx, len(c.pairs))
}

// visitCousins visits the pairs among the children of a pair.
func (c *Closure) visitCousins(ctx context.Context, index int32) error {
	p := c.pairs[index]
	outer := c.contactOf(p)
	budget := geometry.ProofBudget
	if c.r3.fault != nil || !c.Geometry.Enclosed {
		budget = geometry.WitnessBudget
	}
	if !outer.Glued && c.looseWork > budget {
		c.complete = false
		return nil
	}
	before := c.Contacts.Work
	children, err := c.Contacts.Below(ctx, c.Geometry.Layouts[p.state], c.Geometry.Layouts[p.other], outer)
	if err != nil {
		return err
	}
	if !outer.Glued {
		c.looseWork += c.Contacts.Work - before + 1
	}
	c.checkCousins(index, children)
	for _, child := range children.All {
		c.visit(c.childPair(child, index, int(p.state), int(p.other)), child.Contact)
	}
	return nil
}

// visit shows a pair to the checks of R1 and R3, and queues it unless one with the
// same states and gluing is queued already.
func (c *Closure) visit(p pair, contact *geometry.Contact) {
	if contact.Kind == geometry.Neighbors {
		first, isFirst := c.r1.add(p, contact, int32(len(c.pairs)))
		if isFirst {
			c.pairs = append(c.pairs, p)
			return
		}
		if first == contact.Number || c.Contacts.ByNumber[first].Gluing == contact.Gluing {
			return
		}
	}
	c.r3.add(p, contact, c.level)
	if key := (pairKey{p.state, p.other, contact.Gluing}); !c.queued[key] {
		c.queued[key] = true
		c.pairs = append(c.pairs, p)
	}
}
