package dump

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A rowBuilder gathers the fields of a row, and files them in the columns of their names.
type rowBuilder struct {
	*reader
	names []string // by place, for values without labels
	line  int
	// text holds the name and then the value of each field, and ends where each of those does.
	text   []byte
	ends   []int
	fields [][]byte
}

func (r *reader) readNested(in *bufio.Reader, start nesting) (line int, err error) {
	t := r.table
	t.Form = "a row on each line, with names or brackets"
	if start.depth > 0 {
		t.Form, t.inList = "a list of rows in brackets", true
	}
	if start.bare {
		in = bufio.NewReader(io.MultiReader(strings.NewReader("["), in, strings.NewReader("\n]")))
	}
	w := &walker{tokenizer: tokenizer{r: in, line: start.line}}
	row := &rowBuilder{reader: r, names: start.names}
	loneNumbers := 0
	for kind := endOfLine; kind != endOfText; {
		kind, err = w.next(kind)
		depth := len(w.open)
		inList := start.depth == 0 || depth >= start.depth && w.open[start.depth-1].label == start.list
		switch {
		case err != nil:
			return w.line, err
		case kind == value && w.isEllipsis():
			return w.line, errItemsLeftOut
		case kind == value && inList:
			row.add(w, start.depth)
		case kind == value && depth == 0 && len(w.label) == 0 && number.LooksLikeOne(w.word):
			loneNumbers++
			if loneNumbers > 1 { // one may be a count, but more are likely a row
				return w.line, errors.New("these numbers stand outside the list of rows; move them into it, or start the line with #")
			}
		case kind == value:
			loneNumbers = 0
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
	if depth := len(w.open); len(w.label) == 0 && depth > 0 {
		inner := w.open[depth-1]
		switch {
		case rowDepth == 0 || depth > rowDepth+1:
			b.text = fmt.Appendf(b.text, "%s[%d]", inner.label, inner.items-1)
		case depth == rowDepth+1 && inner.items <= len(b.names):
			b.text = append(b.text, b.names[inner.items-1]...)
		}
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
		case isNew && (b.rows == 0 || t.named && len(name) > 0):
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
	err := b.addRow(b.line, b.fields)
	b.text, b.ends = b.text[:0], b.ends[:0]
	return err
}
