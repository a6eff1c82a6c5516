package regularity

import (
	"context"
	"fmt"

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
	if c.r3.fault == nil {
		return c.unrefuted(), nil
	}
	w, err := c.witness(ctx, *c.r3.fault)
	if err != nil {
		return finding.Condition{}, err
	}
	message := fmt.Sprintf("%s, of states %s and %s, ", c.places(w, 0), c.stateName(w.Cells[0].State), c.stateName(w.Cells[1].State))
	if c.r3.kind == geometry.Overlapping {
		message += "overlap"
	} else {
		message += fmt.Sprintf("touch along facet %d of the first and facet %d of the second, but the two facets are not the same",
			w.Joins[0].Facet, w.Joins[0].OtherFacet)
	}
	return finding.Condition{Status: finding.Fail, Message: message, Witness: w}, nil
}
