package regularity

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
)

// An r3Check decides R3: that cells of one level meet in dimension d-1 or more only as
// neighbours. That depends on gluings alone, so it is decided even where R1 fails.
type r3Check struct {
	fault *pair
	kind  geometry.ContactKind
	level int
}

// add judges a pair. Levels come in order, so the fault kept is a shallowest one.
func (r *r3Check) add(p pair, contact *geometry.Contact, level int) {
	if contact.Kind != geometry.Misaligned && contact.Kind != geometry.Overlapping {
		return
	}
	// An overlap is the likelier cause of its level's other faults.
	if r.fault == nil || r.level == level && contact.Kind > r.kind {
		*r = r3Check{new(p), contact.Kind, level}
	}
}

func decideR3(ctx context.Context, c *Closure) (finding.Condition, error) {
	var misfit *geometry.Misfit
	deepest := math.MaxInt
	if c.r3.fault != nil {
		misfit = &geometry.Misfit{Kind: c.r3.kind, Join: c.contactOf(*c.r3.fault).Join}
		misfit.Address, misfit.OtherAddress = addressesOf(c.Geometry, c.pairs, *c.r3.fault)
		deepest = c.r3.level - 1
	}
	if !c.Geometry.Enclosed && !c.stopped {
		// Without envelopes the closure misses cells whose parents lie apart.
		shallower, err := c.Geometry.FindMisfit(ctx, deepest)
		if err != nil && misfit == nil {
			return finding.Condition{}, err
		}
		misfit = cmp.Or(shallower, misfit)
	}
	if misfit == nil {
		return c.unrefuted(), nil
	}

	w, err := finding.NewWitness(context.WithoutCancel(ctx), c.Geometry.Model, misfit.Address, misfit.OtherAddress)
	if err != nil {
		return finding.Condition{}, err
	}
	message := fmt.Sprintf("%s, of states %s and %s, ", c.places(w, 0), c.stateName(w.Cells[0].State), c.stateName(w.Cells[1].State))
	if misfit.Kind == geometry.Overlapping {
		message += "overlap"
	} else {
		w.Joins = []finding.Join{finding.CloneJoin(misfit.Join)}
		message += fmt.Sprintf("touch along facet %d of the first and facet %d of the second, but the two facets are not the same",
			misfit.Join.Facet, misfit.Join.OtherFacet)
	}
	return finding.Condition{Status: finding.Fail, Message: message, Witness: w}, nil
}
