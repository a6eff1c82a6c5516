package picture

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A pairView is two neighbours, and the children that face each other.
type pairView struct {
	cells    [2]model.Cell
	children [2][]model.Cell
	facet    []model.Point
	facing   [][2]int
}

// drawPairs shows the two pairs of an R1 witness. The second is turned and scaled
// so that its first cell lies as the other's does: then only the fault differs.
func drawPairs(ctx context.Context, r *checker.Report, v Violation) (*Figure, error) {
	m := r.Model
	if _, err := newCamera(m, v.Cells[0].Points, Point{X: 1, Y: 1}); err != nil { // before any real work
		return nil, err
	}
	form := exact.FormOf(v.Cells[0].Points)
	var pairs [2]pairView
	for i := range pairs {
		toForm, _ := form.Frame(v.Cells[2*i].Points).Inverse() // a frame is invertible
		align, p := form.Frame(v.Cells[0].Points).After(toForm), &pairs[i]
		for side, c := range v.Cells[2*i:][:2] {
			c.Points = align.ApplyAll(c.Points)
			p.cells[side] = c
			p.children[side] = childrenOf(m, c)
		}
		p.facet = exact.Pick(p.cells[0].Points, r.Facets[p.cells[0].State][v.Joins[i].Facet])
		if err := p.findFacing(ctx, m.Dimension()); err != nil {
			return nil, err
		}
	}

	f, size := new(Figure), Point{X: 250, Y: 215}
	if m.Dimension() > 2 {
		size = Point{X: 330, Y: 190}
	}
	for i, p := range pairs {
		both, captions, err := pairPanel(ctx, f, m, pairs, i, size)
		if err != nil {
			return nil, err
		}
		p.draw(both, pairs[1-i].facing)
		for side, role := range []string{fmt.Sprintf("pair %d: ", i+1), "neighbour: "} {
			f.caption(row(captions, side), role+cellName(m, p.cells[side]), 10, size.X, inks[side])
		}
		difference := p.describe(v.Joins[i])
		if i == 1 && slices.Equal(v.Joins[0].Corners, v.Joins[1].Corners) {
			difference = "joined as pair 1 is, but the neighbour leans another way"
		}
		f.caption(row(captions, 2), difference, 10.5, size.X, vermilion)
		captions.X = f.Width / 2
		if i == 1 {
			f.caption(row(captions, 3), "Small numbers are a cell's points, and arrows its own axes. Discs are its children, in curve order.", 8.5, f.Width, grey)
			f.caption(row(captions, 4), "The black facet is shared. Pair 2 is turned so that both blue cells lie alike, as the table sees them.", 8.5, f.Width, grey)
		}
	}
	return f, nil
}

// pairPanel returns the drawing for each cell of the i-th pair, at one scale for
// both pairs. Solids would hide each other, so they are set apart.
func pairPanel(ctx context.Context, f *Figure, m *model.Model, pairs [2]pairView, i int, size Point) (both [2]drawing, captions Point, err error) {
	const rows, margin = 5, 12
	var shown [2][]model.Point
	for _, p := range pairs {
		for side, c := range p.cells {
			shown[side] = slices.Concat(shown[side], c.Points, pointsOf(p.children[side]...))
		}
	}
	if m.Dimension() <= 2 {
		d, captions, err := panel(ctx, f, m, slices.Concat(shown[0], shown[1]), i, rows, size)
		return [2]drawing{d, d}, captions, err
	}

	apart := exact.Sub(exact.Mean(shown[0]), exact.Mean(shown[1]))
	d, captions, err := panel(ctx, f, m, slices.Concat(shown[0], exact.Scaling(exact.One, apart).ApplyAll(shown[1])), i, rows, size)
	if err != nil {
		return both, captions, err
	}
	shrink := min(1, (size.X/2-2*margin)/d.size.X, (d.size.Y-2*margin)/d.size.Y)
	for side := range both {
		own := *d.camera
		own.scale, own.shift = shrink*own.scale, Point{}
		middle := Point{X: captions.X + size.X*(float64(side)-0.5)/2, Y: captions.Y + gutter + d.size.Y/2}
		own.shift = r2.Sub(middle, bounds(own.outline(shown[side])).Center())
		both[side] = drawing{f, &own, ctx}
	}
	return both, captions, nil
}

