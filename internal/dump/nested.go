package dump

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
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
}

var (
	opensBracket = text.Pattern(`^\s*(?:[\w.]+\s*=\s*)?[\w.]*[\[({]`)
	labelled     = text.Pattern(`([A-Za-z_][\w]*)["']?\s*[:=]\s*["'(\[]?[-\w]`)
	startsRow    = text.Pattern(`^[\s"',;|(\[]*[-+]?\d`)
	// conversion matches calls whose brackets do not group anything.
	conversion = text.Pattern(`^(np\.\w+|array|tensor|list|u?int\d*|BigInt)$`)
)

// findNesting reports whether the start of a dump is such text, and not lines of columns.
func findNesting(head []byte) (nesting, bool) {
	start := nesting{line: 1}
	for titles := 0; start.offset < len(head) && titles <= maxPreamble; start.line++ {
		length, line, _ := text.ScanLines(head[start.offset:], true)
		content := bytes.TrimSpace(line)
		if len(content) > 0 && content[0] != '#' {
			if opensBracket().Match(line) {
				start.depth, start.list = findListOfRows(head[start.offset:])
			}
			if start.depth > 0 || content[0] == '{' || namesColumns(line) {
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

// namesColumns reports whether a line has a label for a coordinate or a level, and for something else.
func namesColumns(line []byte) bool {
	labels := labelled().FindAllSubmatch(line, -1)
	return len(labels) >= 2 && slices.ContainsFunc(labels, func(l [][]byte) bool {
		kind := roleOf(string(l[1])).kind
		return kind == axisRole || kind == levelRole || roleOf(string(l[1])+"[0]").kind == axisRole
	})
}

// A bracket is one that is open.
type bracket struct {
	label string
	// items counts what it holds so far, and groups those that are brackets without labels.
	items, groups int
}

// A walker follows the brackets and labels of some text.
type walker struct {
	tokenizer
	open []bracket
	// conversions holds, for each open call that groups nothing, the brackets round it.
	conversions []int
	// label is that of the value or bracket just returned.
	label, pending []byte
}

// next returns the next token that is no label or call. After closing, the bracket is still
// in open, until the following call.
func (w *walker) next(last tokenKind) (tokenKind, error) {
	if last == closing {
		w.open = w.open[:len(w.open)-1]
	}
	w.pending = w.pending[:0]
	for {
		kind, err := w.tokenizer.next()
		switch {
		case err != nil:
			return endOfText, err
		case kind == label:
			w.pending = append(w.pending[:0], w.word...)
		case kind == endOfLine && len(w.open) > 0:
		case len(w.open)+len(w.conversions) > 32:
			return endOfText, errors.New("brackets are nested deeper than the limit of 32")
		case kind == call && conversion().Match(w.word):
			w.conversions = append(w.conversions, len(w.open))
		case kind == closing && len(w.conversions) > 0 && w.conversions[len(w.conversions)-1] == len(w.open):
			w.conversions = w.conversions[:len(w.conversions)-1]
		case kind == closing && len(w.open) == 0:
			return endOfText, errors.New("this bracket closes nothing")
		case kind == endOfText && len(w.open) > 0:
			return endOfText, errors.New("the file ends within brackets, so it may have been cut short")
		case kind == call || kind == opening:
			w.count(true)
			w.open = append(w.open, bracket{label: string(w.label)})
			return opening, nil
		default:
			if kind == value {
				w.count(false)
			}
			return kind, nil
		}
	}
}

func (w *walker) count(isBracket bool) {
	w.label = append(w.label[:0], w.pending...)
	if len(w.open) == 0 {
		return
	}
	inner := &w.open[len(w.open)-1]
	inner.items++
	if isBracket && len(w.label) == 0 {
		inner.groups++
	}
}

// findListOfRows returns the depth and label of the first list of rows, or 0: the outermost
// bracket with two unlabelled brackets in it, or with nothing but one.
func findListOfRows(head []byte) (depth int, list string) {
	w := &walker{tokenizer: tokenizer{r: bufio.NewReader(bytes.NewReader(head))}}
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

// A rowBuilder gathers the fields of a row, and files them in the columns of their names.
type rowBuilder struct {
	table *Table
	line  int
	// text holds the name and then the value of each field, and ends where each of those does.
	text   []byte
	ends   []int
	fields [][]byte
}

func (t *Table) readNested(r *bufio.Reader, start nesting) (line int, err error) {
	t.Form = "a row on each line, with names or brackets"
	if start.depth > 0 {
		t.Form = "a list of rows in brackets"
	}
	w := &walker{tokenizer: tokenizer{r: r, line: start.line}}
	row := &rowBuilder{table: t}
	for kind := endOfLine; kind != endOfText; {
		kind, err = w.next(kind)
		depth := len(w.open)
		inList := start.depth == 0 || depth >= start.depth && w.open[start.depth-1].label == start.list
		switch {
		case err != nil:
			return w.line, err
		case kind == value && (string(w.word) == "..." || string(w.word) == "…"):
			return w.line, errors.New("the printer has left out rows here; print each row by itself, or use JSON")
		case kind == value && inList:
			row.add(w, start.depth)
		case kind <= endOfLine, kind == closing && inList && start.depth > 0 && depth <= start.depth+1:
			if err := row.finish(); err != nil {
				return row.line, err
			}
		}
	}
	return 0, nil
}

// add names a value by its label, or else by its place in a bracket within the row.
func (b *rowBuilder) add(w *walker, rowDepth int) {
	if len(b.ends) == 0 {
		b.line = w.line
	}
	if len(b.ends) > 2*maxColumns {
		return // finish refuses the row
	}
	b.text = append(b.text, w.label...)
	if depth := len(w.open); len(w.label) == 0 && depth > 0 && (rowDepth == 0 || depth > rowDepth+1) {
		inner := w.open[depth-1]
		b.text = fmt.Appendf(b.text, "%s[%d]", inner.label, inner.items-1)
	}
	b.ends = append(b.ends, len(b.text))
	b.text = append(b.text, w.word...)
	b.ends = append(b.ends, len(b.text))
}

func (b *rowBuilder) finish() error {
	t, count := b.table, len(b.ends)/2
	if count == 0 {
		return nil
	}
	b.fields = append(b.fields[:0], make([][]byte, len(t.columns))...)
	for i, start := 0, 0; i < count; i, start = i+1, b.ends[2*i+1] {
		name := b.text[start:b.ends[2*i]]
		at := i
		if len(name) > 0 && (i >= len(t.columns) || t.columns[i].name != string(name)) {
			at = slices.IndexFunc(t.columns, func(c column) bool { return c.name == string(name) })
		}
		isNew := at < 0 || at >= len(t.columns)
		switch {
		case isNew && (t.Len() == 0 || t.named && len(name) > 0):
			at = len(t.columns)
			b.fields = append(b.fields, nil)
			t.named = t.named || len(name) > 0
			if err := t.addColumn(string(name)); err != nil {
				return err
			}
		case isNew || t.columns[at].name != string(name) || b.fields[at] != nil:
			return errors.New("this row is not like the first, or has a name twice")
		}
		b.fields[at] = b.text[b.ends[2*i]:b.ends[2*i+1]]
	}
	if !t.named && count != len(t.columns) {
		return fmt.Errorf("this row has %s, but the table has %d", text.Count(count, "column"), len(t.columns))
	}
	err := t.addRow(b.line, b.fields)
	b.text, b.ends = b.text[:0], b.ends[:0]
	return err
}
