package dump

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A columnReader gathers an object with a bracket for each column, as in {"x": [1, 3], "y": [2, 4]}.
// An entry may have the row's label before it, as in {"0": 1}, and may be a list.
type columnReader struct {
	columns []column
	// first is the first of the columns that the open bracket fills: one for each item of a list.
	first int
	// labels are those of the rows in the first column, and labelled counts those in the open one.
	labels   column
	labelled int
	fields   int
	bytes    int64
}

// readByColumn returns, with an error, the line at fault or 0.
func (r *reader) readByColumn(in *bufio.Reader, start nesting) (line int, err error) {
	w := &walker{tokenizer: tokenizer{r: in, line: start.line}}
	c := new(columnReader)
	for kind := endOfLine; kind != endOfText; {
		kind, err = w.next(kind)
		if err == nil {
			err = c.take(w, kind)
		}
		if err != nil {
			return w.line, err
		}
	}
	r.table.Form, r.table.byRow, r.table.named = "a list for each column", true, true
	if c.labels.ends != nil {
		c.columns = slices.Insert(c.columns, 0, c.labels)
		r.table.rowLabels = true
	}
	return 0, r.addColumns(c.columns)
}

func (c *columnReader) take(w *walker, kind tokenKind) error {
	depth := len(w.open)
	switch {
	case kind == opening && depth == 1 && c.columns != nil:
		return errors.New("a table by column must be one object, and here is a second")
	case kind == opening && depth == 2:
		c.first, c.labelled = len(c.columns), 0
		return nil
	case kind != value || w.isArrayType():
		return nil
	case w.isEllipsis():
		return errItemsLeftOut
	case depth == 2 && w.isKey:
		return c.takeLabel(w.word)
	case depth == 2 && len(w.label) > 0:
		if err := c.takeLabel(w.label); err != nil {
			return err
		}
		fallthrough
	case depth == 2:
		return c.takeField(0, w.open[1].label, w.word)
	case depth == 3:
		item := w.open[2].items - 1
		return c.takeField(item, fmt.Sprintf("%s[%d]", w.open[1].label, item), w.word)
	}
	return fmt.Errorf("%s is no entry of a column", text.Quote(string(w.word)))
}

func (c *columnReader) takeLabel(label []byte) error {
	row := c.labelled
	c.labelled++
	if c.first == 0 {
		return c.append(&c.labels, label)
	}
	if row >= len(c.labels.ends) || !bytes.Equal(label, c.labels.field(row)) {
		return fmt.Errorf("the row label %s is not where the first column has it", text.Quote(string(label)))
	}
	return nil
}

func (c *columnReader) takeField(item int, name string, field []byte) error {
	at := c.first + item
	if at == len(c.columns) && at < maxColumns {
		c.columns = append(c.columns, column{name: name})
	}
	if at >= len(c.columns) || c.columns[at].name != name {
		return fmt.Errorf("this entry of %s is not like the first, or is past the limit of %s", text.Quote(name), text.Count(maxColumns, "column"))
	}
	return c.append(&c.columns[at], field)
}

func (c *columnReader) append(to *column, field []byte) error {
	to.add(field)
	c.fields++
	c.bytes += int64(len(field))
	return checkSize(int64(c.fields), c.bytes)
}

// addColumns adds whole columns to an empty table, a row at a time.
func (r *reader) addColumns(columns []column) error {
	rows := 0
	for i, c := range columns {
		if i > 0 && len(c.ends) != rows {
			return fmt.Errorf("the column %s has %s, but those before it have %d", text.Quote(c.name), text.Count(len(c.ends), "row"), rows)
		}
		rows = len(c.ends)
		if err := r.table.addColumn(c.name); err != nil {
			return err
		}
	}
	fields := make([][]byte, len(columns))
	for row := range rows {
		for i := range columns {
			fields[i] = columns[i].field(row)
		}
		if err := r.addRow(row+1, fields); err != nil {
			return err
		}
	}
	return nil
}
