package picture

import (
	"context"
	"fmt"
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// MeshOf returns how the roots of a report's model meet. The report must have facets, but needs no tables.
func MeshOf(ctx context.Context, r *checker.Report) (*coarse.Mesh, error) {
	m, shapes := r.Model, map[int]*coarse.Shape{}
	roots := make([]coarse.Root, m.Roots())
	for root := range roots {
		state := m.RootState(root)
		if shapes[state] == nil {
			solid, err := hull.New(ctx, m.Points(state))
			if err != nil {
				return nil, err
			}
			shapes[state] = coarse.NewShape(m.Points(state), solid.Vertices(), r.Facets[state])
		}
		roots[root] = coarse.Root{Shape: shapes[state], Labels: m.RootLabels(root)}
	}
	return coarse.New(ctx, roots, m.Joins())
}

// frameOf returns the points that a picture of some roots must hold, with room for their marks.
func (l layout) frameOf(shown []model.Point) []model.Point {
	if l.isOwn || !l.model.IsForest() {
		return shown
	}
	for _, root := range l.roots() {
		grow := exact.Frac(4, 3)
		shown = append(shown, exact.Scaling(grow, exact.Scaled(exact.One.Sub(grow), exact.Mean(root.Points))).ApplyAll(root.Points)...)
	}
	return shown
}

// markRoots outlines the roots of a forest. Where they lie side by side, it numbers them, and gives
// the two facets of each join one letter and, in the plane, arrows that lie on each other.
func (d drawing) markRoots(l layout, mesh *coarse.Mesh) {
	if mesh == nil {
		return
	}
	roots := l.roots()
	size := d.markSize(roots)
	for _, root := range roots {
		d.cell(root.Points, none, grey, min(0.9, size/6))
	}
	if l.isOwn || size < leastText {
		return
	}
	joins := 0
	for number, root := range roots {
		for facet, m := range mesh.Across(number) {
			if m.Gluing == nil || m.Root < number || m.Root == number && m.OtherFacet < facet {
				continue
			}
			colour := distinct[joins%len(distinct)]
			d.markFacet(root, m.Corners, joinName(joins), size, colour)
			d.markFacet(roots[m.Root], m.OtherCorners, joinName(joins), size, colour)
			joins++
		}
	}
	d.numberRoots(roots)
}

// markSize returns that of the text beside some roots.
func (d drawing) markSize(roots []model.Cell) float64 { return min(10, d.room(roots)/8) }

func (d drawing) numberRoots(roots []model.Cell) {
	size := d.markSize(roots)
	for number := 0; number < len(roots) && len(roots) > 1 && size >= leastText; number++ {
		box := bounds(d.outline(roots[number].Points))
		d.badge(Point{X: box.Min.X - 0.7*size, Y: box.Max.Y + 0.7*size}, fmt.Sprint(number), 0.85*size, white, ink)
	}
}

// joinName counts a, b, …, z, aa, ab and so on.
func joinName(number int) string {
	const letters = 26
	name := string(rune('a' + number%letters))
	if number >= letters {
		return joinName(number/letters-1) + name
	}
	return name
}

func (d drawing) markFacet(root model.Cell, corners []int, name string, size float64, colour color.NRGBA) {
	points := exact.Pick(root.Points, corners)
	middle := d.project(exact.Mean(points)).Point
	if d.solid() {
		d.badge(middle, name, 0.8*size, white, colour)
		return
	}
	outwards := r2.Sub(middle, d.middle(root.Points).Point)
	if len(points) == 2 {
		from, to := d.project(points[0]).Point, d.project(points[1]).Point
		along := r2.Unit(r2.Sub(to, from))
		outwards = r2.Sub(outwards, r2.Scale(r2.Dot(outwards, along), along))
		d.line(colour, size/6, from, to)
		d.arrowhead(from, between(from, to, 0.8), 0.8*size, colour)
	}
	d.text(r2.Add(middle, r2.Scale(0.8*size/max(r2.Norm(outwards), 1e-9), outwards)), name, size, colour)
}
