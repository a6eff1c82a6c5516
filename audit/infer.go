package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/sfccheck/sfccheck/audit/internal/infer"
	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// InferOptions adjusts [Infer].
type InferOptions struct {
	// Name is that of the model.
	Name string
	// K is the number of parts that a side is cut into, or 0 for the least that fits.
	K int
}

// An Inference is the smallest grid model that reproduces a dump.
type Inference struct {
	Model   *model.Model
	Reading Reading
	// Level is the dump's. Settled is the least level that gives this model; those
	// below it were predicted, and so confirm it.
	Level, Settled int
}

// An UnsettledError says that a dump shows no fault, but gives no model.
type UnsettledError struct {
	Reason, Advice string
	// Reading can try curves on the rows. Those would have the given Grid.
	Reading Reading
	Grid    model.Grid
}

// Error gives the reason and the advice.
func (e *UnsettledError) Error() string {
	must(need("*audit.UnsettledError", e))
	return e.Reason + "; " + e.Advice
}

// Infer returns the model behind a dump of one full level. Neighbours, and rows of coarser
// levels, are then held against the finder that prove makes of it; pass checker.NewFinder.
//
// The error wraps [ErrWrongRows] if the dump is no level of a recursive curve, or has wrong
// neighbours. It may also be an [*UnsettledError].
func Infer(ctx context.Context, d *Dump, prove func(context.Context, *model.Model) (*finder.Finder, error), options InferOptions) (*Inference, error) {
	if err := cmp.Or(need("ctx", ctx), needDump(d)); err != nil {
		return nil, err
	}
	choices, err := d.choicesFor(1)
	if err := cmp.Or(err, needWholeDomain(choices)); err != nil {
		return nil, err
	}
	found, err := infer.Infer(ctx, choices, cmp.Or(options.Name, "inferred"), options.K)
	if fault, ok := errors.AsType[*infer.Fault](err); ok {
		return nil, &wrongRows{fault.Headline, fault.Rows}
	}
	if u, ok := errors.AsType[*infer.Unsettled](err); ok {
		return nil, &UnsettledError{u.Reason, u.Advice, newReading(u.Reading, u.Reading.About()), u.Grid}
	}
	if err != nil {
		return nil, err
	}
	result := &Inference{found.Model, newReading(found.Reading, found.Reading.About()), found.Level, found.Settled}
	if found.Reading.Neighbors == nil && !found.LeftOut {
		return result, nil
	}

	if err := need("prove", prove); err != nil {
		return nil, err
	}
	f, err := prove(ctx, found.Model)
	if err := cmp.Or(err, needFinder(f)); err != nil {
		return nil, err
	}
	choices.Layouts = []*dump.Layout{found.Reading.Layout}
	var checked *rows.Result
	if found.LeftOut { // each level may have an offset of its own
		checked, err = rows.Audit(ctx, f, choices, nil)
	} else {
		checked, err = rows.Check(ctx, f, found.Reading)
	}
	if err != nil {
		return nil, err
	}
	r := newSampleReport(checked)
	if r.Wrong == 0 {
		result.Reading = r.Reading
		return result, nil
	}
	wrong := &wrongRows{headline: fmt.Sprintf("%s gives a model, but %s of its %s differ from that", text.Safe(r.File), text.Grouped(r.Wrong), text.Count(r.Rows, "row"))}
	for _, m := range r.First {
		wrong.details = append(wrong.details, m.Place+": "+m.Message)
	}
	return nil, wrong.with(r.Causes)
}

// Equals reports whether a model of cubes has the same cells as the one inferred, at every
// level, under some symmetry of the cube. moved is as for [Reading.Fits].
func (n *Inference) Equals(m *model.Model) (moved string, ok bool) {
	must(needMade("audit.Inference", n, "audit.Infer"))
	must(cmp.Or(needMade("audit.Inference.Model", n.Model, "audit.Infer"), needModel(m)))
	grid, isGrid := m.AsGrid()
	if !isGrid || m.Roots() > 1 {
		return "", false
	}
	turn, ok := infer.Match(grid, n.Model)
	return turn.Describe(text.AxisNames(m.Dimension())), ok
}
