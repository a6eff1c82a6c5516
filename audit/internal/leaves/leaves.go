// Package leaves turns the rows of a dump into the leaves of a mesh.
//
// An audit can try each form of keys against the coordinates. Here nothing would show a wrong
// guess, so where the rows suggest two readings, the user is asked.
package leaves

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// Options are what is known besides the rows.
type Options struct {
	Branching, Roots int
	// Model may be nil, and then no coordinates can be read.
	Model *model.Model
	// Form is that of the keys, if the user has given it.
	Form *rows.KeyForm
	// Base is the number from which plain keys and coordinates count.
	Base uint64
}

// KeysHoldLevel reports whether the keys are S2's own, which need no column for the level.
func (o Options) KeysHoldLevel() bool { return o.Roots > 1 && o.Form != nil && o.Form.Kind == rows.S2 }

type reader struct {
	*dump.Layout
	Options
	ctx     context.Context
	deepest int
}

// Read returns a leaf for each row. Errors name the line.
func Read(ctx context.Context, layout *dump.Layout, options Options) ([]mesh.Leaf, error) {
	r := reader{layout, options, ctx, len(tables.LastPositions(options.Roots, options.Branching)) - 1}
	if !r.HasKeys() {
		return r.byCoordinates()
	}
	leaves, err := r.byKeys()
	if err == nil && r.Dimension == 0 && r.mayNumberRows(leaves) {
		return nil, fmt.Errorf("%s: the column %s counts up, so it may only number the rows; name the key or the coordinates with --columns, and the others _",
			r.Place(r.Line(0)), text.Quote(r.KeyName()))
	}
	if err != nil || r.Dimension == 0 || r.KeyName() == "position" || r.Roots > 1 && !r.HasRoots() {
		return leaves, err
	}
	// A column such as index may only number the rows. Coordinates that are no cells, such as
	// those of centres, say nothing about that.
	others, err := r.byCoordinates()
	if row := firstDifference(leaves, others); err == nil && row >= 0 {
		return nil, r.Key(row).Blame(fmt.Errorf("is not the key of the row's cell, whose position is %d; leave out the key or the coordinates with _ in --columns", others[row].Position))
	}
	return leaves, context.Cause(ctx)
}

// mayNumberRows reports whether the keys look like a data frame's index, beside a column of
// unknown meaning that may hold the real ones.
func (r reader) mayNumberRows(leaves []mesh.Leaf) bool {
	if name := r.KeyName(); name != "index" && name != "idx" || r.Ignored == nil || r.Form != nil {
		return false
	}
	for row, leaf := range leaves {
		if leaves[0].Position > 1 || leaf.Position != leaves[0].Position+uint64(row) {
			return false
		}
	}
	return true
}

// firstDifference returns -1 if there is none.
func firstDifference(a, b []mesh.Leaf) int {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return i
		}
	}
	return -1
}

// readAll returns the leaves whose positions a function reads.
func (r reader) readAll(position func(row, level int) (uint64, error)) ([]mesh.Leaf, error) {
	leaves := make([]mesh.Leaf, 0, r.Len())
	for row := range r.Len() {
		level, err := r.levelOf(row)
		if err := cmp.Or(context.Cause(r.ctx), err); err != nil {
			return nil, err
		}
		p, err := position(row, level)
		if err != nil {
			return nil, err
		}
		leaves = append(leaves, mesh.Leaf{Level: level, Position: p})
	}
	return leaves, nil
}

func (r reader) levelOf(row int) (int, error) {
	if !r.HasLevels() {
		return r.Form.LevelOf(r.Key(row))
	}
	field := r.Level(row)
	n, err := field.Number()
	level, fits := n.Uint64()
	if err == nil && (!fits || level > uint64(r.deepest)) {
		return 0, field.Blame(fmt.Errorf("is %w: the levels are 0 to %d", finder.ErrRange, r.deepest))
	}
	return int(level), err
}
