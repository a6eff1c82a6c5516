package audit

import (
	"errors"
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An outsider is a query that is just out of range.
type outsider struct {
	query string
	ask   func() error
}

// checkRefusals looks for a query out of range that is answered all the same.
func (a *auditor) checkRefusals(first, top int) error {
	for level := first; level <= top; level++ {
		for _, o := range append(a.outsiders(level), a.hiddenOutsiders(level)...) {
			if err := o.ask(); err == nil {
				a.report.Fault = &Fault{Kind: MissingRefusal, Level: level, Query: o.query + ", which is out of range", Got: "an answer", Want: "a refusal"}
				return nil
			} else if !errors.Is(err, finder.ErrRange) {
				return fmt.Errorf("asked for %s, which is out of range: %w", o.query, err)
			}
		}
	}
	return nil
}

func (a *auditor) outsiders(level int) []outsider {
	f, out := a.finder, make([]uint64, 1)
	neighbor := func(position uint64, facet int) outsider {
		return outsider{fmt.Sprintf("the neighbour of %s across facet %d", cellName(level, position), facet), func() error {
			return f.NeighborsOf(level, []uint64{position}, []uint16{uint16(facet)}, out)
		}}
	}
	all := []outsider{neighbor(0, a.tree.Facets)}
	last := a.lastPositions[level]
	if last+1 == 0 {
		return append(all, a.outsideTheGrid(level)...)
	}
	all = append(all, neighbor(last+1, 0), outsider{"the state of " + cellName(level, last+1), func() error {
		return f.StatesOf(level, []uint64{last + 1}, make([]uint16, 1))
	}})
	if a.report.Coordinates {
		all = append(all, outsider{"the coordinates of " + cellName(level, last+1), func() error {
			return f.CoordinatesOf(level, []uint64{last + 1}, make([]uint64, a.tree.Grid.Dimension))
		}})
	}
	return append(all, a.outsideTheGrid(level)...)
}

func (a *auditor) outsideTheGrid(level int) (all []outsider) {
	if !a.asksPositions() {
		return nil
	}
	last := a.tree.Grid.LastCoordinate(level)
	for axis := 0; axis < a.tree.Grid.Dimension && last+1 != 0; axis++ {
		at := make([]uint64, a.tree.Grid.Dimension)
		at[axis] = last + 1
		all = append(all, outsider{fmt.Sprintf("the position at %s on level %d", text.Tuple(at), level), func() error {
			return a.finder.PositionsOf(level, at, make([]uint64, 1))
		}})
	}
	return all
}

// hiddenOutsiders puts one query out of range among many good ones, where a vector loop
// and its tail may test ranges in different ways.
func (a *auditor) hiddenOutsiders(level int) (all []outsider) {
	const length = 67
	last := a.lastPositions[level]
	for _, call := range a.calls() {
		if a.known[level] == nil {
			break
		}
		b := a.variedBatch(call, level, length)
		for _, index := range []int{0, 1 + a.random.IntN(length-4), length - 1} {
			hide := func(what string, spoil func(cells []uint64, facets []uint16)) {
				all = append(all, outsider{fmt.Sprintf("%s on level %d, as query %d of %d", what, level, index, length), func() error {
					_, err := a.send(b, spoil)
					return err
				}})
			}
			if call == WrongNeighbor {
				hide(fmt.Sprint("a neighbour across facet ", a.tree.Facets), func(_ []uint64, facets []uint16) { facets[index] = uint16(a.tree.Facets) })
			}
			lastValid, perQuery, what := last, 1, "the "+string(call)+" of cell "
			if call == WrongPosition {
				lastValid = a.tree.Grid.LastCoordinate(level)
				perQuery, what = a.tree.Grid.Dimension, "the position at the coordinate "
			}
			for _, outside := range []uint64{lastValid + 1, 1 << 63} {
				if outside > lastValid {
					hide(fmt.Sprint(what, outside), func(cells []uint64, _ []uint16) { cells[index*perQuery+index%perQuery] = outside })
				}
			}
		}
	}
	return all
}
