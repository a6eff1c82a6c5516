package picture

import (
	"bytes"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Format is a kind of picture file, named by its ending.
type Format string

// The formats. TikZ is a picture to include in a document, and TeX a whole document.
const (
	SVG  Format = "svg"
	PNG  Format = "png"
	PDF  Format = "pdf"
	TikZ Format = "tikz"
	TeX  Format = "tex"
)

// Write writes the figure in a format.
func (f *Figure) Write(w io.Writer, format Format) error {
	if format == TikZ || format == TeX {
		return f.writeTikZ(w, format == TeX)
	}
	return writeCanvas(w, format, f.Width, f.Height, "middle", func(c vg.Canvas) {
		for _, m := range f.marks {
			m.paint(c, format)
		}
	})
}

// writeCanvas writes what paint draws. In SVG, text has the given anchor.
func writeCanvas(w io.Writer, format Format, width, height float64, anchor string, paint func(vg.Canvas)) error {
	const dotsPerInch = 300
	const roundingError = 1e-6 // which must not add a point to the size
	x, y := vg.Length(math.Ceil(width-roundingError)), vg.Length(math.Ceil(height-roundingError))
	var canvas vg.CanvasWriterTo
	switch format {
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(x, y), vgimg.UseDPI(dotsPerInch))}
	case PDF:
		canvas = vgpdf.New(x, y)
	default:
		canvas = vgsvg.New(x, y)
	}
	canvas.SetColor(white)
	canvas.Fill(vg.Rectangle{Max: vg.Point{X: x, Y: y}}.Path())
	paint(canvas)

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	content := file.Bytes()
	if format == SVG { // these fonts have the same widths, and every viewer has one
		content = bytes.ReplaceAll(content, []byte(`"font-family:Liberation Sans;`),
			[]byte(`"text-anchor:`+anchor+`;font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
	}
	_, err := w.Write(content)
	return err
}

func onCanvas(p Point) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func (s *shape) paint(c vg.Canvas, _ Format) {
	var path vg.Path
	path.Move(onCanvas(s.points[0]))
	for _, p := range s.points[1:] {
		path.Line(onCanvas(p))
	}
	if s.closed {
		path.Close()
	}
	if s.fill != none {
		c.SetColor(s.fill)
		c.Fill(path)
	}
	if s.stroke != none {
		c.SetColor(s.stroke)
		c.SetLineWidth(vg.Length(s.width))
		c.Stroke(path)
	}
}

// paint draws four cubic curves, since the formats do not agree on arcs.
func (d *disc) paint(c vg.Canvas, _ Format) {
	const handle = 0.5523 // of a quarter circle
	at := func(x, y float64) vg.Point {
		return onCanvas(Point{X: d.centre.X + x*d.radius, Y: d.centre.Y + y*d.radius})
	}
	var path vg.Path
	path.Move(at(1, 0))
	for _, from := range []Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}} {
		to := Point{X: -from.Y, Y: from.X}
		path.CubeTo(at(from.X+handle*to.X, from.Y+handle*to.Y), at(to.X+handle*from.X, to.Y+handle*from.Y), at(to.X, to.Y))
	}
	c.SetColor(d.fill)
	c.Fill(path)
}
