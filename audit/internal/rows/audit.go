package rows

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Result is the outcome of an audit.
type Result struct {
	Reading Reading
	// About words how the dump was read.
	About []string
	// Levels are those of the rows, in order.
	Levels []int
	Wrong  int
	// Rounded counts the points that are right only because floats may round them to the next cell.
	Rounded int
	// Note, unless empty, is a doubt that is left although all rows are right.
	Note string
	// First are the first wrong rows, and Causes what the wrong rows have in common.
	First  []Mismatch
	Causes []Cause
}

// A Mismatch is a wrong row.
type Mismatch struct {
	Line           int
	Place, Message string
}

// Audit checks each row of a dump, under the reading that fits best. Its errors are for
// a dump that cannot be judged.
func Audit(ctx context.Context, f *finder.Finder, choices Choices, level *int) (*Result, error) {
	if err := choices.CheckDomain(f); err != nil {
		return nil, err
	}
	c, err := choose(ctx, f, choices, level)
	if err != nil {
		return nil, err
	}
	result, err := c.run()
	if err != nil {
		return nil, err
	}
	if level != nil && !slices.Contains(result.Levels, *level) {
		return nil, fmt.Errorf("%s: the rows give their level as %s, and not %d", c.Place(c.Line(0)), text.Clip(text.Ints(result.Levels), 60), *level)
	}
	if result.Wrong > 0 {
		err = cmp.Or(c.refuseRounded(), c.refuseOtherReadings(choices, result))
	}
	if err := cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	return result, nil
}

// Check checks each row under one reading.
func Check(ctx context.Context, f *finder.Finder, r Reading) (*Result, error) {
	c, err := newCheck(ctx, f, r)
	if err != nil {
		return nil, err
	}
	return c.run()
}

func (c *check) run() (*Result, error) {
	const mostShown = 5
	result := &Result{Reading: c.Reading, About: append(c.About(), c.orientCompass()...)}
	if err := c.findWrongRows(); err != nil {
		return nil, err
	}
	result.Levels = slices.Sorted(maps.Keys(c.levels))
	result.Wrong, result.Rounded = len(c.wrong), c.rounded
	for _, i := range c.wrong[:min(mostShown, len(c.wrong))] {
		r, _ := c.read(int(i)) // it has been read before
		line := c.Line(r.number)
		result.First = append(result.First, Mismatch{line, c.Place(line), c.describe(r)})
	}
	if result.Wrong > 0 {
		result.Causes = c.causes()
	} else {
		result.Note = c.noteOnBox()
	}
	return result, context.Cause(c.ctx)
}

// refuseRounded keeps a spreadsheet's doing from being blamed on the code: it keeps 15
// digits, and writes zeros for the rest.
func (c *check) refuseRounded() (err error) {
	const kept = 15
	unit := func(r *row) number.Int { return number.Power(10, max(0, len(r.key.String())-kept)) }
	isLong := func(r *row) bool { return r.key.Cmp(number.Of(1e15)) >= 0 }
	endsInZeros := func(r *row) bool {
		if !isLong(r) {
			return true
		}
		_, rest := r.key.DivMod(unit(r))
		return rest.BitLen() == 0
	}
	if c.Form.Radix != Number || !c.all(endsInZeros) {
		return nil
	}
	c.allWrong(func(r *row) bool {
		if !isLong(r) || !r.cellValid {
			return true
		}
		if c.Dimension == 0 || !r.placedRightly() && r.key.Sub(c.rightKey(r)).Big().CmpAbs(unit(r).Big()) < 0 {
			err = fmt.Errorf("%s: the index %v has only %d digits before its zeros, so it %w", c.Place(c.Line(r.number)), r.key, kept, number.ErrRounded)
		}
		return err == nil
	})
	return err
}

// refuseOtherReadings keeps from calling code wrong where its rows may only be written in
// a way that cannot be told from a fault.
func (c *check) refuseOtherReadings(choices Choices, result *Result) error {
	at := c.Place(c.Line(0))
	if original := choices.Layouts[0]; c.Option == dump.MatrixForms[0] && original != c.Layout {
		for _, form := range dump.MatrixForms[1:] {
			other := c.Reading
			other.Layout, _ = original.Matrix(form) // it is square
			if t, err := try(c.ctx, c.finder, other); err == nil && t.wrong == 0 {
				return fmt.Errorf("%s: the rows fit as %s, and else the curve is turned; say which with --columns %s or --columns %s",
					at, other.Layout.About, form, dump.MatrixForms[0])
			}
		}
	}
	if choices.Forms != nil || c.Dimension == 0 || len(c.wrong) < c.Len() || !c.all(func(r *row) bool { return r.cellValid }) {
		return nil
	}
	first, _ := c.read(0) // it has been read before
	offset := first.key.Sub(first.positionAt(first.cell))
	if c.Len() > 1 && offset.BitLen() > 0 && c.all(func(r *row) bool { return r.key.Sub(r.positionAt(r.cell)).Equal(offset) }) {
		return fmt.Errorf("%s: every key is the model's plus %v; if that is meant, give --keys offset=%[2]v, and if not, --keys plain", at, offset)
	}
	if result.Causes[0].Kind == inCommon && c.all(func(r *row) bool { return !r.keyValid }) {
		return fmt.Errorf("%s: no key is one of level %d, in any form that is known; check --level, and say how the rows are written with --columns and --keys",
			at, result.Levels[0])
	}
	return nil
}
