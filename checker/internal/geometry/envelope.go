package geometry

import (
	"context"
	"errors"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/digraph"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// findShapes returns the shape of each state, and reports whether all have envelopes.
//
// Where children stick out, a state needs an envelope K_s that holds its cell
// and the envelopes of its children, and so by induction all its descendants.
// Without one the cell stands in, and the closure can refute but not prove.
func (g *Geometry) findShapes(ctx context.Context) ([]*Shape, bool, error) {
	loose := g.looseStates()
	var envelopes []*Solid
	for _, scale := range []exact.Number{exact.One, exact.Frac(5, 4), exact.Int(2), exact.Int(4), exact.Int(16)} {
		var err error
		envelopes, err = g.growEnvelopes(ctx, loose, scale)
		if err != nil {
			return nil, false, err
		}
		if envelopes != nil {
			break
		}
	}

	type shapeKey struct {
		cell     *Solid
		envelope string
		tight    bool
	}
	shared := map[shapeKey]*Shape{}
	shapes := make([]*Shape, len(g.States))
	for s := range g.States {
		b := &Shape{Number: len(shared), Cell: g.Cell(s), Envelope: g.Cell(s), Tight: !loose[s]}
		key := shapeKey{cell: b.Cell, tight: b.Tight}
		if loose[s] && envelopes != nil {
			b.Envelope = envelopes[s]
			key.envelope = exact.Key(envelopes[s].Corners...)
		}
		if shared[key] == nil {
			shared[key] = b
		}
		shapes[s] = shared[key]
	}
	return shapes, envelopes != nil, nil
}

// looseStates reports which states have a descendant that sticks out of its parent.
func (g *Geometry) looseStates() []bool {
	var parents []int
	for s, state := range g.States {
		if slices.ContainsFunc(state.Children, func(p *Placement) bool { return g.SticksOut[p] }) {
			parents = append(parents, s)
		}
	}
	if parents == nil {
		return make([]bool, len(g.States))
	}
	children := make(digraph.Graph, len(g.States))
	for s := range children {
		for j := range g.Model.Branching() {
			children[s] = append(children[s], int32(g.Model.ChildState(s, j)))
		}
	}
	return children.Reversed().Reachable(parents...)
}

// growEnvelopes starts from the loose cells, scaled about their centres, and adds
// the children's envelopes until a whole round adds nothing, which is the proof.
// That happens if the cells shrink and the scale is large enough. If it does not
// happen soon, the result is nil.
func (g *Geometry) growEnvelopes(ctx context.Context, loose []bool, scale exact.Number) ([]*Solid, error) {
	const rounds = 8
	envelopes := make([]*Solid, len(g.States))
	scaled := map[*Solid]*Solid{}
	for s, state := range g.States {
		cell := g.Solids[state.Form]
		envelopes[s] = cell
		if !loose[s] {
			continue
		}
		if scaled[cell] == nil {
			about := exact.Scaling(scale, exact.Scaled(exact.One.Sub(scale), exact.Mean(cell.Corners)))
			polytope, err := cell.Polytope.Moved(about.ApplyAll(cell.Points))
			if err != nil {
				return nil, err
			}
			scaled[cell] = newSolid(polytope)
		}
		envelopes[s] = scaled[cell]
	}

	for range rounds {
		settled := true
		for _, state := range slices.Backward(g.Order) {
			if !loose[state.State] {
				continue
			}
			grown, err := g.growEnvelope(ctx, state, envelopes)
			if grown == nil {
				return nil, err
			}
			settled = settled && grown == envelopes[state.State]
			envelopes[state.State] = grown
		}
		if settled {
			return envelopes, nil
		}
	}
	return nil, nil
}

// growEnvelope returns the state's envelope if it holds its children's, else the
// hull of them all, or nil if that would be too costly.
func (g *Geometry) growEnvelope(ctx context.Context, state *Class, envelopes []*Solid) (*Solid, error) {
	own := envelopes[state.State]
	points := slices.Clone(own.Corners)
	most := 96
	if g.Model.Dimension() > 2 {
		most = 32 // the facets of n points can number n^⌊d/2⌋
	}
	for j, placed := range state.Children {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if inner := envelopes[g.Model.ChildState(state.State, j)]; !own.Holds(inner, placed.ToParent) {
			points = append(points, slices.DeleteFunc(placed.ToParent.ApplyAll(inner.Corners), own.Polytope.Contains)...)
			if len(points) > most || Effort(points) > int64(12*most*g.Model.Dimension()) {
				return nil, nil
			}
		}
	}
	if len(points) == len(own.Corners) {
		return own, nil
	}
	polytope, err := hull.New(ctx, points)
	if errors.Is(err, hull.ErrTooManyFacets) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return newSolid(polytope), nil
}
