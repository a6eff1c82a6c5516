package query

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Parse reads an argument.
func (g *Grid) Parse(query string) (box *finder.Box, err error) {
	if g.axes != nil {
		box, err = g.parsePoints(query)
	} else {
		box, err = g.parseCells(query)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Quote(query), err)
	}
	return box, nil
}

func (g *Grid) parseCells(query string) (*finder.Box, error) {
	var corners [2][]uint64
	low, high, isBox := strings.Cut(query, "..")
	if !isBox {
		high = low
	}
	for i, corner := range []string{low, high} {
		for _, field := range dump.CellFields(nil, []byte(corner)) {
			x, err := strconv.ParseUint(string(field), 10, 64)
			if err != nil {
				return nil, fmt.Errorf("%s is no coordinate; write a cell as the whole numbers %s, and a box as LOW..HIGH; real coordinates need --bounds",
					text.Quote(string(field)), g.cellForm())
			}
			corners[i] = append(corners[i], x)
		}
	}
	return g.boxOfCells(corners[0], corners[1])
}

func (g *Grid) parsePoints(query string) (*finder.Box, error) {
	low, high, isBox, err := reals.ParseBox(query)
	if err != nil {
		return nil, err
	}
	if len(low) != len(g.axes) || len(high) != len(low) {
		return nil, fmt.Errorf("a point is %s, and a box LOW..HIGH", g.cellForm())
	}
	return g.boxOfPoints(low, high, isBox)
}

// Read reads a row of a dump.
func (g *Grid) Read(q dump.Query) (box *finder.Box, err error) {
	if err := g.checkLevel(q); err != nil {
		return nil, err
	}
	last := q.Len() - 1
	if g.axes != nil {
		low, errLow := readPoint(q, 0)
		high, errHigh := readPoint(q, last)
		if err := cmp.Or(errLow, errHigh); err != nil {
			return nil, err
		}
		box, err = g.boxOfPoints(low, high, last > 0)
	} else {
		low, errLow := g.readCell(q, 0)
		high, errHigh := g.readCell(q, last)
		if err := cmp.Or(errLow, errHigh); err != nil {
			return nil, err
		}
		box, err = g.boxOfCells(low, high)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", q.Place(q.Line(0)), err)
	}
	return box, nil
}

// Key returns that of a row which is one cell or one point.
func (g *Grid) Key(q dump.Query) (uint64, error) {
	if q.Len() > 1 {
		return 0, fmt.Errorf("%s: a box has no one position; leave out --keep", q.Place(q.Line(0)))
	}
	box, err := g.Read(q)
	if err != nil {
		return 0, err
	}
	position, _ := box.Next(0)
	return g.keyOf(position), nil
}

// checkLevel refuses a row that gives another level than the one asked for.
func (g *Grid) checkLevel(q dump.Query) error {
	if !q.HasLevels() {
		return nil
	}
	n, err := q.Level(0).Number()
	if err == nil && !n.Equal(number.Of(uint64(g.settings.Level))) {
		return q.Level(0).Blame(fmt.Errorf("is another level than --level %d; to pass over that column, name it _ with --columns", g.settings.Level))
	}
	return err
}

func readPoint(q dump.Query, row int) (point []*big.Rat, err error) {
	point = make([]*big.Rat, q.Dimension)
	for axis := 0; axis < len(point) && err == nil; axis++ {
		point[axis], err = q.Coordinate(row, axis).Real()
	}
	return point, err
}

// readCell returns the root of a row, if it has one, and its coordinates counted from 0.
func (g *Grid) readCell(q dump.Query, row int) ([]uint64, error) {
	cell := make([]uint64, 0, q.Dimension+1)
	if q.HasRoots() {
		n, err := q.Root(row).Number()
		root, fits := n.Uint64()
		if err != nil || !fits {
			return nil, cmp.Or(err, q.Root(row).Blame(errors.New("is no root")))
		}
		cell = append(cell, root)
	}
	for axis := range q.Dimension {
		field := q.Coordinate(row, axis)
		n, err := field.Number()
		if err != nil {
			return nil, err
		}
		x, fits := n.Sub(number.Of(uint64(g.settings.Base))).Uint64()
		if !fits {
			return nil, field.Blame(fmt.Errorf("is %w for a coordinate that counts from %d", finder.ErrRange, g.settings.Base))
		}
		cell = append(cell, x)
	}
	return cell, nil
}

// boxOfPoints clips a box to the bounds, but refuses a single point outside them.
func (g *Grid) boxOfPoints(low, high []*big.Rat, isBox bool) (*finder.Box, error) {
	var firsts, lasts []uint64
	for i, axis := range g.axes {
		if !isBox {
			cell, err := axis.Cell(low[i])
			if err != nil {
				return nil, fmt.Errorf("%s = %s %w", g.names[i], reals.Write(low[i]), err)
			}
			firsts = append(firsts, cell.Uint64())
			lasts = firsts
			continue
		}
		if low[i].Cmp(high[i]) > 0 {
			return nil, fmt.Errorf("the box runs backwards along %s, from %s to %s; one that wraps round is two boxes", g.names[i], reals.Write(low[i]), reals.Write(high[i]))
		}
		if first, last, meets := axis.Span(low[i], high[i]); meets {
			firsts = append(firsts, first.Uint64())
			lasts = append(lasts, last.Uint64())
		}
	}
	if len(firsts) < len(g.axes) {
		return nil, nil
	}
	return g.level.Box(firsts, lasts)
}

// boxOfCells takes two corners as the user writes them.
func (g *Grid) boxOfCells(low, high []uint64) (*finder.Box, error) {
	for axis, side := range g.settings.Shape {
		if axis < len(high) && high[axis] >= side {
			return nil, fmt.Errorf("%s = %d is %w: the shape has the coordinates 0 to %d on that axis", g.names[axis], high[axis], finder.ErrRange, side-1)
		}
	}
	switch {
	case !g.hasRoots:
		return g.level.Box(low, high)
	case len(low) != len(g.names)+1 || len(high) != len(low):
		return nil, fmt.Errorf("the model has several roots, so a cell is %s", g.cellForm())
	case low[0] != high[0]:
		return nil, fmt.Errorf("the corners lie in roots %d and %d, but a box lies in one", low[0], high[0])
	}
	return g.level.BoxIn(int(min(low[0], math.MaxInt)), low[1:], high[1:])
}

func (g *Grid) cellForm() string {
	if g.hasRoots {
		return "root," + strings.Join(g.names, ",")
	}
	return strings.Join(g.names, ",")
}
