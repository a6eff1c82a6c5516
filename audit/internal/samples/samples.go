// Package samples holds the rows of a dump against a model, and names the kind of
// fault where it can.
package samples

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Base is the numbers that a dump counts its indices and its coordinates from.
type Base struct{ Index, Cell uint64 }

// A Result is the outcome of an audit.
type Result struct {
	Level, Rows, Wrong int
	Base               Base
	// First are the first wrong rows, and Causes what the wrong rows have in common.
	First  []Mismatch
	Causes []Cause
}

// A Mismatch is a wrong row.
type Mismatch struct {
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// A check reads one dump in one way.
type check struct {
	*dump.Dump
	finder   *finder.Finder
	level    int
	tuned    *finder.Level
	lastCell uint64 // the last coordinate
	base     Base
	// wrong holds the numbers of the wrong rows, and scratch the right answers of one.
	wrong   []int
	scratch []uint64
}

// Audit checks each row of a dump from the given level. Without a base, it counts
// from 0 unless the rows show beyond doubt that they count from 1.
func Audit(ctx context.Context, f *finder.Finder, level int, d *dump.Dump, base *Base) (*Result, error) {
	c, err := newCheck(f, level, d)
	if err != nil {
		return nil, err
	}
	var best *check
	for _, c.base = range c.readings(base) {
		if err := c.run(ctx); err != nil {
			return nil, err
		}
		if best == nil || 2*len(c.wrong) < len(best.wrong) {
			best = new(*c)
		}
	}
	if base == nil && best.base != (Base{}) && !best.showsBase() {
		return nil, fmt.Errorf("%s: the rows fit if they count from 1, but are too few to rule out an error by one; say which with --base 0 or --base 1",
			d.Place(d.Row(0).Line))
	}
	if err := best.checkNotRounded(); err != nil {
		return nil, err
	}

	const mostShown = 5
	r := &Result{Level: level, Rows: d.Len(), Wrong: len(best.wrong), Base: best.base, Causes: best.causes()}
	for _, i := range best.wrong[:min(mostShown, len(best.wrong))] {
		r.First = append(r.First, Mismatch{d.Row(i).Line, best.describe(d.Row(i))})
	}
	return r, nil
}

func newCheck(f *finder.Finder, level int, d *dump.Dump) (c *check, err error) {
	t := f.Tables()
	c = &check{Dump: d, finder: f, level: level, scratch: make([]uint64, t.Facets())}
	c.tuned, err = f.Level(level)
	if err != nil {
		return nil, err
	}
	k := tables.PartsOf(t).K
	at := d.Place(d.Row(0).Line)
	switch {
	case d.Dimension > 0 && k == 0:
		return nil, fmt.Errorf("%s: the rows have coordinates, but %w; name the neighbours' columns f0, f1, … instead", at, finder.ErrNoGrid)
	case d.Dimension > 0 && d.Dimension != t.Facets()/2:
		return nil, fmt.Errorf("%s: the rows have %s, but the model has dimension %d", at, text.Count(d.Dimension, "coordinate"), t.Facets()/2)
	case d.Facets > 0 && d.Facets != t.Facets():
		return nil, fmt.Errorf("%s: the rows have %s, but a cell of the model has %s", at, text.Count(d.Facets, "neighbour"), text.Count(t.Facets(), "facet"))
	case d.Dimension > 0:
		c.lastCell, err = finder.LastPosition(k, level)
	}
	return c, err
}

// readings returns the bases that the rows allow, the usual one first.
func (c *check) readings(given *Base) []Base {
	if given != nil {
		return []Base{*given}
	}
	all := []Base{{0, 0}, {1, 1}, {1, 0}, {0, 1}}
	for i := 0; i < c.Len() && len(all) > 1; i++ {
		r := c.Row(i)
		all = slices.DeleteFunc(all, func(b Base) bool {
			return b.Index == 1 && r.Index == 0 || b.Cell == 1 && (c.Dimension == 0 || slices.Contains(r.Coordinates, 0))
		})
	}
	return all
}

// showsBase reports whether a count from 1 is no accident: the rows are many, or
// reach a number that a count from 0 does not have.
func (c *check) showsBase() bool {
	const many = 8
	for i := range min(c.Len(), many) {
		if r := c.Row(i); c.base.Index == 1 && r.Index-1 == c.tuned.Last() || c.base.Cell == 1 && slices.Contains(r.Coordinates, c.lastCell+1) {
			return c.Len() > 1
		}
	}
	return c.Len() >= many
}

func (c *check) run(ctx context.Context) error {
	c.wrong = nil
	for i := range c.Len() {
		if i%4096 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if r := c.Row(i); !c.inRange(r) || !c.rightCell(r) || c.wrongFacet(r) >= 0 {
			c.wrong = append(c.wrong, i)
		}
	}
	return nil
}

func (c *check) indexInRange(r dump.Row) bool {
	return r.Index >= c.base.Index && r.Index-c.base.Index <= c.tuned.Last() && (!r.Negative || int64(r.Index) >= 0)
}

func (c *check) cellInRange(r dump.Row) bool {
	return !slices.ContainsFunc(r.Coordinates, func(x uint64) bool {
		return x < c.base.Cell || x-c.base.Cell > c.lastCell || r.Negative && int64(x) < 0
	})
}

func (c *check) inRange(r dump.Row) bool { return c.indexInRange(r) && c.cellInRange(r) }

// cellOf returns the model's coordinates for an index in range, counted as the dump
// does. They last until the next call.
func (c *check) cellOf(index uint64) []uint64 {
	at := c.scratch[:c.Dimension]
	_ = c.tuned.Coordinates(index-c.base.Index, at) // it fails only where there are none
	for axis := range at {
		at[axis] += c.base.Cell
	}
	return at
}

// indexOf is the inverse, for a row whose cell is in range.
func (c *check) indexOf(r dump.Row) uint64 {
	at := c.scratch[:c.Dimension]
	for axis, x := range r.Coordinates {
		at[axis] = x - c.base.Cell
	}
	position, _ := c.tuned.Position(at)
	return position + c.base.Index
}

func (c *check) rightCell(r dump.Row) bool {
	return c.Dimension == 0 || slices.Equal(r.Coordinates, c.cellOf(r.Index))
}

// neighborOf returns the model's neighbour, or the row's own index for none.
func (c *check) neighborOf(r dump.Row, facet int) uint64 {
	if neighbor, ok, _ := c.tuned.NeighborAt(r.Index-c.base.Index, facet); ok {
		return neighbor + c.base.Index
	}
	return r.Index
}

// wrongFacet returns the first facet with a wrong neighbour, or -1.
func (c *check) wrongFacet(r dump.Row) int {
	for facet, given := range r.Neighbors {
		if given != c.neighborOf(r, facet) || r.Negative && int64(given) < 0 {
			return facet
		}
	}
	return -1
}

func (c *check) describe(r dump.Row) string {
	index := r.Number(r.Index)
	switch {
	case !c.cellInRange(r):
		return fmt.Sprintf("%s lies outside the grid, yet has index %s", r.Cell(), index)
	case !c.indexInRange(r) && c.Dimension == 0:
		return fmt.Sprintf("level %d has no index %s", c.level, index)
	case !c.indexInRange(r):
		return fmt.Sprintf("%s has index %s, which level %d lacks; the model gives %d", r.Cell(), index, c.level, c.indexOf(r))
	case !c.rightCell(r):
		right := c.indexOf(r)
		return fmt.Sprintf("index %s is at %s; the model puts it at %s, and gives that cell index %d", index, r.Cell(), text.Tuple(c.cellOf(r.Index)), right)
	}
	facet := c.wrongFacet(r)
	given := r.Number(r.Neighbors[facet])
	right := fmt.Sprint(c.neighborOf(r, facet))
	if r.Neighbors[facet] == r.Index {
		given = "none"
	} else if right == index {
		right = "none"
	}
	across := fmt.Sprint("facet ", facet)
	if t := c.finder.Tables(); tables.PartsOf(t).K > 0 {
		across += " (" + text.Side(facet, t.Facets()/2) + ")"
	}
	return fmt.Sprintf("index %s has the neighbour %s across %s; the model gives %s", index, given, across, right)
}
