package meshfile

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"github.com/sfccheck/sfccheck/internal/text"
)

// The names of Abaqus's elements. That of a solid or a surface gives its number of nodes.
var (
	abaqusSolid   = text.Pattern(`^(?:[A-Z]*C3D|COH3D|SC|CSS)(\d+)`)
	abaqusSurface = text.Pattern(`^(?:[A-Z]*C2D|COH2D|CP[SE]G?|[A-Z]*CG?AX|D?S|STRI|(?:SF)?M3D|R3D)(\d)`)
	abaqusLine    = text.Pattern(`^(?:T[23]D|B[23]|R2D|RB[23]D|RAX|DC1D|PIPE|FRAME|ELBOW|SAX|MAX)`)
	abaqusLink    = text.Pattern(`^(?:MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN|GAP|DCOUP)`)

	solidsByNodes   = map[int]Shape{4: Tetrahedron, 10: Tetrahedron, 8: Hexahedron, 20: Hexahedron, 27: Hexahedron, 6: prism, 15: prism, 5: pyramid}
	surfacesByNodes = map[int]Shape{3: Triangle, 6: Triangle, 4: Quadrilateral, 8: Quadrilateral, 9: Quadrilateral}
)

// abaqusType gives no number of nodes where the name does not.
func abaqusType(name string) (element elementType, known bool) {
	byNodes, match := solidsByNodes, abaqusSolid().FindStringSubmatch(name)
	if match == nil {
		byNodes, match = surfacesByNodes, abaqusSurface().FindStringSubmatch(name)
	}
	switch {
	case match != nil:
		element.nodes, _ = strconv.Atoi(match[1]) // too many digits are no known count
		element.Shape, known = byNodes[element.nodes]
		return element, known
	case abaqusLine().MatchString(name):
		return elementType{Shape: Line}, true
	}
	return elementType{Shape: point}, abaqusLink().MatchString(name)
}

// An abaqusReader reads the data lines below *Node and *Element, and passes over all others.
type abaqusReader struct {
	*reader
	readData func(line []byte)
	element  elementType
	// numbers holds the element being read, from its number on, and firstLine where it starts.
	numbers   []int
	firstLine int
	// Each part numbers its nodes anew, and each instance is a copy of one.
	part, partWithElements, instances int
}

func (r *reader) readAbaqus(line []byte) {
	a := &abaqusReader{reader: r}
	for ok := true; ok; line, ok = r.nextLine() {
		switch {
		case bytes.HasPrefix(line, []byte("**")):
		case line[0] == '*':
			a.endElement()
			a.readKeyword(a.wholeKeyword(line))
		case a.readData != nil:
			a.readData(line)
		}
	}
	a.endElement()
}

// wholeKeyword returns a keyword line in capitals and without spaces. One that ends in a comma
// goes on in the next, if that starts with a parameter.
func (a *abaqusReader) wholeKeyword(line []byte) (keyword string) {
	for {
		keyword += strings.ToUpper(strings.Join(strings.Fields(string(line)), ""))
		ahead, _ := a.in.Peek(80)
		ahead = bytes.TrimSpace(ahead)
		if !strings.HasSuffix(keyword, ",") || len(ahead) == 0 || !unicode.IsLetter(rune(ahead[0])) || len(keyword) > maxLineBytes {
			return keyword
		}
		line, _ = a.nextLine()
	}
}

func (a *abaqusReader) readKeyword(line string) {
	keyword, parameters, _ := strings.Cut(line, ",")
	valueOf := func(name string) string {
		_, rest, _ := strings.Cut(","+parameters, ","+name+"=")
		value, _, _ := strings.Cut(rest, ",")
		return value
	}
	a.readData = nil
	switch keyword {
	case "*INCLUDE", "*ELGEN", "*ELCOPY":
		a.fail("list all nodes and elements in this file", "%s is not read, and the mesh may lack elements without it", keyword)
	case "*PART":
		a.part++
	case "*INSTANCE":
		a.instances++
		if a.instances > 1 {
			a.fail("write the mesh as one part", "this is a second instance, and only one can be read")
		}
	case "*NODE":
		a.readData = a.readNode
	case "*ELEMENT":
		var known bool
		a.element, known = abaqusType(valueOf("TYPE"))
		if !known {
			a.fail("known types include CPS3, CPS4, S4R, C3D4 and C3D8", "elements of type %s are not known", quote([]byte(valueOf("TYPE"))))
		}
		a.readData = a.readElement
	}
	if a.readData != nil && valueOf("INPUT") != "" {
		a.fail("list all nodes and elements in this file", "the data of %s lies in another file, which is not read", keyword)
	}
}

func (a *abaqusReader) readNode(line []byte) {
	fields := bytes.Split(line, []byte(","))
	var at [3]float64
	for axis, field := range fields[1:min(len(fields), 4)] {
		if written := bytes.TrimSpace(field); len(written) > 0 {
			at[axis] = a.parseReal(written)
		}
	}
	number := a.parseInteger(bytes.TrimSpace(fields[0]))
	if _, listed := a.mesh.Nodes[number]; !listed { // an assembly may number a point of its own as a part does
		a.addNode(number, at)
	}
}

// readElement reads a line of one. An element with many nodes takes several.
func (a *abaqusReader) readElement(line []byte) {
	if !a.takes(a.element.Shape) {
		return
	}
	if a.mesh.Lines != nil && a.partWithElements != a.part {
		a.fail("write the mesh as one part", "this element is of a second part, whose nodes are numbered anew")
	}
	a.partWithElements = a.part
	if len(a.numbers) == 0 {
		a.firstLine = a.line
	}
	fields, goesOn := bytes.CutSuffix(line, []byte(","))
	for field := range bytes.SplitSeq(fields, []byte(",")) {
		a.numbers = append(a.numbers, a.parseInteger(bytes.TrimSpace(field)))
	}
	const longestLine = 16 // entries, which Abaqus allows
	isFull := len(a.numbers)%longestLine == 0
	if len(a.numbers) > a.element.nodes || !goesOn && !isFull {
		a.endElement()
	}
}

func (a *abaqusReader) endElement() {
	nodes := len(a.numbers) - 1
	switch {
	case nodes < 0:
	case nodes < a.want.Corners || a.element.nodes > 0 && nodes != a.element.nodes:
		a.line = a.firstLine
		a.fail("an element is its own number, and then its nodes", "this element has %s, but its type has %d", text.Count(nodes, "node"), max(a.element.nodes, a.want.Corners))
	default:
		a.addElement(a.numbers[1:], a.firstLine)
	}
	a.numbers = a.numbers[:0]
}
