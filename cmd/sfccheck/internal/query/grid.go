// Package query reads the cells, points and boxes that locate is asked for, and gives their keys.
package query

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Settings say how queries are read and answered.
type Settings struct {
	Level int
	audit.Domain
	// Base is the number from which the coordinates of a dump count.
	Base int
	// MostRanges is from 1 to [finder.MaxCover], or 0 for all.
	MostRanges int
}

// A Grid is one level of a grid model. A nil box stands for one that has no cell.
type Grid struct {
	settings Settings
	level    *finder.Level
	names    []string // of the axes
	// hasRoots says that the number of a root comes before a cell's coordinates.
	hasRoots bool
	shape    *finder.Box  // nil if all cells exist
	axes     []reals.Axis // nil without bounds
}

// New takes the finder of a grid model.
func New(f *finder.Finder, s Settings) (*Grid, error) {
	grid := tables.GridOf(f.Tables())
	level, err := f.Level(s.Level)
	if err != nil {
		return nil, err
	}
	g := &Grid{settings: s, level: level, names: text.AxisNames(grid.Dimension), hasRoots: f.Roots() > 1}
	if g.hasRoots && (s.Shape != nil || s.Bounds != nil) {
		return nil, fmt.Errorf("there can be no bounds or shape: %w", finder.ErrRoots)
	}
	if s.Shape != nil {
		g.shape, err = level.Shape(s.Shape)
	}
	if err != nil || s.Bounds == nil {
		return g, err
	}
	if err := reals.Check(s.Bounds, grid.Dimension); err != nil {
		return nil, err
	}
	for axis := range grid.Dimension {
		cells := number.Power(grid.K, s.Level).Big()
		if s.Shape != nil {
			cells = new(big.Int).SetUint64(s.Shape[axis])
		}
		g.axes = append(g.axes, reals.AxisOf(s.Bounds, axis, cells))
	}
	return g, nil
}

// Dimension returns the number of axes.
func (g *Grid) Dimension() int { return len(g.names) }

// DumpOptions returns how a dump of queries is read, with names for its columns or nil.
func (g *Grid) DumpOptions(names []string) dump.Options {
	return dump.Options{Names: names, Roots: g.hasRoots, Points: g.axes != nil}
}

// Last returns the largest key.
func (g *Grid) Last() uint64 {
	if g.shape == nil {
		return g.level.Last()
	}
	cells := uint64(1) // which may wrap to 0
	for _, side := range g.settings.Shape {
		cells *= side
	}
	return cells - 1
}

// keyOf takes the position of a cell that exists.
func (g *Grid) keyOf(position uint64) uint64 {
	if g.shape == nil {
		return position
	}
	rank, _ := g.shape.Rank(position)
	return rank
}

// Ranges yields the keys of a box, as the fewest ranges or as few as are asked for.
func (g *Grid) Ranges(box *finder.Box) iter.Seq[finder.Range] {
	if box == nil {
		return slices.Values([]finder.Range{})
	}
	positions := box.Ranges()
	if g.settings.MostRanges > 0 {
		cover, _ := box.Cover(g.settings.MostRanges) // the count is in range
		positions = slices.Values(cover)
	}
	if g.shape == nil {
		return positions
	}
	return func(yield func(finder.Range) bool) {
		var open *finder.Range
		for r := range positions {
			ranks := finder.Range{First: g.keyOf(r.First), Last: g.keyOf(r.Last)}
			if open != nil && open.Last+1 == ranks.First { // only cells outside the shape lay between
				open.Last = ranks.Last
				continue
			}
			if open != nil && !yield(*open) {
				return
			}
			open = &ranks
		}
		yield(*open)
	}
}
