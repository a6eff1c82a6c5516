package picture

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/sfccheck/sfccheck/internal/text"
)

// face returns the font of all text, which package plot has put in the cache.
func face(size float64) *font.Face {
	return new(font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, font.Length(size)))
}

// shown returns a user's text on one line, and short enough to draw.
func shown(s string, most int) string { return text.Safe(text.Clip(s, most)) }

func glyph(r rune) sfnt.GlyphIndex {
	index, _ := face(1).Face.GlyphIndex(nil, r) // 0 stands for none
	return index
}

// drawable spells out what the font lacks, so that two names never look the same.
func drawable(s string) string {
	var spelt strings.Builder
	for _, r := range s {
		if r <= unicode.MaxASCII || glyph(r) != 0 {
			spelt.WriteRune(r)
		} else {
			fmt.Fprintf(&spelt, "<%04X>", r)
		}
	}
	return spelt.String()
}

func textWidth(s string, size float64) float64 { return float64(face(size).Width(drawable(s))) }

func (l *label) baseline() float64 { return l.centre.Y - 0.35*l.size }

func (l *label) paint(c vg.Canvas, format Format) {
	if format != SVG {
		l.paintFromStart(c, format)
		return
	}
	// The viewer centres it, since it may choose another font.
	c.SetColor(l.colour)
	c.FillString(*face(l.size), onCanvas(Point{X: l.centre.X, Y: l.baseline()}), l.text)
}

func (l *label) paintFromStart(c vg.Canvas, format Format) {
	words := drawable(l.text)
	start := Point{X: l.centre.X - textWidth(l.text, l.size)/2, Y: l.baseline()}
	c.SetColor(l.colour)
	if format == PDF && strings.ContainsFunc(words, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.Fill(outline(words, start, l.size)) // the PDF back end would garble it
		return
	}
	c.FillString(*face(l.size), onCanvas(start), words)
}

// outline returns the shapes of some letters.
func outline(words string, start Point, size float64) (path vg.Path) {
	const em = 1024
	for _, r := range words {
		at := func(p fixed.Point26_6) vg.Point {
			return onCanvas(Point{X: start.X + float64(p.X)/64*size/em, Y: start.Y - float64(p.Y)/64*size/em})
		}
		segments, _ := face(size).Face.LoadGlyph(nil, glyph(r), fixed.I(em), nil) // the font has it, or it is left blank
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(at(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(at(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				from := path[len(path)-1].Pos
				control := at(s.Args[0]).Scale(2)
				to := at(s.Args[1])
				path.CubeTo(from.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(at(s.Args[0]), at(s.Args[1]), at(s.Args[2]))
			}
		}
		start.X += textWidth(string(r), size)
	}
	return path
}
