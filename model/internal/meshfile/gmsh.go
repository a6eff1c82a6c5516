package meshfile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// An elementType is a shape, with the number of nodes that its order gives it.
type elementType struct {
	Shape
	nodes int
}

// gmshTypes holds the elements of up to the fifth order, by their numbers in Gmsh's manual.
var gmshTypes = map[int]elementType{
	15: {point, 1},
	1:  {Line, 2}, 8: {Line, 3}, 26: {Line, 4}, 27: {Line, 5}, 28: {Line, 6},
	2: {Triangle, 3}, 9: {Triangle, 6}, 20: {Triangle, 9}, 21: {Triangle, 10},
	22: {Triangle, 12}, 23: {Triangle, 15}, 24: {Triangle, 15}, 25: {Triangle, 21},
	3: {Quadrilateral, 4}, 16: {Quadrilateral, 8}, 10: {Quadrilateral, 9}, 39: {Quadrilateral, 12}, 36: {Quadrilateral, 16},
	40: {Quadrilateral, 16}, 37: {Quadrilateral, 25}, 41: {Quadrilateral, 20}, 38: {Quadrilateral, 36},
	4: {Tetrahedron, 4}, 11: {Tetrahedron, 10}, 29: {Tetrahedron, 20}, 30: {Tetrahedron, 35}, 31: {Tetrahedron, 56},
	5: {Hexahedron, 8}, 17: {Hexahedron, 20}, 12: {Hexahedron, 27}, 92: {Hexahedron, 64}, 93: {Hexahedron, 125}, 94: {Hexahedron, 216},
	6: {prism, 6}, 18: {prism, 15}, 13: {prism, 18},
	7: {pyramid, 5}, 19: {pyramid, 13}, 14: {pyramid, 14},
}

// A gmshReader reads the sections of a file in format 2.2 or 4.1.
type gmshReader struct {
	fieldReader
	isLegacy bool // format 2.2
	nodes    []int
	// groups holds the physical group of each element so far, in format 2.2.
	groups map[[8]int]int
}

func (r *reader) readGmsh(line []byte) {
	g := &gmshReader{fieldReader: fieldReader{reader: r}, groups: map[[8]int]int{}}
	hasFormat := false
	for ok := true; ok; line, ok = r.nextLine() {
		section, isSection := strings.CutPrefix(string(line), "$")
		switch {
		case !isSection:
			r.fail("", "expected a section such as $Nodes, found %s", quote(line))
		case section == "MeshFormat":
			g.readFormat()
			hasFormat = true
		case section != "Nodes" && section != "Elements":
			g.skipSection(section)
			continue
		case !hasFormat:
			r.fail("", "$MeshFormat must come before $%s", section)
		case section == "Nodes":
			g.readNodes()
		default:
			g.readElements()
		}
		if end, _ := r.nextLine(); string(end) != "$End"+section {
			r.fail("the file is cut short, or a count above is wrong", "expected $End%s", text.Safe(text.Clip(section, 40)))
		}
	}
}

func quote(field []byte) string { return text.Quote(text.Clip(string(field), 40)) }

func (g *gmshReader) skipSection(section string) {
	if section == "Periodic" {
		g.mesh.periodicLine = g.line
	}
	end := []byte("$End" + section)
	for g.err == nil {
		line, err := g.in.ReadSlice('\n') // a binary section may have lines of any length
		g.line++
		switch {
		case bytes.HasSuffix(bytes.TrimSpace(line), end):
			return
		case errors.Is(err, io.EOF):
			g.fail("", "the file ends before %s", quote(end))
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			g.err = err
		default:
			g.err = context.Cause(g.ctx)
		}
	}
}

