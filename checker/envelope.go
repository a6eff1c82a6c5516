package checker

import (
	"context"
	"errors"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// findBodies returns the body of each state, and sets g.enclosed.
//
// Where children stick out, a state needs an envelope K_s that holds its cell
// and the envelopes of its children, and so by induction all its descendants.
// Without one the cell stands in, and the closure can refute but not prove.
func (g *geometry) findBodies() ([]*body, error) {
	loose := g.looseStates()
	var envelopes []*solid
	for _, scale := range []exact.Number{exact.One, exact.Frac(5, 4), exact.Int(2), exact.Int(4), exact.Int(16)} {
		var err error
		if envelopes, err = g.growEnvelopes(loose, scale); err != nil {
			return nil, err
		}
		if g.enclosed = envelopes != nil; g.enclosed {
			break
		}
	}

	type bodyKey struct {
		cell     *solid
		envelope string
		tight    bool
	}
	shared := map[bodyKey]*body{}
	bodies := make([]*body, len(g.states))
	for s, state := range g.states {
		b := &body{number: len(shared), cell: state.form.solid, envelope: state.form.solid, tight: !loose[s]}
		key := bodyKey{cell: b.cell, tight: b.tight}
		if loose[s] && g.enclosed {
			b.envelope, key.envelope = envelopes[s], exact.Key(envelopes[s].corners...)
		}
		if shared[key] == nil {
			shared[key] = b
		}
		bodies[s] = shared[key]
	}
	return bodies, nil
}

// looseStates reports which states have a descendant that sticks out of its parent.
func (g *geometry) looseStates() []bool {
	loose := make([]bool, len(g.states))
	var queue []int
	for s, state := range g.states {
		if slices.ContainsFunc(state.children, func(p *placement) bool { return g.sticksOut[p] }) {
			loose[s], queue = true, append(queue, s)
		}
	}
	if len(queue) == 0 {
		return loose
	}
	parents := make([][]int, len(g.states))
	for s := range g.states {
		for j := range g.model.Branching() {
			parents[g.model.ChildState(s, j)] = append(parents[g.model.ChildState(s, j)], s)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, s := range parents[queue[0]] {
			if !loose[s] {
				loose[s], queue = true, append(queue, s)
			}
		}
	}
	return loose
}

// growEnvelopes starts from the loose cells, scaled about their centres, and adds
// the children's envelopes until a whole round adds nothing, which is the proof.
// That happens if the cells shrink and the scale is large enough. If it does not
// happen soon, the result is nil.
func (g *geometry) growEnvelopes(loose []bool, scale exact.Number) ([]*solid, error) {
	const rounds = 8
	envelopes, scaled := make([]*solid, len(g.states)), map[*solid]*solid{}
	for s, state := range g.states {
		cell := state.form.solid
		if envelopes[s] = cell; !loose[s] {
			continue
		}
		if scaled[cell] == nil {
			about := exact.Scaling(scale, exact.Scaled(exact.One.Sub(scale), exact.Mean(cell.corners)))
			polytope, err := cell.polytope.Moved(about.ApplyAll(cell.polytope.Points()))
			if err != nil {
				return nil, err
			}
			scaled[cell] = newSolid(polytope)
		}
		envelopes[s] = scaled[cell]
	}

	for range rounds {
		settled := true
		for _, state := range slices.Backward(g.order) {
			if !loose[state.state] {
				continue
			}
			grown, err := g.growEnvelope(state, envelopes)
			if grown == nil {
				return nil, err
			}
			settled, envelopes[state.state] = settled && grown == envelopes[state.state], grown
		}
		if settled {
			return envelopes, nil
		}
	}
	return nil, nil
}

// growEnvelope returns the state's envelope if it holds its children's, else the
// hull of them all, or nil if that would be too costly.
func (g *geometry) growEnvelope(state *class, envelopes []*solid) (*solid, error) {
	own := envelopes[state.state]
	points := slices.Clone(own.corners)
	most := 96
	if g.model.Dimension() > 2 {
		most = 32 // the facets of n points can number n^⌊d/2⌋
	}
	for j, placed := range state.children {
		if g.ctx.Err() != nil {
			return nil, context.Cause(g.ctx)
		}
		if inner := envelopes[g.model.ChildState(state.state, j)]; !own.holds(inner, placed.toParent) {
			points = append(points, slices.DeleteFunc(placed.toParent.ApplyAll(inner.corners), own.polytope.Contains)...)
			if len(points) > most || effort(points) > 12*most*g.model.Dimension() {
				return nil, nil
			}
		}
	}
	if len(points) == len(own.corners) {
		return own, nil
	}
	polytope, err := hull.New(g.ctx, points)
	if errors.Is(err, hull.ErrTooManyFacets) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return newSolid(polytope), nil
}
