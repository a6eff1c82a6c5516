package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

func locateCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "locate",
		Usage:     "find the position of a cell, or the ranges of a box",
		ArgsUsage: "MODEL (X,Y,… | LOW..HIGH)... | -",
		Description: "Prints the fewest ranges of positions, in order. A box includes both its corners, and a\n" +
			"range both its ends. With -, it reads the cells or boxes from a table on standard input.\n" +
			"With several roots, a cell is ROOT,X,Y,…, and a box lies in one root.\n\n" +
			"Example: sfccheck locate --level 5 hilbert 3,4\n" +
			"         sfccheck locate --level 16 --ranges 8 hilbert 300,300..800,1000",
		Flags: []cli.Flag{
			levelFlag(),
			&cli.StringFlag{Name: "ranges", Usage: "cover each box with at most `N` ranges, which may hold other cells too"},
			rootsFlag(), columnsFlag("_,y,x"), baseFlag("0"),
			formatFlag("text", "csv", "json"),
		},
	}, 2, many, locate)
}

// A locator prints the ranges of each box.
type locator struct {
	*call
	level *finder.Level
	axes  []string
	// hasRoots says that the number of a root comes before a cell's coordinates.
	hasRoots bool
	most     int // ranges, or 0 for all
	// numbered says that a row also gives the number of its argument or line.
	numbered bool
	rows     *report.Numbers
}

