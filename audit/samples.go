package audit

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// SampleOptions adjusts [Samples].
type SampleOptions struct {
	// Level is that of the rows. It may be nil if they have a column for it.
	Level *int
}

// A SampleReport says whether the rows of a dump agree with a model.
type SampleReport struct {
	File    string
	Reading Reading
	// Levels are those of the rows, in order.
	Levels      []int
	Rows, Wrong int
	// First are the first few wrong rows.
	First []Mismatch
	// Causes say what the wrong rows have in common. There is one if any row is wrong.
	Causes []Cause
	// Rounded counts the points that have the key of a cell beside their own, and are right only because
	// they lie within rounding error of the border.
	Rounded int
	// Note, unless empty, is a doubt that is left although all rows agree.
	Note string
}

// A Mismatch is a wrong row.
type Mismatch struct {
	Line int
	// Place is the file and the line, in words.
	Place, Message string
}

// A Cause is a pattern in the wrong rows. docs/audit-your-own.md lists the kinds.
type Cause struct{ Kind, Message string }

// Samples holds each row of a dump against a finder, which may have joins. Wrong rows are in the
// report. The error is for a dump that cannot be judged, or is the cause of ctx.
func Samples(ctx context.Context, f *finder.Finder, d *Dump, options SampleOptions) (*SampleReport, error) {
	if err := cmp.Or(need("ctx", ctx), needFinder(f), needDump(d)); err != nil {
		return nil, err
	}
	choices, err := d.choicesFor(f.Roots())
	if err != nil {
		return nil, err
	}
	result, err := rows.Audit(ctx, f, choices, options.Level)
	if err != nil {
		return nil, err
	}
	return newSampleReport(result), nil
}

func newSampleReport(result *rows.Result) *SampleReport {
	r := &SampleReport{
		File: result.Reading.File, Reading: newReading(result.Reading, result.About),
		Levels: result.Levels, Rows: result.Reading.Len(), Wrong: result.Wrong, Rounded: result.Rounded, Note: result.Note,
	}
	for _, m := range result.First {
		r.First = append(r.First, Mismatch(m))
	}
	for _, c := range result.Causes {
		r.Causes = append(r.Causes, Cause(c))
	}
	return r
}

// ErrWrongRows is wrapped by the errors of [Encoder] and [Infer] for code that is wrong.
var ErrWrongRows = errors.New("the rows are wrong")

// wrongRows is such an error, with a line for each detail.
type wrongRows struct {
	headline string
	details  []string
}

func (w *wrongRows) Error() string { return w.headline + "\n    " + strings.Join(w.details, "\n    ") }

func (w *wrongRows) Unwrap() error { return ErrWrongRows }

// Encoder holds an encode function against a grid model, on the [HardCases] of a level.
// It returns nil if all agree. Otherwise the error has the first wrong cells and their cause.
func Encoder(ctx context.Context, f *finder.Finder, level int, encode func(coordinates []uint64) uint64) error {
	if err := cmp.Or(need("ctx", ctx), needFinder(f), need("encode", encode)); err != nil {
		return err
	}
	if err := f.PositionsOf(level, nil, nil); err != nil {
		return err
	}
	cases, _, err := HardCases(ctx, f, level, 0)
	if err != nil {
		return err
	}
	var table bytes.Buffer
	at := make([]uint64, tables.GridOf(f.Tables()).Dimension)
	for _, c := range cases {
		for axis, x := range c.Coordinates {
			at[axis] = x.Uint64()
		}
		fmt.Fprintf(&table, "%[2]d, %[1]s\n", text.Ints(at), encode(at))
	}
	names := append([]string{"index"}, text.AxisNames(len(at))...)
	d, err := ReadDump(ctx, &table, "the encoder", DumpOptions{Columns: names, Base: new(0)})
	if err != nil {
		return err
	}
	r, err := Samples(ctx, f, d, SampleOptions{Level: &level})
	if err != nil || r.Wrong == 0 {
		return err
	}
	wrong := &wrongRows{headline: fmt.Sprintf("the encoder is wrong on %s of %s of level %d", text.Grouped(r.Wrong), text.Count(r.Rows, "cell"), level)}
	for _, m := range r.First {
		wrong.details = append(wrong.details, m.Message)
	}
	return wrong.with(r.Causes)
}

func (w *wrongRows) with(causes []Cause) error {
	for _, cause := range causes {
		w.details = append(w.details, cause.Message)
	}
	return w
}
