package picture

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/model"
)

// A drawing puts cells on a figure through a camera.
type drawing struct {
	*Figure
	*camera
	ctx context.Context
}

// newDrawing returns a figure that just holds some points, with a longer side of the given size.
func newDrawing(ctx context.Context, m *model.Model, from eye, shown []model.Point, size float64) (drawing, error) {
	const margin = 6
	c, err := from.camera(m, shown, Point{X: size - 2*margin, Y: size - 2*margin})
	if err != nil {
		return drawing{}, err
	}
	d := drawing{&Figure{Width: c.size.X + 2*margin, Height: c.size.Y + 2*margin}, c, ctx}
	c.centreOn(Point{X: d.Width / 2, Y: d.Height / 2})
	return d, nil
}

// cell draws a cell: a polygon, or a solid's shadow and edges.
func (d drawing) cell(points []model.Point, fill, stroke color.NRGBA, width float64) {
	if !d.solid() {
		d.polygon(d.outline(points), fill, stroke, width)
		return
	}
	solid, err := hull.New(d.ctx, points)
	if err != nil || solid.Dimension() < 3 { // then its shadow is all there is to show
		d.polygon(d.outline(points), fill, stroke, width)
		return
	}
	if fill != none {
		d.polygon(d.outline(points), fill, none, 0)
	}
	vertices, facets := solid.Vertices(), solid.Facets()
	for n, i := range vertices {
		for _, k := range vertices[:n] {
			if isEdge(vertices, facets, i, k) {
				d.line(stroke, width, d.project(points[i]).Point, d.project(points[k]).Point)
			}
		}
	}
}

// isEdge reports whether the least face through two corners has no other corner.
func isEdge(vertices []int, facets []hull.Facet, i, k int) bool {
	face := slices.Clone(vertices)
	for _, f := range facets {
		if slices.Contains(f.Points, i) && slices.Contains(f.Points, k) {
			face = slices.DeleteFunc(face, func(corner int) bool { return !slices.Contains(f.Points, corner) })
		}
	}
	return len(face) == 2
}

// inset returns the place of a cell's point, moved inwards until it is some way
// from both sides.
func (d drawing) inset(points []model.Point, i int, by float64) Point {
	at := d.project(points[i]).Point
	middle := d.middle(points).Point
	corners := d.outline(points)
	inwards, far := r2.Sub(middle, at), 1.4*by
	if n := slices.Index(corners, at); n >= 0 && len(corners) > 2 {
		a := r2.Unit(r2.Sub(corners[(n+1)%len(corners)], at))
		b := r2.Unit(r2.Sub(corners[(n+len(corners)-1)%len(corners)], at))
		if sine := r2.Norm(r2.Sub(a, b)) / 2; sine < 0.99 { // of half the angle
			inwards, far = r2.Add(a, b), by/sine
		}
	}
	return r2.Add(at, r2.Scale(min(far, 0.6*r2.Norm(r2.Sub(middle, at)))/max(r2.Norm(inwards), 1e-9), inwards))
}

// numberPoints writes the index of each of a cell's points beside it.
func (d drawing) numberPoints(points []model.Point, size float64, colour color.NRGBA) {
	const most = 64
	var places []Point
	var numbers []string
	for i := range points[:min(most, len(points))] {
		at := d.inset(points, i, size)
		if corner := d.project(points[i]).Point; d.solid() { // edges run inwards, so there is more room outside
			at = between(corner, d.middle(points).Point, -0.9*size/max(r2.Norm(r2.Sub(d.middle(points).Point, corner)), 1e-9))
		}
		if same := slices.Index(places, at); same >= 0 {
			numbers[same] += fmt.Sprint(",", i)
		} else {
			places = append(places, at)
			numbers = append(numbers, fmt.Sprint(i))
		}
	}
	for i, at := range places {
		d.text(at, numbers[i], size, colour)
	}
}

// route returns the middles of some cells. On a line, the curve climbs as it goes,
// since it would else run over itself.
func (d drawing) route(cells []model.Cell) []spot {
	route := make([]spot, len(cells))
	for i, c := range cells {
		route[i] = d.middle(c.Points)
		if d.dimension == 1 {
			route[i].Y += d.scale * lineHeight * 0.8 * ((float64(i)+0.5)/float64(len(cells)) - 0.5)
		}
	}
	return route
}

// curveByRoots draws the curve through some cells, a root at a time.
func (d drawing) curveByRoots(cells []model.Cell, width float64, colour func(share float64) color.NRGBA) {
	for _, run := range runsOfRoots(cells) {
		start, length := float64(run[0])/float64(len(cells)), float64(run[1]-run[0])/float64(len(cells))
		d.curve(d.route(cells[run[0]:run[1]]), width, func(share float64) color.NRGBA { return colour(start + share*length) })
	}
}

// curve draws a route from a dot to an arrowhead, in a colour for each share of it.
func (d drawing) curve(route []spot, width float64, colour func(share float64) color.NRGBA) {
	last := len(route) - 1
	if d.solid() {
		d.curveInDepth(route, width, colour)
	} else {
		d.curveInPlane(route, width, colour)
	}
	d.add(&disc{route[0].Point, 1.5 * width, colour(0)})
	if last > 0 && route[last].Point != route[last-1].Point {
		from, end := route[last-1].Point, route[last].Point
		d.arrowhead(from, r2.Add(end, r2.Scale(2.2*width, r2.Unit(r2.Sub(end, from)))), 4*width, colour(1))
	}
}

// curveInPlane changes colour between the corners, so that those stay whole. Each
// piece starts a little early, which closes the seam that a viewer would show.
func (d drawing) curveInPlane(route []spot, width float64, colour func(share float64) color.NRGBA) {
	const mostColours = 256
	step := (len(route) + mostColours - 1) / mostColours
	for from := 0; from < len(route) && len(route) > 1; from += step {
		to := min(from+step, len(route))
		var piece []Point
		if from > 0 {
			piece = append(piece, between(route[from-1].Point, route[from].Point, 0.45))
		}
		for _, s := range route[from:to] {
			piece = append(piece, s.Point)
		}
		if to < len(route) {
			piece = append(piece, between(route[to-1].Point, route[to].Point, 0.5))
		}
		d.line(colour(float64(from)/float64(len(route)-1)), width, piece...)
	}
}

// curveInDepth draws the far steps first, and each with a white rim that shows
// which of two passes in front.
func (d drawing) curveInDepth(route []spot, width float64, colour func(share float64) color.NRGBA) {
	steps := make([]int, len(route)-1)
	for i := range steps {
		steps[i] = i
	}
	nearness := func(i int) float64 { return route[i].nearness + route[i+1].nearness }
	slices.SortStableFunc(steps, func(i, k int) int { return cmp.Compare(nearness(i), nearness(k)) })
	for _, i := range steps {
		from := route[i].Point
		to := route[i+1].Point
		own := colour(float64(i) / float64(max(1, len(steps)-1)))
		if gap := 1.6 * width / r2.Norm(r2.Sub(to, from)); gap < 0.5 { // the rim keeps clear of the joints
			d.line(white, 1.9*width, between(from, to, gap), between(to, from, gap))
		}
		d.line(own, width, from, to)
		d.add(&disc{from, width / 2, own})
		d.add(&disc{to, width / 2, own})
	}
}