func (g *gmshReader) readFormat() {
	line, _ := g.nextLine()
	fields := strings.Fields(string(line))
	if len(fields) != 3 || fields[0] != "4.1" && !slices.Contains([]string{"2", "2.0", "2.1", "2.2"}, fields[0]) {
		g.fail("save it with gmsh -format msh41", "the format %s is neither 2.2 nor 4.1", quote(line))
		return
	}
	g.isLegacy = fields[0] != "4.1"
	if fields[1] == "0" {
		return
	}
	g.order, g.sizeBytes = binary.LittleEndian, 8
	if g.isLegacy || fields[2] == "4" {
		g.sizeBytes = 4
	}
	if g.integer() != 1 {
		g.order = binary.BigEndian
	}
}

// legacyCount reads the count that opens a section of format 2.2. It is text in a binary file too.
func (g *gmshReader) legacyCount() int {
	asText := fieldReader{reader: g.reader}
	defer asText.endRecord()
	return asText.size()
}

// blockCount reads the head of a section of format 4.1.
func (g *gmshReader) blockCount() int {
	blocks := g.size()
	for range 3 { // the number of entries, and their least and largest tag
		g.size()
	}
	g.endRecord()
	return blocks
}

// blockHead returns the dimension of a block's entity, the number that says what it holds, and how many.
func (g *gmshReader) blockHead() (dimension, kind, count int) {
	dimension = g.integer()
	g.integer() // the entity
	kind = g.integer()
	count = g.size()
	g.endRecord()
	return dimension, kind, count
}

// times yields so often, or until there is an error.
func (g *gmshReader) times(count int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < count && g.err == nil; i++ {
			if i%1024 == 0 {
				g.err = context.Cause(g.ctx)
			}
			if !yield(i) {
				return
			}
		}
	}
}

func (g *gmshReader) readNodes() {
	readNode := func(number, parameters int) {
		g.addNode(number, [3]float64{g.real(), g.real(), g.real()})
		for range g.times(parameters) {
			g.real()
		}
		g.endRecord()
	}
	if g.isLegacy {
		for range g.times(g.legacyCount()) {
			readNode(g.size(), 0)
		}
		return
	}
	for range g.times(g.blockCount()) {
		dimension, parametric, count := g.blockHead()
		if count > maxNodes {
			g.fail("", "the file has more than the limit of %s", text.Count(maxNodes, "node"))
		}
		var numbers []int
		for range g.times(count) {
			numbers = append(numbers, g.size())
		}
		g.endRecord()
		for i := range g.times(count) {
			readNode(numbers[i], dimension*parametric)
		}
	}
}

func (g *gmshReader) readElements() {
	switch {
	case !g.isLegacy:
		for range g.times(g.blockCount()) {
			_, kind, count := g.blockHead()
			for range g.times(count) {
				g.size() // the element's number
				g.readElement(kind, 0)
			}
		}
	case g.order == nil:
		for range g.times(g.legacyCount()) {
			g.size()
			kind := g.integer()
			g.readElement(kind, g.integer())
		}
	default: // elements of one type follow a common head
		for left := g.legacyCount(); left > 0 && g.err == nil; {
			kind, count, tags := g.integer(), g.size(), g.integer()
			left -= count
			for range g.times(count) {
				g.size()
				g.readElement(kind, tags)
			}
		}
	}
}

// readElement reads an element's tags and nodes.
func (g *gmshReader) readElement(kind, tags int) {
	element, known := gmshTypes[kind]
	if !known {
		g.fail("only the corners count, so mesh with order 1", "elements of type %d are not known", kind)
	}
	group := 0
	for i := range g.times(tags) {
		if tag := g.integer(); i == 0 {
			group = tag
		}
	}
	g.nodes = g.nodes[:0]
	for range element.nodes {
		g.nodes = append(g.nodes, g.size())
	}
	g.endRecord()
	if g.err == nil && g.takes(element.Shape) && !g.isCopy(group) {
		g.addElement(g.nodes, g.line)
	}
}

// isCopy reports whether the last element has come before, in another physical group. Format 2.2
// lists an element once for each.
func (g *gmshReader) isCopy(group int) bool {
	if group == 0 {
		return false
	}
	var corners [8]int
	copy(corners[:], g.nodes[:g.want.Corners])
	first, seen := g.groups[corners]
	if !seen {
		g.groups[corners] = group
	}
	return seen && first != group
}
