package dump

import (
	"bytes"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A nesting says where the rows lie in text with brackets and labels.
type nesting struct {
	offset, line int // of the text's start, after any title
	// depth is the number of brackets round each row. With 0, a row ends with its line.
	depth int
	// list is the label of the innermost of those brackets, if it has one.
	list string
	// bare says that the outermost bracket is not written.
	bare bool
	// byColumn says that the brackets hold columns, and not rows.
	byColumn bool
	// names are those of the columns, if the text lists them apart from the rows.
	names []string
}

var (
	opensBracket = text.Pattern(`^\s*(?:[\w.]+\s*=\s*)?[\w.]*[\[({]`)
	labelled     = text.Pattern(`([A-Za-z_][\w]*)["']?\s*[:=]\s*["'(\[]?[-\w]`)
	startsRow    = text.Pattern(`^[\s"',;|(\[]*[-+]?\d`)
	// nameList matches the names of pandas' split JSON, and those of a NumPy record.
	nameList   = text.Pattern(`["']columns["']:\s*\[[^\]]*|dtype=(?:\(numpy.record, )?\[[^\]]*`)
	listedName = text.Pattern(`([\[(,])\s*["']([^"']*)["']`)
)

// findNesting reports whether the start of a dump is such text, and not lines of columns.
func findNesting(head []byte) (nesting, bool) {
	start := nesting{line: 1}
	for titles := 0; start.offset < len(head) && titles <= maxPreamble; start.line++ {
		length, line, _ := text.ScanLines(head[start.offset:], true)
		content := bytes.TrimSpace(line)
		if len(content) > 0 && content[0] != '#' {
			if opensBracket().Match(line) {
				start.findRows(head[start.offset:])
			}
			if start.depth > 0 || start.byColumn || content[0] == '{' || namesColumns(line) {
				return start, true
			}
			if startsRow().Match(line) {
				break
			}
			titles++
		}
		start.offset += length
	}
	return nesting{}, false
}

// findRows looks at text that starts with a bracket.
func (n *nesting) findRows(head []byte) {
	switch {
	case isByColumn(head):
		n.byColumn = true
	case isBareList(head):
		n.depth, n.bare = 1, true
	default:
		n.depth, n.list = findListOfRows(head)
	}
	if n.depth > 0 {
		n.names = listedNames(head)
	}
}

// namesColumns reports whether a line has a label for a coordinate or a level, and for something else.
func namesColumns(line []byte) bool {
	labels := labelled().FindAllSubmatch(line, -1)
	return len(labels) >= 2 && slices.ContainsFunc(labels, func(l [][]byte) bool {
		kind := roleOf(string(l[1])).kind
		return kind == axisRole || kind == levelRole || roleOf(string(l[1])+"[0]").kind == axisRole
	})
}

// findListOfRows returns the depth and label of the first list of rows, or 0: the outermost
// bracket with two unlabelled brackets in it, or with nothing but one.
func findListOfRows(head []byte) (depth int, list string) {
	w := walkHead(head)
	for kind, err := w.next(endOfLine); err == nil && kind > endOfLine; kind, err = w.next(kind) {
		for i, b := range w.open {
			isDone := kind == closing && i == len(w.open)-1
			if (b.groups >= 2 || isDone && b.groups == 1 && b.items == 1) && (depth == 0 || i < depth) {
				depth, list = i+1, b.label
			}
		}
		if depth == 1 {
			break
		}
	}
	return depth, list
}

// isBareList reports whether the first line is rows in brackets, with none round them all,
// as in "(0,0,0),(1,0,1),(2,1,1)". Two brackets may also be the parts of one row.
func isBareList(head []byte) bool {
	w := walkHead(head)
	rows, width := 0, 0
	kind, err := w.next(endOfLine)
	for ; err == nil && kind > endOfLine; kind, err = w.next(kind) {
		switch {
		case len(w.open) == 0, len(w.open) == 1 && w.open[0].label != "":
			return false
		case kind == closing && len(w.open) == 1:
			if w.open[0].items < 2 || rows > 0 && w.open[0].items != width {
				return false
			}
			rows, width = rows+1, w.open[0].items
		}
	}
	for err == nil && kind == endOfLine {
		kind, err = w.next(kind)
	}
	return rows > 2 || rows == 2 && err == nil && kind == endOfText
}

// isByColumn reports whether some text is an object with a bracket for each column.
func isByColumn(head []byte) bool {
	w := walkHead(head)
	namesColumn := false
	kind, err := w.next(endOfLine)
	for ; err == nil && kind > endOfLine; kind, err = w.next(kind) {
		switch {
		case kind == value && len(w.open) < 2 && !w.isArrayType():
			return false
		case kind == opening && len(w.open) == 2:
			name := w.open[1].label
			if name == "" || name == "data" { // pandas puts "index" and "data" round a list of rows
				return false
			}
			role := roleOf(name).kind
			namesColumn = namesColumn || role == indexRole || role == levelRole || role == axisRole
		}
	}
	// One long column may fill the head, whatever its name.
	isLongColumn := len(w.open) == 2 && w.open[1].items > 4*mostAxes && w.open[1].groups == 0
	return namesColumn || isLongColumn
}

// listedNames returns the names that stand apart from a list of rows, or nil.
func listedNames(head []byte) (names []string) {
	list := nameList().Find(head)
	for _, name := range listedName().FindAllSubmatch(list, -1) {
		if !bytes.HasPrefix(list, []byte("dtype")) || name[1][0] == '(' { // its type follows each name
			names = append(names, string(name[2]))
		}
	}
	return names
}
