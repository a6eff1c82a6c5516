// Package locality encloses the dilation and the bounding-box ratio of a curve, by branch
// and bound on pairs of cells. docs/choosing.md has the argument.
package locality

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An Enclosure is proved to hold the supremum of a ratio.
type Enclosure struct {
	// High is +Inf if no bound was reached. Both are +Inf if there is none.
	Low, High float64
	// Witness has the first and the last cell of the stretch that comes nearest. For a
	// dilation, its Points are the stretch's ends. It is nil if Low is 0.
	Witness *finding.Witness
}

// A Result has an enclosure for each ratio.
type Result struct {
	Enclosures [Ratios]Enclosure
	// Stopped says why one is wider than the tolerance.
	Stopped error
}

// Measure needs a continuous curve whose children tile their parent. The error is for one
// whose classes cannot be listed.
func Measure(ctx context.Context, g *geometry.Geometry, tolerance float64) (r Result, err error) {
	m := g.Model
	if m.Dimension() > maxDimension {
		return r, fmt.Errorf("it has more than %d dimensions", maxDimension)
	}
	root := g.States[m.Root()].Form.Frame(m.RootCell().Points)
	if view := m.Spec().View; len(view) == m.Dimension() {
		if exact.Rank(view) < m.Dimension() {
			return r, errors.New("its view flattens the cells")
		}
		root = exact.Affine{Origin: make(exact.Vector, len(view)), Axes: exact.Transpose(view)}.After(root)
	}
	all, err := findClasses(ctx, g, root)
	if err != nil {
		return r, err
	}

	var stops [Ratios]error
	var searching parallel.Group
	for ratio := range Ratios {
		searching.Go(func() {
			s := &search{ratio: ratio, tolerance: tolerance}
			r.Enclosures[ratio].High, stops[ratio] = s.run(ctx, all)
			r.Enclosures[ratio].Low, r.Enclosures[ratio].Witness = s.low, s.witness(g)
		})
	}
	searching.Wait()
	r.Stopped = cmp.Or(stops[:]...)
	return r, nil
}

// A stretch stands for all that start in one cell and end in a later one.
type stretch struct {
	first, last *cell
	between     run
	// high bounds their ratio: the greatest numerator, over the volume between the cells.
	high float64
}

// A queue has the stretch with the highest bound on top.
type queue []*stretch

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, k int) bool { return q[i].high > q[k].high }
func (q queue) Swap(i, k int)      { q[i], q[k] = q[k], q[i] }
func (q *queue) Push(s any)        { *q = append(*q, s.(*stretch)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

type search struct {
	ratio     Ratio
	tolerance float64
	open      queue
	// low is reached by the best stretch, between two of its cells' corners.
	low     float64
	best    stretch
	corners [2]int
	// closed is the highest bound of the stretches that were dropped.
	closed float64
	// stored counts the numbers of the cells that were made.
	stored int
}

const maxStored = 1 << 23

var (
	errMemory    = errors.New("too many stretches come near the worst to reach the tolerance within " + text.Count(maxStored, "stored number"))
	errPrecision = errors.New("the tolerance is finer than 64-bit floats can prove")
)

// run returns the upper end.
func (s *search) run(ctx context.Context, all *classes) (float64, error) {
	if err := s.start(ctx, all); err != nil {
		return math.Inf(1), err
	}
	for len(s.open) > 0 && s.open[0].high > s.low+s.tolerance {
		top := s.open[0]
		var err error
		switch {
		case s.stored > maxStored:
			err = errMemory
		case max(top.first.size.high, top.last.size.high) < top.between.volume.low*slack/8:
			err = errPrecision
		default:
			err = context.Cause(ctx)
		}
		if err != nil {
			return max(top.high, s.closed), err
		}
		s.split(heap.Pop(&s.open).(*stretch))
	}
	if len(s.open) > 0 {
		return max(s.open[0].high, s.closed), nil
	}
	return s.closed, nil
}

// start considers all pairs of cells that are not consecutive, but whose parents are one
// cell or a junction. Up to a shift and a scale, every stretch is among theirs.
func (s *search) start(ctx context.Context, all *classes) error {
	var nothing run
	if s.ratio == Box {
		nothing.bounds = emptyBounds(all.geometry.Model.Dimension())
	}
	fromEach := func(cells []*cell, firsts, leastLast int) error {
		for i, first := range cells[:firsts] {
			between := nothing
			for k := i + 2; k < len(cells); k++ {
				between = between.with(cells[k-1])
				if k >= leastLast {
					s.consider(stretch{first: first, last: cells[k], between: between})
				}
			}
			if s.stored > maxStored || ctx.Err() != nil {
				return cmp.Or(context.Cause(ctx), errMemory)
			}
		}
		return nil
	}

	b := all.geometry.Model.Branching()
	for _, c := range all.cells {
		if err := fromEach(startingCell(c, c.path).split(), b, 0); err != nil {
			return err
		}
	}
	for _, j := range all.junctions {
		second := newCell(j.second.class, j.second.origin, j.second.scale, j.second.growth)
		second.start = j.nextPath
		if err := fromEach(slices.Concat(startingCell(j.first, j.path).split(), second.split()), b, b); err != nil {
			return err
		}
	}
	return nil
}

// split replaces a stretch by those of its larger cell's children.
func (s *search) split(outer *stretch) {
	between := outer.between
	if outer.first.size.high >= outer.last.size.high {
		for _, first := range slices.Backward(outer.first.split()) {
			s.consider(stretch{first: first, last: outer.last, between: between})
			between = between.with(first)
		}
		return
	}
	for _, last := range outer.last.split() {
		s.consider(stretch{first: outer.first, last: last, between: between})
		between = between.with(last)
	}
}

// consider bounds a stretch's ratio. The curve passes through every point of both cells, so
// the greatest numerator occurs, with at most their volumes added.
func (s *search) consider(c stretch) {
	numerator, corners := s.ratio.numerator(&c)
	whole := c.between.volume.plus(c.first.size).plus(c.last.size)
	if low := numerator.low / whole.high * (1 - slack); low > s.low {
		s.low, s.best, s.corners = low, c, corners
	}
	c.high = math.Inf(1)
	if c.between.volume.low > 0x1p-500 { // so that an underflow of the numerator cannot matter
		c.high = numerator.high / c.between.volume.low * (1 + slack)
	}
	if c.high <= s.low+s.tolerance {
		s.closed = max(s.closed, c.high)
		return
	}
	s.stored += len(c.first.points)
	heap.Push(&s.open, new(c))
}

func (s *search) witness(g *geometry.Geometry) *finding.Witness {
	if s.low == 0 {
		return nil
	}
	w, _ := finding.NewWitness(context.Background(), g.Model, append(finding.Address{0}, s.best.first.fullPath()...), append(finding.Address{0}, s.best.last.fullPath()...)) // only a context can fail it
	for i := 0; i < len(w.Cells) && s.ratio != Box; i++ {
		c := w.Cells[i]
		w.Points = append(w.Points, g.States[c.State].Form.Frame(c.Points).Apply(g.Cell(c.State).Corners[s.corners[i]]))
	}
	return w
}
