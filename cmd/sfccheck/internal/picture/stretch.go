package picture

import (
	"context"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/digits"
	"github.com/sfccheck/sfccheck/model"
)

// DrawStretch draws the curve from a witness's first cell to its last. It joins the two
// points, or without them shows the bounding box.
func DrawStretch(ctx context.Context, m *model.Model, w *checker.Witness, title string, size float64) (*Figure, error) {
	const margin, drawnSize = 10, 300
	cells, err := stretchCells(m, w.Cells[0].Path, w.Cells[1].Path)
	if err != nil {
		return nil, err
	}
	c, err := newCamera(m, pointsOf(cells...), Point{X: drawnSize - 2*margin, Y: drawnSize - 2*margin})
	if err != nil {
		return nil, err
	}
	d := drawing{&Figure{Width: drawnSize, Height: c.size.Y + 2*margin}, c, ctx}
	c.centreOn(Point{X: d.Width / 2, Y: d.Height / 2})
	for i := 0; i < len(cells) && !d.solid(); i++ {
		d.cell(cells[i].Points, paper, gridLine, 0.3)
	}
	d.curve(d.route(cells), min(d.Width/120, d.room(cells)/5), along)
	if w.Points != nil {
		from, to := d.project(w.Points[0]).Point, d.project(w.Points[1]).Point
		d.line(ink, 1.2, from, to)
		d.add(&disc{from, 3, ink})
		d.add(&disc{to, 3, ink})
	} else if !d.solid() {
		low, high := Point{X: (d.Width - c.size.X) / 2, Y: margin}, Point{X: (d.Width + c.size.X) / 2, Y: d.Height - margin}
		d.polygon([]Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}}, none, ink, 1.2)
	}
	d.Height += titleHeight
	d.caption(Point{X: d.Width / 2, Y: d.Height - titleHeight/2}, title, 11, d.Width, ink)
	d.Resize(size)
	return d.Figure, context.Cause(ctx)
}

// stretchCells returns the cells from one path to another, on the deepest level on which
// they are few enough to tell apart.
func stretchCells(m *model.Model, first, last []int) (cells []model.Cell, err error) {
	const most = 600
	b := m.Branching()
	ends := func(level int) (from, count *big.Int) {
		start, end := make([]int, level), slices.Repeat([]int{b - 1}, level)
		copy(start, first)
		copy(end, last)
		from, count = digits.Number(start, b), digits.Number(end, b)
		return from, count.Sub(count, from).Add(count, big.NewInt(1))
	}
	level := 1
	for _, deeper := ends(level + 1); deeper.Cmp(big.NewInt(most)) <= 0; _, deeper = ends(level + 1) {
		level++
	}
	position, count := ends(level)
	cells = make([]model.Cell, count.Int64())
	for i := 0; i < len(cells) && err == nil; i++ {
		path, _ := digits.Of(position, b, level) // it lies between two positions of the level
		cells[i], err = m.Cell(path...)
		position.Add(position, big.NewInt(1))
	}
	return cells, err
}
