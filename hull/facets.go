package hull

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A wall is a facet of the hull of the points added so far.
type wall struct {
	Halfspace
	on     bitset       // the added points that lie on it
	excess exact.Number // how far the point being added lies outside it
}

// solidFacets returns the facets of form.Points within the space that they
// span, by the double description method: start from a simplex and add a point
// at a time. Ties need no special care, because walls know all their points.
func solidFacets(ctx context.Context, form exact.Form) ([]Facet, error) {
	if form.Dimension() == 0 {
		return nil, nil
	}
	walls := simplexWalls(form)
	for i := range form.Points {
		if slices.Contains(form.Basis, i) {
			continue
		}
		var err error
		walls, err = addPoint(ctx, walls, form, i)
		if err != nil {
			return nil, err
		}
	}
	facets := make([]Facet, len(walls))
	for i, w := range walls {
		facets[i] = Facet{w.Halfspace, w.on.members()}
	}
	return facets, nil
}

// simplexWalls returns the walls of the basis 0, e₁, e₂, …: one opposite each.
func simplexWalls(form exact.Form) []*wall {
	walls := make([]*wall, len(form.Basis))
	for opposite := range walls {
		w := &wall{on: newBitset(len(form.Points))}
		w.Normal = make(Point, len(form.Points[0]))
		if opposite == 0 {
			w.Offset = exact.One
			for axis := range form.Dimension() {
				w.Normal[axis] = exact.One
			}
		} else {
			w.Normal[opposite-1] = exact.One.Neg()
		}
		for corner, i := range form.Basis {
			if corner != opposite {
				w.on.add(i)
			}
		}
		walls[opposite] = w
	}
	return walls
}

// addPoint drops the walls that point i lies beyond, and joins the point to each
// ridge between a dropped wall and one that it lies strictly behind.
func addPoint(ctx context.Context, walls []*wall, form exact.Form, i int) ([]*wall, error) {
	var kept, behind, beyond []*wall
	for _, w := range walls {
		w.excess = exact.Dot(w.Normal, form.Points[i]).Sub(w.Offset)
		switch w.excess.Sign() {
		case 1:
			beyond = append(beyond, w)
			continue
		case -1:
			behind = append(behind, w)
		default:
			w.on.add(i)
		}
		kept = append(kept, w)
	}

	shared := newBitset(len(form.Points))
	for _, out := range beyond {
		if ctx.Err() != nil {
			break
		}
		for _, in := range behind {
			// Two facets meet in a ridge exactly if no third holds all they share.
			if shared.intersect(out.on, in.on) < form.Dimension()-1 ||
				slices.ContainsFunc(walls, func(w *wall) bool { return w != out && w != in && w.on.covers(shared) }) {
				continue
			}
			joined := &wall{Halfspace: hinge(out, in), on: slices.Clone(shared)}
			joined.on.add(i)
			kept = append(kept, joined)
		}
		if len(kept) > MaxFacets {
			return nil, ErrTooManyFacets
		}
	}
	return kept, context.Cause(ctx)
}

// hinge returns the positive combination of two walls that has excess 0, scaled
// so that numbers do not grow from one point to the next.
func hinge(out, in *wall) Halfspace {
	weight := out.excess.Div(in.excess.Neg())
	normal := slices.Clone(out.Normal)
	exact.AddScaled(normal, weight, in.Normal)
	offset := out.Offset.Add(weight.Mul(in.Offset))

	lead := normal[slices.IndexFunc(normal, func(x exact.Number) bool { return !x.IsZero() })]
	scale := exact.Int(int64(lead.Sign())).Div(lead)
	return Halfspace{exact.Scaled(scale, normal), scale.Mul(offset)}
}
