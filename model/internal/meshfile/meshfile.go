// Package meshfile reads a coarse mesh from the files of Gmsh and Abaqus.
package meshfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Shape is that of an element, whatever its order. Both formats list the corners first.
type Shape struct {
	Name, Plural       string
	Dimension, Corners int
}

// The shapes.
var (
	point         = Shape{"point", "points", 0, 1}
	Line          = Shape{"line", "lines", 1, 2}
	Triangle      = Shape{"triangle", "triangles", 2, 3}
	Quadrilateral = Shape{"quadrilateral", "quadrilaterals", 2, 4}
	Tetrahedron   = Shape{"tetrahedron", "tetrahedra", 3, 4}
	Hexahedron    = Shape{"hexahedron", "hexahedra", 3, 8}
	prism         = Shape{"prism", "prisms", 3, 6}
	pyramid       = Shape{"pyramid", "pyramids", 3, 5}
)

// A Mesh is the elements of one shape, in the file's order.
type Mesh struct {
	// Corners holds the node at each corner of each element, as the file orders them.
	Corners []int
	// Lines holds each element's line. In a binary file, it is that of its section.
	Lines []int32
	Nodes map[int][3]float64
	shape Shape
	// periodicLine is where the file links nodes periodically, or 0.
	periodicLine int
}

// An Error is what is wrong on a line.
type Error struct {
	Line          int
	Message, Hint string
}

func (e *Error) Error() string { return e.Message }

// The limits on a file.
const (
	maxLineBytes = 1 << 20
	maxNodes     = 1 << 25
)

// A reader keeps its first error, after which it reads nothing more.
type reader struct {
	ctx  context.Context
	in   *bufio.Reader
	line int
	err  error

	want         Shape
	mostElements int
	mesh         Mesh
	// skipped is the shape of the highest dimension among the elements that were left out.
	skipped Shape
}

// Read reads the elements of one shape, and skips those of a lower dimension. Any other is an
// error. The format is known by the content. The error is an [*Error], that of r, or the cause of ctx.
func Read(ctx context.Context, r io.Reader, want Shape, mostElements int) (*Mesh, error) {
	in := &reader{ctx: ctx, in: bufio.NewReaderSize(text.Unicode(r), maxLineBytes), want: want, mostElements: mostElements}
	in.mesh = Mesh{Nodes: map[int][3]float64{}, shape: want}
	line, ok := in.nextLine()
	switch {
	case !ok:
		in.fail("", "the file is empty")
	case bytes.ContainsRune(line, '\r'):
		in.fail("save it with the line ends of Unix or Windows", "the lines end in a carriage return alone")
	case line[0] == '$':
		in.readGmsh(line)
	case line[0] == '*':
		in.readAbaqus(line)
	default:
		in.fail("a file of Gmsh starts with $MeshFormat, and one of Abaqus with a keyword such as *Heading", "this is no coarse mesh from Gmsh (.msh) or Abaqus (.inp)")
	}
	in.checkWhole()
	if in.err != nil {
		return nil, in.err
	}
	return &in.mesh, nil
}

func (r *reader) fail(hint, format string, args ...any) {
	if r.err == nil {
		r.err = &Error{max(r.line, 1), fmt.Sprintf(format, args...), hint}
	}
}

// nextLine returns the next that is not blank, trimmed. It lasts until the next read.
func (r *reader) nextLine() (line []byte, ok bool) {
	for r.err == nil && len(line) == 0 {
		whole, err := r.in.ReadSlice('\n')
		if len(whole) == 0 && errors.Is(err, io.EOF) {
			return nil, false
		}
		r.line++
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			r.fail("", "this line is longer than the limit of %s", text.Count(maxLineBytes, "byte"))
		case err != nil && !errors.Is(err, io.EOF):
			r.err = err
		case r.line%1024 == 0:
			r.err = context.Cause(r.ctx)
		}
		line = bytes.TrimSpace(whole)
	}
	return line, r.err == nil
}

func (r *reader) addNode(number int, at [3]float64) {
	if len(r.mesh.Nodes) == maxNodes {
		r.fail("", "the file has more than the limit of %s", text.Count(maxNodes, "node"))
	}
	r.mesh.Nodes[number] = at
}

// takes reports whether elements of a shape become roots, and refuses those that can be neither
// taken nor skipped.
func (r *reader) takes(shape Shape) bool {
	switch {
	case shape.Dimension < r.want.Dimension && shape.Dimension >= r.skipped.Dimension:
		r.skipped = shape
	case shape.Dimension >= r.want.Dimension && shape != r.want:
		r.fail("all roots have the shape of the model's; choose another model, or mesh with "+r.want.Plural+" alone",
			"this element is a %s, but the model's root is a %s", shape.Name, r.want.Name)
	}
	return shape == r.want
}

func (r *reader) addElement(nodes []int, line int) {
	if len(r.mesh.Lines) == r.mostElements {
		r.fail("", "the file has more than the limit of %s", text.Count(r.mostElements, "element"))
	}
	r.mesh.Corners = append(r.mesh.Corners, nodes[:r.want.Corners]...)
	r.mesh.Lines = append(r.mesh.Lines, int32(line))
}

// checkWhole refuses a mesh without elements, or with a node that it does not list.
func (r *reader) checkWhole() {
	if r.err == nil && r.mesh.Lines == nil {
		r.line = 1
		hint := "with physical groups, Gmsh saves only their elements"
		if r.skipped.Dimension > 0 {
			hint = fmt.Sprintf("it has %s, of dimension %d; %s", r.skipped.Plural, r.skipped.Dimension, hint)
		}
		r.fail(hint, "the file has no %s, which the model's root is", r.want.Name)
	}
	for i := 0; i < len(r.mesh.Corners) && r.err == nil; i++ {
		if _, listed := r.mesh.Nodes[r.mesh.Corners[i]]; !listed {
			r.line = int(r.mesh.Lines[i/r.want.Corners])
			r.fail("", "this element has node %d, which the file does not list", r.mesh.Corners[i])
		}
	}
}
