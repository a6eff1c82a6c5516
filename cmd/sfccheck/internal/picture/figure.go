// Package picture draws curves, witnesses and timings.
//
// Geometry stays exact until it is projected. A [Figure] is then a list of marks on
// a page, which each format writes in its own way.
package picture

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// A Point is a place on the page, in points from its lower left corner.
type Point = r2.Vec

// A Figure is a finished picture.
type Figure struct {
	Width, Height float64
	marks         []mark // from the back to the front
}

type mark interface {
	paint(vg.Canvas, Format)
	tikz() string
	scaled(factor float64) mark
}

// A shape is a polygon or an open line. A transparent colour is left out.
type shape struct {
	points       []Point
	closed       bool
	fill, stroke color.NRGBA
	width        float64
}

// A disc is a filled circle.
type disc struct {
	centre Point
	radius float64
	fill   color.NRGBA
}

// A label is one line of text, centred.
type label struct {
	centre Point
	text   string
	size   float64
	colour color.NRGBA
}

// Resize scales the whole figure, so that its longer side has the given size.
func (f *Figure) Resize(size float64) {
	factor := size / max(f.Width, f.Height)
	f.Width *= factor
	f.Height *= factor
	for i, m := range f.marks {
		f.marks[i] = m.scaled(factor)
	}
}

func (s *shape) scaled(factor float64) mark {
	points := make([]Point, len(s.points))
	for i, p := range s.points {
		points[i] = r2.Scale(factor, p)
	}
	return &shape{points, s.closed, s.fill, s.stroke, factor * s.width}
}

func (d *disc) scaled(factor float64) mark {
	return &disc{r2.Scale(factor, d.centre), factor * d.radius, d.fill}
}

func (l *label) scaled(factor float64) mark {
	return &label{r2.Scale(factor, l.centre), l.text, factor * l.size, l.colour}
}

func (f *Figure) add(m mark) { f.marks = append(f.marks, m) }

func (f *Figure) polygon(corners []Point, fill, stroke color.NRGBA, width float64) {
	f.add(&shape{corners, true, fill, stroke, width})
}

// line draws an open line. A sharp corner gets a round joint, since not every
// format offers one, and a mitre would be a long spike.
func (f *Figure) line(colour color.NRGBA, width float64, points ...Point) {
	from := 0
	for i := 1; i+1 < len(points); i++ {
		if !(r2.Cos(r2.Sub(points[i-1], points[i]), r2.Sub(points[i+1], points[i])) < 0.4) {
			f.add(&shape{points: points[from : i+1], stroke: colour, width: width})
			f.add(&disc{points[i], width / 2, colour})
			from = i
		}
	}
	f.add(&shape{points: points[from:], stroke: colour, width: width})
}

// arrowhead draws a head that points away from one point, with its tip at another.
func (f *Figure) arrowhead(from, tip Point, length float64, colour color.NRGBA) {
	if from == tip {
		return
	}
	back := r2.Scale(length, r2.Unit(r2.Sub(from, tip)))
	f.polygon([]Point{tip, r2.Add(tip, r2.Rotate(back, math.Pi/7, Point{})), r2.Add(tip, r2.Rotate(back, -math.Pi/7, Point{}))}, colour, none, 0)
}

func (f *Figure) arrow(from, tip Point, width float64, colour color.NRGBA) {
	if length := r2.Norm(r2.Sub(tip, from)); length > 5*width {
		f.line(colour, width, from, between(tip, from, 4*width/length))
		f.arrowhead(from, tip, 5*width, colour)
	}
}

func (f *Figure) text(at Point, words string, size float64, colour color.NRGBA) {
	f.add(&label{at, words, size, colour})
}

// caption is text that shrinks until it fits a width.
func (f *Figure) caption(at Point, words string, size, width float64, colour color.NRGBA) {
	f.text(at, words, min(size, width/textWidth(words, 1)), colour)
}

// badge is text on a ground that hides what lies below it.
func (f *Figure) badge(at Point, words string, size float64, colour, ground color.NRGBA) {
	radius := 0.72 * size
	reach := Point{X: max(0, textWidth(words, size)/2-0.35*size)}
	f.add(&disc{r2.Sub(at, reach), radius, ground})
	if reach.X > 0 {
		f.add(&disc{r2.Add(at, reach), radius, ground})
		f.line(ground, 2*radius, r2.Sub(at, reach), r2.Add(at, reach))
	}
	f.text(at, words, size, colour)
}

// between returns the point that lies a share of the way from a to b.
func between(a, b Point, share float64) Point { return r2.Add(a, r2.Scale(share, r2.Sub(b, a))) }
