package picture

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A Label is something to write in each cell.
type Label string

// The labels.
const (
	Positions Label = "position"
	Digits    Label = "digits" // the position in base b
	States    Label = "state"
	Points    Label = "points" // the index of each point
)

// Options says what a picture of a curve shows.
type Options struct {
	// Level is that of the cells, and Curves are the levels whose curves are drawn.
	Level  int
	Curves []int
	NoGrid bool
	Labels []Label
	// Chosen, if set, is a cell to pick out with its neighbours.
	Chosen *Choice
	// Size is the longer side in points, and MostCells the most on any level drawn.
	Size      float64
	MostCells int
	// Mesh, if set, has the joins to mark.
	Mesh *coarse.Mesh
}

// A Choice is a cell and, by facet, the position of its neighbour or -1.
type Choice struct {
	Position  int
	Neighbors []int
}

// A Curve is the picture of a curve, and where its cells lie on the page.
type Curve struct {
	*Figure
	Outlines [][]Point
}

// DeepestLevel returns the deepest level with at most so many cells.
func DeepestLevel(m *model.Model, cells int) (level int) {
	for cells /= m.Roots(); cells >= m.Branching(); cells /= m.Branching() {
		level++
	}
	return level
}

// Cells returns all cells of a level, or a refusal if they are too many to draw.
func Cells(ctx context.Context, m *model.Model, level, most int) (cells []model.Cell, err error) {
	const mostPoints = 1 << 20
	most = min(most, mostPoints/len(m.Points(m.RootState(0))))
	if m.Roots() > most {
		return nil, fmt.Errorf("the model has more roots than the %s that this picture can hold", text.Count(most, "cell"))
	}
	if deepest := DeepestLevel(m, most); level > deepest {
		return nil, fmt.Errorf("level %d has more than the %s that this picture can hold; the deepest that works is level %d",
			level, text.Count(most, "cell"), deepest)
	}
	for c := range m.Cells(level) {
		cells = append(cells, c)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	return cells, nil
}

// DrawCurve draws a curve over its cells.
func DrawCurve(ctx context.Context, m *model.Model, o Options) (*Curve, error) {
	if _, err := newCamera(m, m.Points(m.RootState(0)), Point{X: 1, Y: 1}); err != nil { // before any real work
		return nil, err
	}
	levels := map[int][]model.Cell{}
	var all []model.Point
	for _, level := range slices.Backward(slices.Compact(slices.Sorted(slices.Values(append([]int{o.Level}, o.Curves...))))) {
		var err error
		levels[level], err = Cells(ctx, m, level, o.MostCells)
		if err != nil {
			return nil, err
		}
	}
	l := newLayout(m)
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(levels))) {
		levels[level] = l.placeAll(levels[level])
		all = append(all, pointsOf(levels[level]...)...)
	}
	d, err := newDrawing(ctx, m, eyeForCurves, l.frameOf(all), o.Size)
	if err != nil {
		return nil, err
	}

	cells, picture := levels[o.Level], &Curve{Figure: d.Figure}
	for _, cell := range cells {
		picture.Outlines = append(picture.Outlines, d.outline(cell.Points))
	}
	if !o.NoGrid {
		d.grid(l, cells)
	}
	d.markRoots(l, o.Mesh)
	if o.Chosen != nil {
		d.shadeChoice(cells, o.Chosen)
	}
	d.curves(levels, o.Curves)
	if o.Chosen != nil && len(o.Labels) == 0 {
		d.labelChoice(cells, o.Chosen)
	}
	return picture, cmp.Or(d.labels(m, cells, o.Labels), context.Cause(ctx))
}

// room returns the width of a typical cell on the page.
func (d drawing) room(cells []model.Cell) float64 {
	var widths []float64
	for i := 0; i < len(cells); i += 1 + len(cells)/64 {
		widths = append(widths, girth(d.outline(cells[i].Points)))
	}
	slices.Sort(widths)
	if typical := stat.Quantile(0.5, stat.Empirical, widths, nil); typical > 1e-6 {
		return typical
	}
	return d.Width / math.Sqrt(float64(len(cells))) // most are flat
}

