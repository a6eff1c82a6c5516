package checker

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/text"
)

type (
	// AuditOptions adjusts [Audit].
	AuditOptions = audit.Options
	// An AuditReport says what an audit tried, and the first fault that it found.
	AuditReport = audit.Report
	// A Coverage is what an audit tried on one level.
	Coverage = audit.Coverage
	// A Fault is a query that a finder gets wrong.
	Fault = audit.Fault
	// A FaultKind says which of a finder's calls is at fault.
	FaultKind = audit.FaultKind
)

// The kinds of fault.
const (
	WrongNeighbor    = audit.WrongNeighbor
	WrongState       = audit.WrongState
	WrongCoordinates = audit.WrongCoordinates
	WrongPosition    = audit.WrongPosition
	WrongRefusal     = audit.WrongRefusal
	MissingRefusal   = audit.MissingRefusal
)

// Audit holds a finder against the model that r is the report on, as [audit.Finder]
// does. The right answers come from the tables if those are sound, and else from the
// exact geometry.
//
// An audit is a test, not a proof. The error is the finder's own, or the cause of
// ctx, or wraps [ErrNotSound] if the model's cells have no facets to speak of.
func Audit(ctx context.Context, r *Report, f finder.Batch, options AuditOptions) (*AuditReport, error) {
	if err := checkReport(ctx, r); err != nil {
		return nil, err
	}
	if f == nil {
		return nil, misuse.Nil("f")
	}
	switch {
	case r.Tables != nil:
		return audit.Finder(ctx, audit.Tables(finder.New(r.Tables)), f, options)
	case r.Stopped != nil:
		return nil, r.Stopped
	case r.conditions.Closure == nil:
		return nil, fmt.Errorf("%s: P1 or P2 fails, so cells have no numbered facets, and %w", text.Safe(r.Model.Name()), ErrNotSound)
	}
	return audit.Finder(ctx, reference{ctx, r.conditions.Closure.Geometry, geometry.NewContactCache()}, f, options)
}

// A reference gives neighbours from the geometry alone, without the tables N, Ω and F^p.
type reference struct {
	ctx      context.Context
	geometry *geometry.Geometry
	contacts *geometry.ContactCache
}

func (r reference) Branching() int { return r.geometry.Model.Branching() }

func (r reference) Roots() int { return r.geometry.Model.Roots() }

func (r reference) Facets() int { return r.geometry.Facets }

func (r reference) StateNames() []string { return r.geometry.Model.StateNames() }

func (r reference) Neighbors(level int, position uint64, across []finder.Cell) (int, error) {
	near, err := r.geometry.Around(r.ctx, r.contacts, level, position)
	if near == nil {
		return 0, cmp.Or(err, audit.ErrOutOfReach)
	}
	missing := finder.None
	if !r.geometry.Enclosed {
		missing = audit.Unsettled // a neighbour may descend from a cell that was not near
	}
	for facet := range across {
		across[facet].State = missing
	}
	found := make([]bool, len(across))
	for _, n := range near[1:] {
		if n.Contact.Kind != geometry.Neighbors {
			continue
		}
		facet := n.Contact.Join.Facet
		across[facet] = finder.Cell{Level: level, Position: n.Position, State: n.State}
		if found[facet] {
			across[facet].State = audit.Unsettled // two cells overlap there
		}
		found[facet] = true
	}
	return near[0].State, nil
}
