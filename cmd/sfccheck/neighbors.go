package main

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/text"
)

func neighborsCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "neighbors",
		Aliases:   []string{"neighbours"},
		Usage:     "list the neighbours of cells",
		ArgsUsage: "MODEL [POSITION | FIRST..LAST]...",
		Description: "Prints each cell's state and the position across each facet. A range includes both\n" +
			"ends. Refuses a model whose tables are not proved sound.\n\n" +
			"Example: sfccheck neighbors --level 3 examples/hilbert-2d.toml 28 40..43",
		Flags: []cli.Flag{
			levelFlag(),
			&cli.BoolFlag{Name: "all", Usage: "list every cell of the level", DisableDefaultText: true},
			&cli.BoolFlag{Name: "coordinates", Usage: "add each cell's grid coordinates", DisableDefaultText: true},
			formatFlag("text", "csv", "json"),
		},
	}, 1, many, neighbors)
}

var rowWriters = map[string]func(io.Writer, report.Listing) report.RowWriter{
	"text": report.NeighborsText, "csv": report.NeighborsCSV, "json": report.NeighborsJSON,
}

// A span is the positions from first to last, inclusive.
type span struct{ first, last uint64 }

func neighbors(c *call) error {
	level, err := integerFlag(c.flags, "level")
	if err != nil {
		return err
	}
	if c.flags.Bool("all") == (len(c.args) > 1) {
		return misuse(c.flags, "give either positions, such as 5 or 0..15, or --all")
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	listing := report.Listing{Model: m.Name(), Level: level, States: m.StateNames()}
	if listing.Last, err = finder.LastPosition(m.Branching(), level); err != nil {
		return err
	}
	spans, err := parseSpans(c.args[1:], level, listing.Last)
	if err != nil {
		return err
	}
	if c.flags.Bool("coordinates") {
		if _, isGrid := m.Grid(); !isGrid {
			return finder.ErrNoGrid
		}
		listing.Coordinates = m.Dimension()
	}
	r, err := c.soundTables(c.args[0], m)
	if err != nil {
		return err
	}
	listing.Facets = r.Tables.Facets()

	f, rows := finder.New(r.Tables), rowWriters[c.flags.String("format")](c.out, listing)
	for _, s := range spans {
		if err := listSpan(c, f, listing, s, rows); err != nil {
			return err
		}
	}
	return rows.Close()
}

func listSpan(c *call, f *finder.Finder, l report.Listing, s span, rows report.RowWriter) error {
	cells, err := f.Traverse(l.Level, s.first, s.last)
	if err != nil {
		return err
	}
	row := report.Row{Coordinates: make([]uint64, l.Coordinates), Neighbors: make([]uint64, l.Facets)}
	for cell, across := range cells {
		if cell.Position%4096 == 0 {
			if c.progress.set("position %d of %d", cell.Position, s.last); c.ctx.Err() != nil {
				return context.Cause(c.ctx)
			}
		}
		row.Position, row.State = cell.Position, cell.State
		for facet, neighbor := range across {
			if row.Neighbors[facet] = neighbor.Position; neighbor.State == finder.None {
				row.Neighbors[facet] = cell.Position
			}
		}
		if l.Coordinates > 0 {
			if err := f.Coordinates(l.Level, cell.Position, row.Coordinates); err != nil {
				return err
			}
		}
		if err := rows.Write(row); err != nil {
			return err
		}
	}
	return nil
}

// parseSpans reads positions and ranges. None at all stand for the whole level.
func parseSpans(args []string, level int, last uint64) ([]span, error) {
	if len(args) == 0 {
		return []span{{0, last}}, nil
	}
	spans := make([]span, len(args))
	for i, arg := range args {
		from, to, isRange := strings.Cut(arg, "..")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseUint(from, 10, 64)
		final, errFinal := strconv.ParseUint(to, 10, 64)
		switch {
		case errFirst != nil || errFinal != nil || final > last:
			return nil, fmt.Errorf("%s is no position or range of level %d, whose positions are 0..%d", text.Quote(arg), level, last)
		case first > final:
			return nil, fmt.Errorf("the range %s runs backwards", arg)
		}
		spans[i] = span{first, final}
	}
	return spans, nil
}
