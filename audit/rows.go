package audit

import (
	"context"
	"io"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
	"github.com/sfccheck/sfccheck/audit/internal/infer"
	"github.com/sfccheck/sfccheck/audit/internal/samples"
	"github.com/sfccheck/sfccheck/audit/internal/testcases"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/model"
)

// The types of dumps and of what is found in them.
type (
	Dump         = dump.Dump
	Base         = samples.Base
	SampleReport = samples.Result
	Mismatch     = samples.Mismatch
	Cause        = samples.Cause
	Inference    = infer.Result
	DumpFault    = infer.Fault
)

// ErrUnsettled is wrapped by the error for a dump that is sound, but gives no model.
var ErrUnsettled = infer.ErrUnsettled

// ReadDump reads a table of cells. Its errors name the line and the cause.
func ReadDump(ctx context.Context, r io.Reader, file string) (*Dump, error) {
	return dump.Read(ctx, r, file)
}

// Samples checks each row of a dump from the given level.
func Samples(ctx context.Context, f *finder.Finder, level int, d *Dump, base *Base) (*SampleReport, error) {
	return samples.Audit(ctx, f, level, d, base)
}

// Infer returns the smallest grid model behind a dump of one full level.
func Infer(d *Dump, name string, k int) (*Inference, error) { return infer.Infer(d, name, k) }

// Match returns the symmetry of the cube that takes one grid model to another.
func Match(a, b *model.Model) (cubes.Turn, bool) { return infer.Match(a, b) }

// HardCases returns the cells of a level on which implementations go wrong, and
// reports whether they read every entry of the tables that the level can.
func HardCases(ctx context.Context, f *finder.Finder, level int, seed uint64) ([]uint64, bool, error) {
	cases, err := testcases.New(testcases.TreeOf(f), testcases.Effort{Queries: 1 << 17, Random: 256}, seed).Level(ctx, level)
	return cases.Positions, cases.Complete, err
}