func locate(c *call) error {
	queries := c.args[1:]
	fromInput := slices.Contains(queries, "-")
	if fromInput && (len(queries) > 1 || c.args[0] == "-") {
		return misuse(c.flags, "- stands for all cells and boxes, and the model cannot come from standard input too")
	}
	if err := c.refuseDumpFlags("-"); err != nil && !fromInput {
		return err
	}
	options, err := c.dumpOptions()
	if err != nil {
		return err
	}
	level, err := integerFlag(c.flags, "level")
	if err != nil {
		return err
	}
	l := &locator{call: c, numbered: fromInput || len(queries) > 1}
	if c.flags.IsSet("ranges") {
		l.most, err = integerFlag(c.flags, "ranges")
		if err != nil || l.most < 1 || l.most > finder.MaxCover {
			return misuse(c.flags, "--ranges takes a number from 1 to %d", finder.MaxCover)
		}
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	grid, isGrid := m.AsGrid()
	if !isGrid {
		return fmt.Errorf("%s: %w", text.Safe(m.Name()), finder.ErrNoGrid)
	}
	f, err := c.provedFinder(grid)
	if err != nil {
		return err
	}
	l.axes, l.hasRoots = text.AxisNames(m.Dimension()), m.Roots() > 1
	l.level, err = f.Level(level)
	if err != nil {
		return err
	}

	columns := []report.NumberColumn{{Name: "first", Largest: l.level.Last()}, {Name: "last", Largest: l.level.Last()}}
	if l.numbered {
		columns = append(columns, report.NumberColumn{Name: "query"})
	}
	l.rows = report.NewNumbers(c.out, c.format, m.Name(), "ranges", columns)
	if fromInput {
		err = l.locateInput(level, options)
	} else {
		err = l.locateArguments(queries)
	}
	if err != nil {
		return err
	}
	return l.rows.Close()
}

// locateArguments prints nothing unless all are usable.
func (l *locator) locateArguments(queries []string) (err error) {
	boxes := make([]*finder.Box, len(queries))
	for i := 0; i < len(boxes) && err == nil; i++ {
		boxes[i], err = l.parseBox(queries[i])
	}
	for i := 0; i < len(boxes) && err == nil; i++ {
		err = l.print(boxes[i], i+1)
	}
	return err
}

// locateInput prints the ranges of each row as it is read.
func (l *locator) locateInput(level int, options audit.DumpOptions) error {
	var base number.Int
	if options.Base != nil {
		base = number.Of(uint64(*options.Base))
	}
	var low, high []uint64
	return dump.Queries(l.ctx, os.Stdin, "stdin", options.Columns, len(l.axes), l.hasRoots, func(q dump.Query) error {
		var errLow, errHigh error
		low, errLow = appendCorner(low[:0], q, 0, base)
		high, errHigh = appendCorner(high[:0], q, q.Len()-1, base)
		if err := cmp.Or(checkLevel(q, level), errLow, errHigh); err != nil {
			return err
		}
		box, err := l.box(low, high)
		if err != nil {
			return fmt.Errorf("%s: %w", q.Place(q.Line(0)), err)
		}
		return l.print(box, q.Number)
	})
}

// checkLevel refuses a row that gives another level than the one asked for.
func checkLevel(q dump.Query, level int) error {
	if !q.HasLevels() {
		return nil
	}
	n, err := q.Level(0).Number()
	if err == nil && !n.Equal(number.Of(uint64(level))) {
		return q.Level(0).Blame(fmt.Errorf("is another level than --level %d; to pass over that column, name it _ with --columns", level))
	}
	return err
}

// appendCorner appends the root of a row, if it has one, and its coordinates counted from 0.
func appendCorner(corner []uint64, q dump.Query, row int, base number.Int) ([]uint64, error) {
	if q.HasRoots() {
		n, err := q.Root(row).Number()
		root, fits := n.Uint64()
		if err != nil || !fits {
			return nil, cmp.Or(err, q.Root(row).Blame(errors.New("is no root")))
		}
		corner = append(corner, root)
	}
	for axis := range q.Dimension {
		field := q.Coordinate(row, axis)
		n, err := field.Number()
		if err != nil {
			return nil, err
		}
		x, fits := n.Sub(base).Uint64()
		if !fits {
			return nil, field.Blame(fmt.Errorf("is %w for a coordinate that counts from %v", finder.ErrRange, base))
		}
		corner = append(corner, x)
	}
	return corner, nil
}

// box takes two corners as the user writes them.
func (l *locator) box(low, high []uint64) (*finder.Box, error) {
	switch {
	case !l.hasRoots:
		return l.level.Box(low, high)
	case len(low) != len(l.axes)+1 || len(high) != len(low):
		return nil, fmt.Errorf("the model has several roots, so a cell is %s", l.cellForm())
	case low[0] != high[0]:
		return nil, fmt.Errorf("the corners lie in roots %d and %d, but a box lies in one", low[0], high[0])
	}
	return l.level.BoxIn(int(min(low[0], math.MaxInt)), low[1:], high[1:])
}

func (l *locator) cellForm() string {
	if l.hasRoots {
		return "root," + strings.Join(l.axes, ",")
	}
	return strings.Join(l.axes, ",")
}

func (l *locator) parseBox(query string) (*finder.Box, error) {
	var corners [2][]uint64
	low, high := cutRange(query)
	for i, corner := range []string{low, high} {
		for _, field := range dump.CellFields(nil, []byte(corner)) {
			x, err := strconv.ParseUint(string(field), 10, 64)
			if err != nil {
				return nil, fmt.Errorf("%s: %s is no coordinate; write a cell as the whole numbers %s, and a box as LOW..HIGH",
					text.Quote(query), text.Quote(string(field)), l.cellForm())
			}
			corners[i] = append(corners[i], x)
		}
	}
	box, err := l.box(corners[0], corners[1])
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Quote(query), err)
	}
	return box, nil
}

func (l *locator) print(box *finder.Box, query int) error {
	ranges := box.Ranges()
	if l.most > 0 {
		cover, err := box.Cover(l.most)
		if err != nil {
			return err
		}
		ranges = slices.Values(cover)
	}
	for r := range ranges {
		l.rows.Position(r.First)
		l.rows.Position(r.Last)
		if l.numbered {
			l.rows.Int(query)
		}
		if err := cmp.Or(l.rows.EndRow(), context.Cause(l.ctx)); err != nil {
			return err
		}
	}
	return nil
}
