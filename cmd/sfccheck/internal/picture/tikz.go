package picture

import (
	"bufio"
	"fmt"
	"image/color"
	"io"
	"strings"
	"unicode"
)

// writeTikZ is our own, since the back end of vg writes text as TeX code and leaves
// polygons open.
func (f *Figure) writeTikZ(w io.Writer, document bool) error {
	out := bufio.NewWriter(w)
	if document {
		fmt.Fprint(out, "\\documentclass[tikz]{standalone}\n\\begin{document}\n")
	} else {
		fmt.Fprint(out, "% Drawn by sfccheck. It needs \\usepackage{tikz}.\n")
	}
	fmt.Fprintf(out, "\\begin{tikzpicture}[x=1bp, y=1bp]\n\\useasboundingbox (0,0) rectangle %s;\n", tikzPoint(Point{X: f.Width, Y: f.Height}))
	for _, m := range f.marks {
		fmt.Fprintln(out, m.tikz())
	}
	fmt.Fprint(out, "\\end{tikzpicture}\n")
	if document {
		fmt.Fprint(out, "\\end{document}\n")
	}
	return out.Flush()
}

func tikzPoint(p Point) string { return fmt.Sprintf("(%.2f,%.2f)", p.X, p.Y) }

func tikzColour(c color.NRGBA) string {
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", c.R, c.G, c.B)
}

func (s *shape) tikz() string {
	var options, points []string
	if s.fill != none {
		options = append(options, "fill="+tikzColour(s.fill))
	}
	if s.fill != none && s.fill.A < 255 {
		options = append(options, fmt.Sprintf("fill opacity=%.2f", float64(s.fill.A)/255))
	}
	if s.stroke != none {
		options = append(options, fmt.Sprintf("draw=%s, line width=%.2fbp", tikzColour(s.stroke), s.width))
	}
	for _, p := range s.points {
		points = append(points, tikzPoint(p))
	}
	if s.closed {
		points = append(points, "cycle")
	}
	return `\path[` + strings.Join(options, ", ") + "] " + strings.Join(points, " -- ") + ";"
}

func (d *disc) tikz() string {
	return fmt.Sprintf(`\path[fill=%s] %s circle[radius=%.2f];`, tikzColour(d.fill), tikzPoint(d.centre), d.radius)
}

func (l *label) tikz() string {
	return fmt.Sprintf(`\node[text=%s, font=\sffamily\fontsize{%.1f}{%.1f}\selectfont] at %s {%s};`,
		tikzColour(l.colour), l.size, l.size, tikzPoint(l.centre), texText(l.text))
}

var greek = func() map[rune]string {
	commands := strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
		"Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega")
	byLetter := map[rune]string{}
	for i, letter := range []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ") {
		byLetter[letter] = commands[i]
	}
	return byLetter
}()

// texText keeps text from being code. What plain pdfLaTeX may lack is spelt out.
func texText(s string) string {
	var safe strings.Builder
	for _, r := range s {
		switch {
		case r == '…':
			safe.WriteString(`\dots{}`)
		case greek[r] != "":
			safe.WriteString(`$\` + greek[r] + `$`)
		case r > unicode.MaxASCII && (r < 'À' || r > 'ÿ' || strings.ContainsRune("Ð×Þð÷þ", r)):
			fmt.Fprintf(&safe, `{\ttfamily<%04X>}`, r)
		case unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,:;()+-=/", r):
			safe.WriteRune(r)
		default: // the typewriter font has all of ASCII in its place
			fmt.Fprintf(&safe, `{\ttfamily\char%d}`, r)
		}
	}
	return safe.String()
}