func (d drawing) grid(l layout, cells []model.Cell) {
	const mostSolids = 8 // more would hide the curve
	fill, width := paper, min(0.6, d.room(cells)/16)
	if d.solid() {
		fill = none
		if len(cells) > mostSolids {
			cells, width = l.roots(), 0.6
		}
	}
	// All faces come first, so that cells which overlap show each other's edges.
	for i := 0; i < len(cells) && fill != none && len(cells) <= 1<<10; i++ {
		d.cell(cells[i].Points, fill, none, 0)
	}
	for _, c := range cells {
		d.cell(c.Points, none, gridLine, width)
	}
}

// curves draws one level coloured along its length, or several in a colour each,
// the coarser ones wider and below.
func (d drawing) curves(levels map[int][]model.Cell, drawn []int) {
	drawn = slices.Compact(slices.Sorted(slices.Values(drawn)))
	for i, level := range drawn {
		width, colour := min(d.Width/90, d.room(levels[level])/6), along
		if d.solid() {
			width = min(width, d.room(levels[level])/12)
		}
		if len(drawn) > 1 {
			share := float64(i) / float64(len(drawn)-1)
			width = min(width, d.Width/70*math.Pow(0.55, float64(i)))
			colour = func(float64) color.NRGBA { return along(1 - share) }
		}
		d.curveByRoots(levels[level], width, colour)
	}
}

func (d drawing) shadeChoice(cells []model.Cell, chosen *Choice) {
	width := min(1, d.room(cells)/10)
	for _, neighbor := range chosen.Neighbors {
		if neighbor >= 0 {
			d.cell(cells[neighbor].Points, translucent(blue), blue, width)
		}
	}
	d.cell(cells[chosen.Position].Points, mix(orange, white, 0.25), ink, 1.5*width)
}

// leastText is the smallest size that can be read in print.
const leastText = 3.5

func (d drawing) labelChoice(cells []model.Cell, chosen *Choice) {
	size := min(11, 0.8*d.room(cells)/(0.8+textWidth(strconv.Itoa(len(cells)-1), 1)))
	for _, position := range append([]int{chosen.Position}, chosen.Neighbors...) {
		if position >= 0 && size >= leastText {
			d.badge(d.middle(cells[position].Points).Point, strconv.Itoa(position), size, ink, white)
		}
	}
}

func (d drawing) labels(m *model.Model, cells []model.Cell, labels []Label) error {
	if len(labels) == 0 {
		return nil
	}
	words, widest := make([]string, len(cells)), 0.0
	for i, c := range cells {
		words[i] = cellLabel(m, c, labels)
		widest = max(widest, textWidth(words[i], 1))
	}
	room := d.room(cells)
	if d.solid() {
		room /= 2.5
	}
	size, pointSize := min(13, 0.36*room, 0.8*room/(widest+0.7)), min(10, room/5.5)
	if !slices.Contains(labels, Points) {
		pointSize = size
	}
	if least := min(size, pointSize); least < leastText {
		return fmt.Errorf("the labels would be too small to read; use a lower level, fewer labels, or --size %.0f", math.Ceil(1.02*max(d.Width, d.Height)*leastText/least))
	}
	for i, at := range d.route(cells) {
		if words[i] != "" {
			d.badge(at.Point, words[i], size, ink, white)
		}
		if slices.Contains(labels, Points) {
			d.numberPoints(cells[i].Points, pointSize, grey)
		}
	}
	return nil
}

func cellLabel(m *model.Model, c model.Cell, labels []Label) string {
	var parts []string
	for _, l := range labels {
		switch l {
		case Positions:
			parts = append(parts, m.Position(c).String())
		case Digits:
			separator := ", "
			if m.Branching() <= 10 {
				separator = ""
			}
			parts = append(parts, cmp.Or(strings.ReplaceAll(text.Ints(c.Path), ", ", separator), "0"))
		case States:
			parts = append(parts, shown(m.States()[c.State].Name, 24))
		case Points:
		}
	}
	return strings.Join(parts, " ")
}
