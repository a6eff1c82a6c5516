package rows

import (
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
)

// Answers gives the right keys of one level of a grid with one root, in a domain.
type Answers struct {
	level  *level
	facets int
}

// NewAnswers refuses a domain that the level cannot have.
func NewAnswers(f *finder.Finder, n int, d Domain) (*Answers, error) {
	if err := d.CheckDomain(f); err != nil {
		return nil, err
	}
	l, err := newLevel(f, n, d)
	return &Answers{l, f.Tables().Facets()}, err
}

// Axes returns those of the bounds, or nil.
func (a *Answers) Axes() []reals.Axis { return a.level.axes }

// Of returns the key of a cell that exists, and that across each facet or nil.
func (a *Answers) Of(cell []number.Int) (key number.Int, neighbors []*number.Int) {
	key = a.level.positionIn(0, cell)
	all := make([]neighbor, a.facets)
	a.level.neighborsOf(key, all)
	neighbors = make([]*number.Int, len(all))
	for facet := range all {
		if all[facet].exists {
			neighbors[facet] = &all[facet].Int
		}
	}
	return key, neighbors
}
