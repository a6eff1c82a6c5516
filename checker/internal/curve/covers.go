package curve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// checkCovers decides whether children fill their parent. Under P1, one cell of
// each layout settles that.
func (c *checks) checkCovers() (finding.Condition, error) {
	var open error
	done, budget := map[*geometry.Layout]bool{}, carveBudget
	for _, state := range c.geometry.Order {
		layout := c.geometry.Layouts[state.State]
		if done[layout] {
			continue
		}
		done[layout] = true
		share, measured, err := c.measureChildren(state)
		if err != nil {
			return finding.Condition{}, err
		}
		if measured && share.Equal(exact.One) {
			continue
		}
		gap, err := c.findGap(state, &budget)
		if gap != nil || measured {
			return c.refuteCovers(state, gap, share)
		}
		open = cmp.Or(open, err)
	}
	return finding.Condition{Status: finding.Pass}, open
}

// measureChildren returns the share of a cell that its children fill, if they lie inside
// it and do not overlap. What they leave is open, so it is empty if it has no volume.
func (c *checks) measureChildren(state *geometry.Class) (share exact.Number, measured bool, err error) {
	layout := c.geometry.Layouts[state.State]
	siblings, err := c.contacts.Below(c.ctx, layout, layout, nil)
	if err != nil ||
		slices.ContainsFunc(state.Children, func(p *geometry.Placement) bool { return c.geometry.SticksOut[p] }) ||
		slices.ContainsFunc(siblings.All, func(s geometry.ChildContact) bool { return s.Contact.Kind == geometry.Overlapping }) {
		return share, false, err
	}
	share, measured = filledShare(c.geometry.Cell(state.State), layout.Pieces)
	return share, measured, nil
}

// refuteCovers shows a point that no child holds or, if none was found, the share that they fill.
func (c *checks) refuteCovers(state *geometry.Class, gap model.Point, share exact.Number) (finding.Condition, error) {
	w, err := finding.NewWitness(c.ctx, c.model, state.Address())
	if err != nil {
		return finding.Condition{}, err
	}
	fault := "has children that fill only " + text.Clip(share.String(), 60) + " of its volume"
	if gap != nil {
		w.Points = []model.Point{state.Form.Frame(w.Cells[0].Points).Apply(gap)}
		fault = "holds the point " + finding.Point(w.Points[0]) + ", but none of its children does"
	}
	message := fmt.Sprintf("%s, of state %s, %s", finding.Place(c.model, w.Cells[0]), finding.StateName(c.model, state.State), fault)
	return finding.Condition{Status: finding.Fail, Message: message, Witness: w}, nil
}

// findGap returns a point of a state's cell that no child holds, or nil.
//
// Where the children lie inside and meet only as neighbours, they fill the cell
// exactly if each of their facets has a sibling across it or lies in one of the
// cell's: their union then has no boundary within the cell. All else is carved.
func (c *checks) findGap(state *geometry.Class, budget *int64) (model.Point, error) {
	l := c.geometry.Layouts[state.State]
	cell := c.geometry.Cell(state.State)
	inside, err := c.contacts.Below(c.ctx, l, l, nil)
	if err != nil {
		return nil, err
	}
	tiles := !slices.ContainsFunc(state.Children, func(p *geometry.Placement) bool { return c.geometry.SticksOut[p] }) &&
		!slices.ContainsFunc(inside.All, func(t geometry.ChildContact) bool { return t.Contact.Kind > geometry.Neighbors })
	bordered := make([][]int, len(l.Pieces))
	for _, sibling := range c.contacts.OpponentLists[inside.Opponents] {
		bordered[sibling.Slot] = append(bordered[sibling.Slot], int(sibling.Facet))
	}
	for slot, p := range l.Pieces {
		if len(bordered[slot])+len(p.Along) == len(p.Shape.Cell.Facets) {
			continue
		}
		tiles = false
		if gap := c.gapBeside(cell, l, p, bordered[slot], budget); gap != nil {
			return gap, nil
		}
	}
	if tiles {
		return nil, nil
	}
	return c.carve(cell.Polytope, l.Pieces, budget)
}

// gapBeside tries points ever closer beyond the middle of a piece's other facets.
func (c *checks) gapBeside(cell *geometry.Solid, l *geometry.Layout, p *geometry.Piece, bordered []int, budget *int64) model.Point {
	own := p.Shape.Cell
	for f := 0; f < len(own.Facets) && *budget > 0; f++ {
		middle := exact.Mean(exact.Pick(own.Points, own.CornersOf(f)))
		outwards := exact.Sub(middle, exact.Mean(own.Corners))
		for _, near := range []int64{2, 16, 1024} {
			point := slices.Clone(middle)
			exact.AddScaled(point, exact.Frac(1, near), outwards)
			point = p.ToParent.Apply(point)
			if slices.Contains(bordered, f) || !cell.Polytope.Contains(point) {
				continue
			}
			*budget -= int64(len(l.Pieces))
			if !slices.ContainsFunc(l.Pieces, func(q *geometry.Piece) bool { return q.Shape.Cell.Polytope.Contains(q.FromParent.Apply(point)) }) {
				return point
			}
		}
	}
	return nil
}

// carveBudget is for cutting children out of a parent that they do not tile.
const carveBudget int64 = 400_000

var errCarveBudget = errors.New("the children do not tile the cell facet to facet, and cutting them out of it took too much work")

// carve returns an inner point of a region that none of the pieces holds, or nil.
// It cuts the region along the facets of a piece, and goes on with each part outside.
func (c *checks) carve(region *hull.Polytope, pieces []*geometry.Piece, budget *int64) (model.Point, error) {
	if len(pieces) == 0 {
		return exact.Mean(exact.Pick(region.Points(), region.Vertices())), nil
	}
	own := pieces[0].Shape.Cell.Polytope
	child, err := own.Moved(pieces[0].ToParent.ApplyAll(own.Points()))
	if err != nil {
		return nil, err
	}
	*budget -= geometry.Effort(child.Points())
	if *budget < 0 {
		return nil, errCarveBudget
	}
	if common, err := hull.IntersectionDimension(c.ctx, region, child); err != nil {
		return nil, err
	} else if common < c.model.Dimension() {
		return c.carve(region, pieces[1:], budget)
	}
	for _, facet := range child.Facets() {
		within, beyond := split(exact.Pick(region.Points(), region.Vertices()), facet.Halfspace)
		if beyond == nil {
			continue
		}
		*budget -= (geometry.Effort(within) + geometry.Effort(beyond)) * int64(c.model.Dimension())
		if *budget < 0 {
			return nil, errCarveBudget
		}
		outside, err := hull.New(c.ctx, beyond)
		if err != nil {
			return nil, err
		}
		if gap, err := c.carve(outside, pieces[1:], budget); gap != nil || err != nil {
			return gap, err
		}
		region, err = hull.New(c.ctx, within)
		if err != nil {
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
			cutPoint, along := slices.Clone(p), exact.Sub(q, p)
			exact.AddScaled(cutPoint, h.Offset.Sub(exact.Dot(h.Normal, p)).Div(exact.Dot(h.Normal, along)), along)
			cut = append(cut, cutPoint)
		}
	}
	return slices.Concat(within, cut), slices.Concat(beyond, cut)
}
