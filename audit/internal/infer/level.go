package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Fault says that a dump is no level of a recursive curve.
type Fault struct {
	Headline string
	// Rows describe the first rows at fault.
	Rows []string
}

func (f *Fault) Error() string { return f.Headline + "\n    " + strings.Join(f.Rows, "\n    ") }

const mostRowsShown = 5

// outside stands for an index or a coordinate that the level lacks.
const outside = math.MaxUint32

// A level is a dump, read as the cells of a cube in some order.
type level struct {
	rows.Reading
	// taken are the rows of the deepest level.
	taken []int32
	// The cube is the one whose number of cells is nearest to that of the rows, so that a
	// missing or a stray row is what gets reported.
	side, cells int
	// These are by entry of taken, and count from 0.
	indices     []uint32
	coordinates []uint32
	// sides is the size of the box that the coordinates span.
	sides []uint64
	// rightIndices and rightCells count the different ones that the cube has.
	rightIndices, rightCells int
	entryOf                  []int32 // by index
}

func (l *level) cell(entry int) []uint32 { return l.coordinates[entry*l.Dimension:][:l.Dimension] }

func (l *level) line(entry int) int { return l.Line(int(l.taken[entry])) }

func (l *level) writeKey(entry int) string { return l.WriteKey(int(l.taken[entry])) }

func (l *level) writeCell(entry int) string {
	cell := make([]number.Int, l.Dimension)
	_ = l.CellOf(int(l.taken[entry]), cell) // it has been read before
	return l.WriteCell(cell)
}

// cellNumber numbers the cells of a box, or returns -1 for one outside.
func cellNumber(cell []uint32, side func(axis int) int) (n int) {
	for axis, x := range cell {
		if int64(x) >= int64(side(axis)) {
			return -1
		}
		n = n*side(axis) + int(x)
	}
	return n
}

func (l *level) cubeSide(int) int { return l.side }

func (l *level) isBijection() bool {
	return len(l.taken) == l.cells && l.rightIndices == l.cells && l.rightCells == l.cells
}

// index sets entryOf, or returns the rows that keep the level from being a bijection.
func (l *level) index() error {
	fault := &Fault{Headline: fmt.Sprintf("%s is no bijection between indices and the cells of a grid: it has %s, and a side of %d gives %s",
		text.Safe(l.File), text.Count(len(l.taken), "row"), l.side, text.Count(l.cells, "cell"))}
	blame := func(entry int, format string, args ...any) {
		fault.Rows = append(fault.Rows, l.Place(l.line(entry))+": "+fmt.Sprintf(format, args...))
	}
	first := l.Form.Offset
	l.entryOf = slices.Repeat([]int32{-1}, l.cells)
	entryAt := slices.Clone(l.entryOf)
	for entry := 0; entry < len(l.taken) && len(fault.Rows) < mostRowsShown; entry++ {
		index := l.indices[entry]
		cell := cellNumber(l.cell(entry), l.cubeSide)
		switch {
		case index == outside:
			blame(entry, "index %s is not from %v to %v", l.writeKey(entry), first, l.keyOf(l.cells).Sub(number.Of(1)))
		case cell < 0:
			blame(entry, "the cell %s lies outside the grid", l.writeCell(entry))
		case l.entryOf[index] >= 0:
			blame(entry, "index %s is on line %d already", l.writeKey(entry), l.line(int(l.entryOf[index])))
		case entryAt[cell] >= 0:
			other := int(entryAt[cell])
			blame(entry, "index %s has the cell %s, as index %s has on line %d", l.writeKey(entry), l.writeCell(entry), l.writeKey(other), l.line(other))
		default:
			l.entryOf[index], entryAt[cell] = int32(entry), int32(entry)
		}
	}
	for index, strays := 0, len(fault.Rows); strays == 0 && index < l.cells && len(fault.Rows) < mostRowsShown; index++ {
		if l.entryOf[index] < 0 {
			fault.Rows = append(fault.Rows, fmt.Sprint("no row has index ", l.keyOf(index)))
		}
	}
	if fault.Rows != nil {
		return fault
	}
	return nil
}

// keyOf returns the least key of an index.
func (l *level) keyOf(index int) number.Int {
	if l.Form.Kind == rows.Spaced {
		return number.Of(uint64(index)).Mul(l.Form.Stride).Add(l.Form.Offset)
	}
	return number.Of(uint64(index)).Add(l.Form.Offset)
}
