package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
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

// A level is a dump that is a bijection between indices and the cells of a cube.
type level struct {
	*dump.Dump
	side, cells int
	// indexBase and cellBase are 0 or 1.
	indexBase, cellBase uint64
	rowOf               []int32 // by index
}

func (l *level) row(index int) dump.Row { return l.Row(int(l.rowOf[index])) }

// newLevel takes the cube whose number of cells is nearest to that of the rows, so
// that a missing or a stray row is what gets reported.
func newLevel(d *dump.Dump) (*level, error) {
	l := &level{Dump: d, side: max(2, int(math.Round(math.Pow(float64(d.Len()), 1/float64(d.Dimension))))), cells: 1}
	for range d.Dimension {
		l.cells *= l.side
	}
	least := slices.Repeat([]uint64{math.MaxUint64}, 1+d.Dimension)
	most := make([]uint64, 1+d.Dimension)
	for i := range d.Len() {
		if r := d.Row(i); !r.Negative {
			least[0], most[0] = min(least[0], r.Index), max(most[0], r.Index)
			for axis, x := range r.Coordinates {
				least[1+axis], most[1+axis] = min(least[1+axis], x), max(most[1+axis], x)
			}
		}
	}
	if column := slices.IndexFunc(most, func(n uint64) bool { return n >= uint64(l.cells-1) }); column > 0 && most[0] <= uint64(l.side) && !d.Headed {
		return nil, fmt.Errorf("%s: the first column should be the index, but column %d looks like it; add a header that names the columns, such as x,y,index",
			d.Place(d.Row(0).Line), column+1)
	}
	if least[0] == 1 && most[0] >= uint64(l.cells) {
		l.indexBase = 1
	}
	if slices.Min(least[1:]) == 1 {
		l.cellBase = 1
	}
	return l, l.checkBijection()
}

func (l *level) checkBijection() error {
	fault := &Fault{Headline: fmt.Sprintf("%s is no bijection between indices and the cells of a grid: it has %s, and a side of %d gives %s",
		text.Safe(l.File), text.Count(l.Len(), "row"), l.side, text.Count(l.cells, "cell"))}
	blame := func(r dump.Row, format string, args ...any) {
		fault.Rows = append(fault.Rows, l.Place(r.Line)+": "+fmt.Sprintf(format, args...))
	}
	l.rowOf = slices.Repeat([]int32{-1}, l.cells)
	rowAt := slices.Clone(l.rowOf)
	for i := 0; i < l.Len() && len(fault.Rows) < mostRowsShown; i++ {
		r, cell := l.Row(i), 0
		for _, x := range r.Coordinates {
			cell = cell*l.side + int(x-l.cellBase)
			if x-l.cellBase >= uint64(l.side) {
				cell = -1
				break
			}
		}
		index := r.Index - l.indexBase
		switch {
		case index >= uint64(l.cells):
			blame(r, "index %s is not from %d to %d", r.Number(r.Index), l.indexBase, l.indexBase+uint64(l.cells)-1)
		case cell < 0:
			blame(r, "the cell %s lies outside the grid", r.Cell())
		case l.rowOf[index] >= 0:
			blame(r, "index %d is on line %d already", r.Index, l.row(int(index)).Line)
		case rowAt[cell] >= 0:
			first := l.Row(int(rowAt[cell]))
			blame(r, "index %d has the cell %s, as index %d has on line %d", r.Index, r.Cell(), first.Index, first.Line)
		default:
			l.rowOf[index], rowAt[cell] = int32(i), int32(i)
		}
	}
	for index, strays := 0, len(fault.Rows); strays == 0 && index < l.cells && len(fault.Rows) < mostRowsShown; index++ {
		if l.rowOf[index] < 0 {
			fault.Rows = append(fault.Rows, fmt.Sprintf("no row has index %d", uint64(index)+l.indexBase))
		}
	}
	if fault.Rows != nil {
		return fault
	}
	return nil
}