func (p *pairView) findFacing(ctx context.Context, dimension int) error {
	for j, own := range p.children[0] {
		for k, other := range p.children[1] {
			if common, err := commonDimension(ctx, own, other); err != nil {
				return err
			} else if common >= dimension-1 {
				p.facing = append(p.facing, [2]int{j, k})
			}
		}
	}
	return nil
}

// describe says which children meet, or else which points.
func (p *pairView) describe(join checker.Join) string {
	list := func(pairs [][2]int, side int) string {
		var numbers []int
		for _, pair := range pairs {
			numbers = append(numbers, pair[side])
		}
		return text.Clip(text.Ints(numbers), 30)
	}
	parts := []string{fmt.Sprintf("points %s meet %s", list(join.Corners, 0), list(join.Corners, 1))}
	if len(p.facing) > 0 {
		parts = append(parts, fmt.Sprintf("children %s meet %s", list(p.facing, 0), list(p.facing, 1)))
	}
	return strings.Join(parts, "; ")
}

// draw stresses the children that meet here as they do not elsewhere.
func (p *pairView) draw(both [2]drawing, elsewhere [][2]int) {
	size := min(11, max(9, girth(both[0].outline(p.cells[0].Points))/9))
	solid := both[0].solid()
	for side, d := range both {
		d.cell(p.cells[side].Points, mix(sides[side], white, 0.9), none, 0)
	}
	for side, d := range both {
		for j := 0; j < len(p.children[side]) && !solid; j++ {
			d.cell(p.children[side][j].Points, none, mix(sides[side], white, 0.6), 0.5)
		}
		d.cell(p.cells[side].Points, none, inks[side], 0.8)
	}
	var routes [2][]spot
	for side, d := range both {
		d.cell(p.facet, translucent(gridLine), ink, 1.8)
		routes[side] = d.route(p.children[side])
		if len(routes[side]) > 0 && !solid {
			d.curveInPlane(routes[side], 1.3, func(float64) color.NRGBA { return mix(sides[side], white, 0.35) })
		}
	}
	for side, d := range both {
		d.frame(p.cells[side].Points, 0.8*size, inks[side])
		d.numberPoints(p.cells[side].Points, 0.8*size, inks[side])
	}
	for _, pair := range p.facing {
		if colour := vermilion; !solid {
			if slices.Contains(elsewhere, pair) {
				colour = grey
			}
			both[0].line(colour, 2.6, routes[0][pair[0]].Point, routes[1][pair[1]].Point)
		}
	}
	for side, d := range both {
		size := min(size, max(5, d.room(append(p.children[side], p.cells[side]))/2.6))
		for j, at := range routes[side] {
			if slices.ContainsFunc(p.facing, func(pair [2]int) bool { return pair[side] == j }) {
				d.badge(at.Point, fmt.Sprint(j), size, white, inks[side])
			} else if !solid {
				d.badge(at.Point, fmt.Sprint(j), size, inks[side], white)
			}
		}
	}
}

// frame draws an arrow from a cell's point 0 towards each point that spans it.
func (d drawing) frame(points []model.Point, size float64, colour color.NRGBA) {
	inset := 3.0
	if d.solid() {
		inset = 0
	}
	origin := d.inset(points, 0, inset)
	for axis, i := range exact.FormOf(points).Basis[1:] {
		tip := between(origin, d.inset(points, i, inset), 0.38)
		d.arrow(origin, tip, 1.2, colour)
		if axis < 3 && tip != origin {
			aside := r2.Scale(0.75*size, r2.Unit(r2.Rotate(r2.Sub(tip, origin), math.Pi/2, Point{})))
			if r2.Dot(aside, r2.Sub(d.middle(points).Point, tip)) < 0 {
				aside = r2.Scale(-1, aside)
			}
			d.text(r2.Add(tip, aside), "xyz"[axis:axis+1], size, colour)
		}
	}
}
