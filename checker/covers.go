package checker

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// checkCovers decides whether children fill their parent. Under P1, one cell of
// each layout settles that.
func (g *geometry) checkCovers() (Condition, error) {
	var open error
	done, budget := map[*layout]bool{}, carveBudget
	for _, state := range g.order {
		if done[g.layouts[state.state]] {
			continue
		}
		done[g.layouts[state.state]] = true
		gap, err := g.findGap(state, &budget)
		if open = cmp.Or(open, err); gap == nil {
			continue
		}
		w, err := g.witness(state.path())
		if err != nil {
			return Condition{}, err
		}
		w.Points = []model.Point{state.form.Frame(w.Cells[0].Points).Apply(gap)}
		return Condition{Fail, fmt.Sprintf("%s, of state %s, holds the point %s, but none of its children does",
			g.place(w.Cells[0]), g.stateName(state.state), pointName(w.Points[0])), w}, nil
	}
	return Condition{Status: Pass}, open
}

func pointName(p model.Point) string { return text.Clip(exact.Format(p), 200) }

// findGap returns a point of a state's cell that no child holds, or nil.
//
// Where the children lie inside and meet only as neighbours, they fill the cell
// exactly if each of their facets has a sibling across it or lies in one of the
// cell's: their union then has no boundary within the cell. All else is carved.
func (g *geometry) findGap(state *class, budget *int) (model.Point, error) {
	l, cell := g.layouts[state.state], state.form.solid
	inside, err := g.cross(l, l, nil)
	if err != nil {
		return nil, err
	}
	tiles := !slices.ContainsFunc(state.children, func(p *placement) bool { return g.sticksOut[p] }) &&
		!slices.ContainsFunc(inside.touches, func(t touch) bool { return t.contact.kind > neighbors })
	bordered := make([][]int, len(l.pieces))
	for _, link := range g.seams[inside.seam] {
		bordered[link.Slot] = append(bordered[link.Slot], int(link.Facet))
	}
	for slot, p := range l.pieces {
		if len(bordered[slot])+len(p.along) == len(p.body.cell.facets) {
			continue
		}
		tiles = false
		if gap := g.gapBeside(cell, l, p, bordered[slot], budget); gap != nil {
			return gap, nil
		}
	}
	if tiles {
		return nil, nil
	}
	return g.carve(cell.polytope, l.pieces, budget)
}

// gapBeside tries points ever closer beyond the middle of a piece's other facets.
func (g *geometry) gapBeside(cell *solid, l *layout, p *piece, bordered []int, budget *int) model.Point {
	own := p.body.cell
	for f := 0; f < len(own.facets) && *budget > 0; f++ {
		middle := exact.Mean(exact.Pick(own.polytope.Points(), own.cornersOf(f)))
		outwards := exact.Sub(middle, exact.Mean(own.corners))
		for _, near := range []int64{2, 16, 1024} {
			point := slices.Clone(middle)
			exact.AddScaled(point, exact.Frac(1, near), outwards)
			if point = p.toParent.Apply(point); slices.Contains(bordered, f) || !cell.polytope.Contains(point) {
				continue
			}
			*budget -= len(l.pieces)
			if !slices.ContainsFunc(l.pieces, func(q *piece) bool { return q.body.cell.polytope.Contains(q.fromParent.Apply(point)) }) {
				return point
			}
		}
	}
	return nil
}

var errCarveBudget = errors.New("the children do not tile the cell facet to facet, and cutting them out of it took too much work")

// carve returns an inner point of a region that none of the pieces holds, or nil.
// It cuts the region along the facets of a piece, and goes on with each part outside.
func (g *geometry) carve(region *hull.Polytope, pieces []*piece, budget *int) (model.Point, error) {
	if len(pieces) == 0 {
		return exact.Mean(exact.Pick(region.Points(), region.Vertices())), nil
	}
	own := pieces[0].body.cell.polytope
	child, err := own.Moved(pieces[0].toParent.ApplyAll(own.Points()))
	if err != nil {
		return nil, err
	}
	if *budget -= effort(child.Points()); *budget < 0 {
		return nil, errCarveBudget
	}
	if common, err := hull.IntersectionDimension(g.ctx, region, child); err != nil {
		return nil, err
	} else if common < g.model.Dimension() {
		return g.carve(region, pieces[1:], budget)
	}
	for _, facet := range child.Facets() {
		within, beyond := split(exact.Pick(region.Points(), region.Vertices()), facet.Halfspace)
		if beyond == nil {
			continue
		}
		if *budget -= (effort(within) + effort(beyond)) * g.model.Dimension(); *budget < 0 {
			return nil, errCarveBudget
		}
		outside, err := hull.New(g.ctx, beyond)
		if err != nil {
			return nil, err
		}
		if gap, err := g.carve(outside, pieces[1:], budget); gap != nil || err != nil {
			return gap, err
		}
		if region, err = hull.New(g.ctx, within); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// split returns points that span the parts of a polytope on either side of a
// halfspace's boundary. Both are nil if no corner lies beyond it.
func split(corners exact.Matrix, h hull.Halfspace) (within, beyond exact.Matrix) {
	var cut exact.Matrix
	for _, p := range corners {
		switch h.Side(p) {
		case -1:
			within = append(within, p)
		case 0:
			cut = append(cut, p)
		default:
			beyond = append(beyond, p)
		}
	}
	if beyond == nil {
		return nil, nil
	}
	for _, p := range within {
		for _, q := range beyond {
			crossing, along := slices.Clone(p), exact.Sub(q, p)
			exact.AddScaled(crossing, h.Offset.Sub(exact.Dot(h.Normal, p)).Div(exact.Dot(h.Normal, along)), along)
			cut = append(cut, crossing)
		}
	}
	return slices.Concat(within, cut), slices.Concat(beyond, cut)
}
