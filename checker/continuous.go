package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// ends holds, by state, where the limit curve enters and leaves a cell, in the
// coordinates of its form. Either is nil if those cells are not shown to shrink.
type ends struct{ entry, exit []model.Point }

func (g *geometry) findEnds() ends { return ends{g.limits(0), g.limits(g.model.Branching() - 1)} }

// limits returns, by state, the point that taking child j again and again leads to.
// That soon runs round a cycle of states, and ends in the fixed point of its map.
func (g *geometry) limits(j int) []model.Point {
	points, visited := make([]model.Point, len(g.states)), make([]bool, len(g.states))
	budget := shrinkBudget + 100*len(g.states)*effort(g.axes)
	for start := range g.states {
		var trail []int
		s := start
		for ; !visited[s]; s = g.model.ChildState(s, j) {
			visited[s], trail = true, append(trail, s)
		}
		if from := slices.Index(trail, s); from >= 0 {
			points[s] = g.fixedPoint(trail[from:], j, &budget)
		}
		for _, s := range slices.Backward(trail) {
			if next := points[g.model.ChildState(s, j)]; next != nil && budget > 0 {
				points[s], budget = g.states[s].children[j].toParent.Apply(next), budget-effort(exact.Matrix{next})
			}
		}
	}
	return points
}

// fixedPoint returns nil unless some power of the cycle's map contracts.
func (g *geometry) fixedPoint(cycle []int, j int, budget *int) model.Point {
	round := exact.Identity(g.model.Dimension())
	for _, s := range cycle {
		round = round.After(g.states[s].children[j].toParent)
		if *budget -= effort(round.Axes); *budget < 0 {
			return nil
		}
	}
	const mostSquarings = 16
	for power, n := round.Axes, 0; !contracts(power); power, n = exact.Product(power, power), n+1 {
		if *budget -= effort(power); *budget < 0 || n == mostSquarings {
			return nil
		}
	}
	solve, _ := exact.Inverse(lessFromIdentity(round.Axes)) // 1 is no eigenvalue
	return exact.Product(exact.Matrix{round.Origin}, solve)[0]
}

// checkContinuous decides whether the cells shrink, and each child starts where the
// one before it ends. The limit map can jump nowhere else.
func (g *geometry) checkContinuous(e ends) (Condition, error) {
	entries, exits, complete := newPlacer(e.entry), newPlacer(e.exit), true
	for _, state := range g.order {
		for j := 1; j < len(state.children) && g.ctx.Err() == nil; j++ {
			exit := exits.place(state.children[j-1], g.model.ChildState(state.state, j-1))
			entry := entries.place(state.children[j], g.model.ChildState(state.state, j))
			if exit == nil || entry == nil {
				complete = false
			} else if !exact.Equal(exit, entry) {
				return g.refuteJoin(e, append(state.path(), j-1), append(state.path(), j), "the curve jumps: it leaves %s at %s, but enters %s at %s")
			}
		}
	}
	shrinking, err := g.checkShrinking()
	if !complete && shrinking.Status != Fail {
		return Condition{}, errNoEnds
	}
	return shrinking, err
}

var errNoEnds = errors.New("the first or last descendants of a cell could not be shown to shrink to a point")

func (g *geometry) checkClosed(e ends) (Condition, error) {
	switch root := g.model.Root(); {
	case e.entry[root] == nil || e.exit[root] == nil:
		return Condition{}, errNoEnds
	case exact.Equal(e.entry[root], e.exit[root]):
		return Condition{Status: Pass}, nil
	}
	return g.refuteJoin(e, []int{g.model.Branching() - 1}, []int{0}, "it ends at %[2]s, but starts at %[4]s")
}

// refuteJoin shows that the curve does not enter one cell where it leaves another.
// The format gets each cell and its point.
func (g *geometry) refuteJoin(e ends, path, next []int, format string) (Condition, error) {
	w, err := g.witness(path, next)
	if err != nil {
		return Condition{}, err
	}
	for i, points := range [][]model.Point{e.exit, e.entry} {
		c := w.Cells[i]
		w.Points = append(w.Points, g.states[c.State].form.Frame(c.Points).Apply(points[c.State]))
	}
	return Condition{Fail, fmt.Sprintf(format, g.place(w.Cells[0]), pointName(w.Points[0]), g.place(w.Cells[1]), pointName(w.Points[1])), w}, nil
}

// A placer carries a point of each state into a parent. Most states share both
// their points and their placements, so each image is computed once.
type placer struct {
	points []model.Point
	// alike holds, by state, the first state with the same point.
	alike  []int
	images map[[2]int]model.Point
}

func newPlacer(points []model.Point) *placer {
	p, first := &placer{points, make([]int, len(points)), map[[2]int]model.Point{}}, map[string]int{}
	for s, point := range slices.Backward(points) {
		first[exact.Key(point)] = s
	}
	for s, point := range points {
		p.alike[s] = first[exact.Key(point)]
	}
	return p
}

func (p *placer) place(child *placement, state int) model.Point {
	key := [2]int{child.number, p.alike[state]}
	if p.images[key] == nil && p.points[state] != nil {
		p.images[key] = child.toParent.Apply(p.points[state])
	}
	return p.images[key]
}
