// Package dump reads tables of cells, as programs print them and spreadsheets save them.
//
// [Read] goes from bytes to a [Table] of text. [Table.Layouts] says what its columns may
// mean. Which of those readings is right is for the caller to find, from the numbers.
package dump

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sfccheck/sfccheck/internal/text"
)

// The limits on a dump, in every form.
const (
	// MaxFields limits rows × columns.
	MaxFields    = 1 << 27
	maxTextBytes = 1 << 31
	maxColumns   = 1 << 15
	maxLineBytes = 1 << 16 // of a line of columns, or of one word elsewhere
	maxPreamble  = 20      // lines before the first row, comments aside
)

// A Table is the fields of a dump, as they are written.
type Table struct {
	File string
	// Form says in a few words how the file is written.
	Form string

	columns []column
	lines   []int32 // by row
	named   bool    // by a header, by labels or by the user
	// rowLabels says that the first column is what pandas or R put before each row.
	rowLabels bool
	// byRow says that the file has no lines, so that messages count rows.
	byRow     bool
	textBytes int
}

type column struct {
	name string
	text []byte
	ends []uint32 // of each row's field
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.lines) }

// Line returns the line of the file on which a row starts.
func (t *Table) Line(row int) int { return int(t.lines[row]) }

// Place writes "file:line".
func (t *Table) Place(line int) string {
	if t.byRow {
		return fmt.Sprintf("%s: row %d", text.Safe(t.File), line)
	}
	return fmt.Sprintf("%s:%d", text.Safe(t.File), line)
}

func (t *Table) field(row, column int) []byte {
	c := &t.columns[column]
	if row == 0 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[row-1]:c.ends[row]]
}

// addColumn adds a column, which is empty in the rows so far.
func (t *Table) addColumn(name string) error {
	if len(t.columns) == maxColumns {
		return fmt.Errorf("the dump has more than the limit of %s", text.Count(maxColumns, "column"))
	}
	t.columns = append(t.columns, column{name: name, ends: make([]uint32, t.Len())})
	return t.checkSize()
}

// addRow adds a field to each column. Those past the given ones are empty.
func (t *Table) addRow(line int, fields [][]byte) error {
	for i := range t.columns {
		c := &t.columns[i]
		if i < len(fields) {
			c.text = append(c.text, fields[i]...)
			t.textBytes += len(fields[i])
		}
		c.ends = append(c.ends, uint32(len(c.text)))
	}
	t.lines = append(t.lines, int32(min(line, math.MaxInt32)))
	return t.checkSize()
}

func (t *Table) checkSize() error {
	switch {
	case t.Len()*len(t.columns) > MaxFields:
		return fmt.Errorf("the dump has more than the limit of %s", text.Count(MaxFields, "number"))
	case t.textBytes >= maxTextBytes:
		return fmt.Errorf("the dump's fields are longer than the limit of %d GiB in all", maxTextBytes>>30)
	}
	return nil
}

var errNoRows = errors.New("there are no rows of numbers; give each cell a line such as index,x,y")

// Read reads a dump. If names is not nil, it stands for the header. Errors name the line
// and the cause.
func Read(ctx context.Context, r io.Reader, file string, names []string) (*Table, error) {
	t := &Table{File: file}
	raw := bufio.NewReader(cancellable{ctx, r})
	var line int
	var err error
	if magic, _ := raw.Peek(len(npyMagic)); string(magic) == npyMagic { // an error comes again below
		line, err = t.readNPY(raw)
	} else {
		line, err = t.readText(bufio.NewReaderSize(text.Unicode(raw), maxLineBytes), names)
	}
	if err == nil && t.Len() == 0 {
		line, err = 0, errNoRows
	}
	if err == nil && names != nil {
		line, err = t.Line(0), t.rename(names)
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil && line > 0:
		return nil, fmt.Errorf("%s: %w", t.Place(line), err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", text.Safe(file), err)
	}
	return t, nil
}

// readText returns, with an error, the line at fault.
func (t *Table) readText(r *bufio.Reader, names []string) (line int, err error) {
	head, _ := r.Peek(maxLineBytes) // an error comes again on the next read
	start, nested := findNesting(head)
	if !nested {
		return t.readLines(r, names)
	}
	_, _ = r.Discard(start.offset) // these bytes are in the buffer
	return t.readNested(r, start)
}

func (t *Table) rename(names []string) error {
	if len(names) != len(t.columns) {
		return fmt.Errorf("--columns names %s, but the table has %d", text.Count(len(names), "column"), len(t.columns))
	}
	for i, name := range names {
		t.columns[i].name = name
	}
	t.named, t.rowLabels = true, false
	return nil
}

// A cancellable reader ends with its context.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if c.ctx.Err() != nil {
		return 0, context.Cause(c.ctx)
	}
	return c.r.Read(p)
}
