package audit

import (
	"errors"
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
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
		for _, o := range a.outsiders(level) {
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
	last, _ := finder.LastPosition(a.tree.Branching, level) // Finder has checked the level
	if last+1 == 0 {
		return append(all, a.outsideTheGrid(level)...)
	}
	all = append(all, neighbor(last+1, 0), outsider{"the state of " + cellName(level, last+1), func() error {
		return f.StatesOf(level, []uint64{last + 1}, make([]uint16, 1))
	}})
	if a.report.Coordinates {
		all = append(all, outsider{"the coordinates of " + cellName(level, last+1), func() error {
			return f.CoordinatesOf(level, []uint64{last + 1}, make([]uint64, a.tree.Facets/2))
		}})
	}
	return append(all, a.outsideTheGrid(level)...)
}

func (a *auditor) outsideTheGrid(level int) (all []outsider) {
	if !a.report.Coordinates {
		return nil
	}
	last, _ := finder.LastPosition(tables.PartsOf(a.tree.Grid.Tables()).K, level)
	for axis := 0; axis < a.tree.Facets/2 && last+1 != 0; axis++ {
		at := make([]uint64, a.tree.Facets/2)
		at[axis] = last + 1
		all = append(all, outsider{fmt.Sprintf("the position at %s on level %d", text.Tuple(at), level), func() error {
			return a.finder.PositionsOf(level, at, make([]uint64, 1))
		}})
	}
	return all
}
