// Package rows holds the rows of a dump against a model, and names the cause of a fault
// where it can.
package rows

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Reading is one way to take the fields of a dump for cells.
type Reading struct {
	*dump.Layout
	Domain
	Form KeyForm
	// A coordinate is written as CellBase + x×CellStride.
	CellBase, CellStride uint64
	// Level is that of all rows, unless they give their own.
	Level int
	// LevelInKeys says that each key gives its level, as S2's do.
	LevelInKeys bool
	// WithinRoot says that keys count from the start of their root, which has a column of its own.
	WithinRoot bool
	// None is a further way to write that there is no neighbour, or SelfIsNone or RepeatIsNone.
	None string
}

// SelfIsNone says that a cell's own index stands for no neighbour.
const SelfIsNone = "self"

// RepeatIsNone says that where no cell lies diagonally, the row repeats another of its neighbours.
const RepeatIsNone = "repeat"

// About words how the dump is read.
func (r Reading) About() []string {
	phrases := []string{r.Table.Form}
	if r.Layout.About != "" {
		phrases = append(phrases, r.Layout.About)
	}
	phrases = append(phrases, r.Form.About()...)
	switch {
	case r.CellStride > 1:
		phrases = append(phrases, fmt.Sprintf("coordinates count from %d in steps of %d", r.CellBase, r.CellStride))
	case r.CellBase > 0:
		phrases = append(phrases, fmt.Sprint("coordinates count from ", r.CellBase))
	}
	switch {
	case r.WithinRoot && r.Neighbors != nil:
		phrases = append(phrases, "keys count within their root, so the rows do not show the root of a neighbour")
	case r.WithinRoot:
		phrases = append(phrases, "keys count within their root")
	}
	if r.Bounds != nil {
		phrases = append(phrases, fmt.Sprintf("points lie in %v, under the scale %v", r.Bounds, reals.ScaleOf(r.Bounds)))
	}
	if r.Shape != nil {
		phrases = append(phrases, "keys are ranks in "+Box(r.Shape))
	}
	if r.None == SelfIsNone {
		phrases = append(phrases, "a cell's own index means no neighbour")
	}
	return phrases
}

// LevelOf returns the level of a row.
func (r Reading) LevelOf(row int) (int, error) {
	if r.LevelInKeys {
		return r.Form.LevelOf(r.Key(row))
	}
	if !r.HasLevels() {
		return r.Level, nil
	}
	field := r.Layout.Level(row)
	n, err := field.Number()
	if err == nil && !n.Below(number.Of(finder.MaxWideBits+1)) {
		err = field.Blame(errors.New("is no level"))
	}
	level, _ := n.Uint64()
	return int(level), err
}

// KeyOf returns the key of a row, which for rows in curve order is its number.
func (r Reading) KeyOf(row int, keys Keys) (number.Int, error) {
	if !r.HasKeys() {
		return number.Of(uint64(row)), nil
	}
	return keys.Read(r.Key(row))
}

// readCell is CellOf, or with the axes of some bounds it reads a point and finds its cell.
func (r Reading) readCell(row int, axes []reals.Axis, point []*big.Rat, cell []number.Int) error {
	if axes != nil {
		return r.readPoint(row, axes, point, cell)
	}
	return r.CellOf(row, cell)
}

// CellOf writes the coordinates of a row, counted from 0.
func (r Reading) CellOf(row int, cell []number.Int) error {
	for axis := range cell {
		x, err := r.Coordinate(row, axis).Number()
		if err != nil {
			return err
		}
		cell[axis], _ = x.Sub(number.Of(r.CellBase)).DivMod(number.Of(max(1, r.CellStride)))
	}
	return nil
}

// RootOf returns the root of a row, counted from 0 whatever the coordinates count from.
func RootOf(l *dump.Layout, row, roots int) (int, error) {
	field := l.Root(row)
	n, err := field.Number()
	if err == nil && !n.Below(number.Of(uint64(roots))) {
		err = field.Blame(fmt.Errorf("is %w: the roots are 0 to %d", finder.ErrRange, roots-1))
	}
	root, _ := n.Uint64()
	return int(root), err
}

// WriteCell writes coordinates as the dump counts them.
func (r Reading) WriteCell(cell []number.Int) string {
	written := make([]number.Int, len(cell))
	for axis, x := range cell {
		written[axis] = x.Mul(number.Of(max(1, r.CellStride))).Add(number.Of(r.CellBase))
	}
	return number.Tuple(written)
}

// WriteKey writes a row's key as the dump has it.
func (r Reading) WriteKey(row int) string {
	if !r.HasKeys() {
		return strconv.Itoa(row)
	}
	return text.Safe(string(r.Key(row).Text))
}

func (r Reading) isNone(field []byte) bool {
	switch string(field) {
	case "-", "-1", "-1.0", "-1n", r.None:
		return true
	}
	return dump.IsMissing(field)
}
