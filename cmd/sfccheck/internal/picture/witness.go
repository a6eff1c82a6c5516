package picture

import (
	"context"
	"fmt"
	"image/color"
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A Violation is a witness, with the name of what it refutes and a title.
type Violation struct {
	Name, Title string
	*checker.Witness
}

// The layout of a witness, in points.
const (
	titleHeight, rowHeight = 30, 14
	gutter                 = 14
	// mostChildren is the most that are drawn within a cell, or around it.
	mostChildren = 64
)

// sides are the colours of the first and second cell of a pair, and inks those of
// their text.
var sides, inks = [2]color.NRGBA{blue, orange}, [2]color.NRGBA{blue, darkOrange}

// DrawViolation draws the cells of a witness so that the fault can be seen.
func DrawViolation(ctx context.Context, r *checker.Report, v Violation) (*Figure, error) {
	draw := drawInPlace
	switch {
	case v.Name == "P1":
		draw = drawShapes
	case len(v.Cells) == 4 && len(v.Joins) == 2:
		draw = drawPairs
	}
	f, err := draw(ctx, r, v)
	if err != nil {
		return nil, err
	}
	f.Height += titleHeight
	f.caption(Point{X: f.Width / 2, Y: f.Height - titleHeight/2}, v.Title, 12, f.Width-2*gutter, ink)
	return f, context.Cause(ctx)
}

// panel returns a drawing of some points in the i-th of a figure's panels, above
// rows of captions, and the middle of the top row.
func panel(ctx context.Context, f *Figure, m *model.Model, shown []model.Point, i, rows int, size Point) (d drawing, captions Point, err error) {
	c, err := newCamera(m, shown, size)
	if err != nil {
		return drawing{}, Point{}, err
	}
	below := float64(rows)*rowHeight + 1.5*gutter
	captions = Point{X: gutter + size.X/2 + float64(i)*(size.X+2*gutter), Y: below - gutter - rowHeight/4}
	c.centreOn(Point{X: captions.X, Y: below + c.size.Y/2})
	f.Width, f.Height = captions.X+size.X/2+gutter, max(f.Height, below+c.size.Y+4)
	return drawing{f, c, ctx}, captions, nil
}

func row(top Point, i int) Point { return Point{X: top.X, Y: top.Y - float64(i)*rowHeight} }

func cellName(m *model.Model, c model.Cell) string {
	return fmt.Sprintf("cell %s of level %d, state %s", text.Clip(m.Position(c).String(), 24), c.Level(), shown(m.States()[c.State].Name, 24))
}

// drawShapes shows two cells of one state, or one beside its state's points.
func drawShapes(ctx context.Context, r *checker.Report, v Violation) (*Figure, error) {
	m, last := r.Model, v.Cells[len(v.Cells)-1]
	shapes := [2][]model.Point{v.Cells[0].Points, last.Points}
	names := [2]string{cellName(m, v.Cells[0]), cellName(m, last)}
	if len(v.Cells) == 1 {
		shapes[0] = m.Points(last.State)
		names[0] = "the points of state " + shown(m.States()[last.State].Name, 24)
	}
	f := new(Figure)
	for i, points := range shapes {
		d, captions, err := panel(ctx, f, m, points, i, 1, Point{X: 190, Y: 160})
		if err != nil {
			return nil, err
		}
		d.cell(points, translucent(sides[i]), inks[i], 1.2)
		for _, p := range points {
			d.add(&disc{d.project(p).Point, 2, inks[i]})
		}
		d.numberPoints(points, 11, ink)
		d.caption(captions, names[i], 10, 190, inks[i])
	}
	return f, nil
}

func parentOf(m *model.Model, c model.Cell) model.Cell {
	parent, _ := m.CellIn(c.Root, c.Path[:max(0, c.Level()-1)]...) // the path is a real cell's
	return parent
}

func childrenOf(m *model.Model, c model.Cell) (children []model.Cell) {
	for j := 0; j < m.Branching() && m.Branching() <= mostChildren; j++ {
		children = append(children, m.Child(c, j))
	}
	return children
}

// frameOfSecond returns the map that puts a witness's second cell into the space of its first: across
// their join if it has one, and else beside the first one's root if it lies in another.
func frameOfSecond(m *model.Model, w *checker.Witness) exact.Affine {
	switch {
	case w.Across != nil:
		form := exact.FormOf(w.Across)
		toForm, _ := form.Frame(w.Cells[1].Points).Inverse() // a frame is invertible
		return form.Frame(w.Across).After(toForm)
	case len(w.Cells) > 1 && w.Cells[0].Root != w.Cells[1].Root:
		return sideBySide(m, 2)[1]
	}
	return exact.Identity(m.Dimension())
}

// drawInPlace shows one or two cells in their parents, among their siblings.
func drawInPlace(ctx context.Context, r *checker.Report, v Violation) (*Figure, error) {
	m, frames := r.Model, [2]exact.Affine{exact.Identity(r.Model.Dimension()), frameOfSecond(r.Model, v.Witness)}
	own := v.Cells[:min(2, len(v.Cells))]
	v.Witness = &checker.Witness{Joins: v.Joins, Points: slices.Clone(v.Points)} // a copy in one space
	var parents, siblings []model.Cell
	for i, c := range own {
		parent := parentOf(m, c)
		if v.Name == "covers" {
			parent = c
		}
		c.Points, parent.Points = frames[i].ApplyAll(c.Points), frames[i].ApplyAll(parent.Points)
		v.Cells, parents = append(v.Cells, c), append(parents, parent)
		if m.Dimension() <= 2 && (c.Level() > 0 || v.Name == "covers") {
			siblings = append(siblings, childrenOf(m, parent)...)
		}
	}
	if len(v.Points) == 2 {
		v.Points[1] = frames[1].Apply(v.Points[1])
	}
	cells := v.Cells
	f, size := new(Figure), Point{X: 330, Y: 240}
	d, captions, err := panel(ctx, f, m, append(pointsOf(slices.Concat(parents, siblings, cells)...), v.Points...), 0, len(cells)+1, size)
	if err != nil {
		return nil, err
	}
	if v.Name == "covers" { // the cell then shows through the gaps
		d.cell(cells[0].Points, translucent(sides[0]), none, 0)
	}
	for _, c := range siblings {
		d.cell(c.Points, paper, gridLine, 0.6)
	}
	for _, c := range parents {
		d.cell(c.Points, none, ink, 1.2)
	}
	for i, c := range cells {
		d.caption(row(captions, i), cellName(m, c), 10, size.X, inks[i])
		if v.Name != "covers" {
			d.cell(c.Points, translucent(sides[i]), inks[i], 1.2)
		}
	}
	d.caption(row(captions, len(cells)), d.pointOut(r, v, parents[0]), 10, size.X, vermilion)
	for i, c := range cells {
		if at := d.middle(c.Points).Point; girth(d.outline(c.Points)) > 24 && v.Name != "covers" && c.Level() == cells[len(cells)-1].Level() && len(m.Position(c).String()) < 5 {
			d.badge(at, m.Position(c).String(), 10, white, inks[i])
		}
	}
	return f, nil
}

// pointOut marks what is wrong with the cells, and returns the words for the marks.
func (d drawing) pointOut(r *checker.Report, v Violation, parent model.Cell) string {
	ring := func(p model.Point) {
		d.add(&disc{d.project(p).Point, 4.2, vermilion})
		d.add(&disc{d.project(p).Point, 2.2, white})
	}
	first := v.Cells[0]
	switch {
	case v.Name == "P2":
		d.cell(first.Points, none, vermilion, 3)
		ring(first.Points[0])
		return "the thick mark is the whole cell"
	case v.Name == "R2":
		if around, err := hull.New(d.ctx, parent.Points); err == nil { // the checker has built the same
			for _, p := range slices.DeleteFunc(slices.Clone(first.Points), around.Contains) {
				ring(p)
			}
		}
		return "the ringed points lie outside the parent, drawn in black"
	case v.Name == "covers":
		for _, p := range v.Points {
			ring(p)
		}
		return "no child holds the ringed point"
	case len(v.Points) == 2:
		d.arrow(d.project(v.Points[0]).Point, d.project(v.Points[1]).Point, 1.6, vermilion)
		ring(v.Points[0])
		return "the curve ends at the ring, and goes on at the arrow's tip"
	case v.Name == "continuous":
		return "the second cell repeats the first within itself, and so on without shrinking"
	case v.Name == "R3" && len(v.Joins) == 0:
		return "where the colours mix, points belong to both"
	case len(v.Joins) == 0:
		return ""
	}
	facets := [2][]model.Point{
		exact.Pick(first.Points, r.Facets[first.State][v.Joins[0].Facet]),
		exact.Pick(v.Cells[1].Points, r.Facets[v.Cells[1].State][v.Joins[0].OtherFacet]),
	}
	if v.Name != "R3" {
		d.cell(facets[0], none, vermilion, 3)
		return "the thick facet is the one that they share"
	}
	for i, facet := range facets {
		d.cell(facet, none, sides[i], 6-3.5*float64(i))
	}
	for i, facet := range facets {
		for _, p := range facet {
			if !slices.ContainsFunc(facets[1-i], func(q model.Point) bool { return exact.Equal(p, q) }) {
				ring(p)
			}
		}
	}
	return "the thick facets touch, but a ringed corner of one is no corner of the other"
}
