package dump

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Query is a cell, which has one row, or a box, which has a row for each of two corners.
// It lasts until the next is read.
type Query struct {
	*Layout
	// Number is that of its line. Where rows need not have a line each, it counts the rows.
	Number int
}

// Queries calls each for the cells and boxes of a dump, in order, and returns its first error.
// It holds one at a time, except from an array or a table by column. A dump may have none.
// With roots, each cell has one. Without names, it comes before the coordinates.
func Queries(ctx context.Context, in io.Reader, file string, dimension int, options Options, each func(Query) error) error {
	r := &reader{Options: options, table: &Table{File: file, hasPoints: options.Points}, dimension: dimension}
	r.Example = strings.Join(text.AxisNames(dimension), ",")
	if r.Roots {
		r.Example = "root," + r.Example
		r.dimension++
	}
	var layout *Layout
	width := 0
	r.consume = func() (err error) {
		if len(r.table.columns) != width { // an object may bring a new name
			width = len(r.table.columns)
			layout, err = r.queryLayout(dimension)
			if err != nil {
				return err
			}
		}
		if r.table.inList {
			return each(Query{layout, int(r.rows)})
		}
		return each(Query{layout, r.table.Line(0)})
	}
	return r.read(ctx, in)
}

// queryLayout finds the coordinates by their names, or else takes all columns of no other meaning.
func (r *reader) queryLayout(dimension int) (*Layout, error) {
	t, err := r.namedTable()
	if err != nil {
		return nil, err
	}
	if r.Roots {
		t = t.WithRoots()
	}
	at := t.Place(t.Line(0))
	roles := t.roles()
	l := &Layout{Table: r.table, Dimension: dimension, index: absent, level: absent, roots: columnsOf(roles, rootRole)}
	l.axes, err = axisColumns(roles)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", at, err)
	}
	if l.axes == nil {
		l.axes = t.spareColumns(roles)
	}
	if t.hasRoots && l.roots == nil && !t.named && len(l.axes) > dimension {
		l.roots, l.axes = l.axes[:1], l.axes[1:]
	}
	if t.hasRoots && len(l.roots) != 1 {
		return nil, fmt.Errorf("%s: the model has several roots, so a cell needs one; name the columns %s in a header, or with --columns", at, r.Example)
	}
	if len(l.axes) != dimension {
		return nil, fmt.Errorf("%s: the rows have %s, but the model has dimension %d; name the columns %s in a header, or with --columns and _ for the others",
			at, text.Count(len(l.axes), "coordinate"), dimension, r.Example)
	}
	if levels := columnsOf(roles, levelRole); levels != nil {
		l.level = levels[0]
	}
	return l, nil
}
