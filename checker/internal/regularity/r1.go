package regularity

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
)

// An r1Check decides R1: that all pairs of neighbours with the same two states and
// facet are affine images of each other, which is to say have the same contact.
//
// It keeps the first such pair, and compares each later one with it. Until two differ,
// the closure drops only pairs that are affine images of kept ones. So the first fault
// is a shallowest one, and a complete closure without a fault is a proof.
type r1Check struct {
	firsts *pairIndex
	fault  *r1Fault
}

// An r1Fault is two pairs that have the same states and facet, but not the same contact.
type r1Fault struct {
	first int32 // an index into the closure's pairs
	later pair
}

// add judges a pair of neighbours, and returns the contact of the first pair like it.
// If p is that pair, the closure must store it at the given index.
func (r *r1Check) add(p pair, contact *geometry.Contact, index int32) (firstContact int32, isFirst bool) {
	first := r.firsts.at(p.state, p.other, contact.Join.Facet)
	if first.contact == vacant {
		first.contact, first.pair = p.contact, index
		return p.contact, true
	}
	if first.contact != p.contact && r.fault == nil {
		r.fault = &r1Fault{first.pair, p}
	}
	return first.contact, false
}

// firstLike returns the index of the first pair like one that has been added.
func (r *r1Check) firstLike(p pair, contact *geometry.Contact) int32 {
	return r.firsts.find(p.state, p.other, contact.Join.Facet).pair
}

func decideR1(ctx context.Context, c *Closure) (finding.Condition, error) {
	if c.r1.fault == nil {
		return c.unrefuted(), nil
	}
	w, err := c.witness(ctx, c.pairs[c.r1.fault.first], c.r1.fault.later)
	if err != nil {
		return finding.Condition{}, err
	}
	message := fmt.Sprintf("%s, and %s, are each a cell of state %s with a neighbour of state %s across its facet %d, "+
		"but no affine map takes one pair to the other",
		c.places(w, 0), c.places(w, 1), c.stateName(w.Cells[0].State), c.stateName(w.Cells[1].State), w.Joins[0].Facet)
	return finding.Condition{Status: finding.Fail, Message: message, Witness: w}, nil
}
