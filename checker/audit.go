package checker

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

// These belong to [Audit], and are described in package audit.
type (
	AuditOptions = audit.Options
	AuditReport  = audit.Report
	Coverage     = audit.Coverage
	Fault        = audit.Fault
	FaultKind    = audit.FaultKind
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
	switch {
	case r.Tables != nil:
		return audit.Finder(ctx, audit.Tables(finder.New(r.Tables)), f, options)
	case r.Stopped != nil:
		return nil, r.Stopped
	case r.closure == nil:
		return nil, fmt.Errorf("%s: P1 or P2 fails, so cells have no numbered facets, and %w", text.Safe(r.Model.Name()), ErrNotSound)
	}
	return audit.Finder(ctx, reference{r.closure.fork(ctx)}, f, options)
}
