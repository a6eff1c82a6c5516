package dump

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// The limits on a dump, in every form.
const (
	// MaxFields limits rows × columns.
	MaxFields    = 1 << 27
	maxTextBytes = math.MaxInt32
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
	lines   []int // by row
	named   bool  // by a header, by labels or by the user
	// rowLabels says that the first column is what pandas or R put before each row.
	rowLabels bool
	// hasUnknownHeader says that the columns have names, of which none is known.
	hasUnknownHeader bool
	// hasRoots says that the model has several roots.
	hasRoots bool
	// hasPoints says that coordinates are real numbers.
	hasPoints bool
	source    source
	// byRow says that the file has no lines, so that messages count rows.
	byRow bool
	// inList says that rows need not have a line each.
	inList    bool
	textBytes int64
}

type column struct {
	name string
	text []byte
	ends []uint32 // of each row's field
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.lines) }

// Line returns the line of the file on which a row starts.
func (t *Table) Line(row int) int { return t.lines[row] }

// Place writes "file:line".
func (t *Table) Place(line int) string {
	if t.byRow {
		return fmt.Sprintf("%s: row %d", text.Safe(t.File), line)
	}
	return fmt.Sprintf("%s:%d", text.Safe(t.File), line)
}

func (t *Table) field(row, column int) []byte { return t.columns[column].field(row) }

func (c *column) field(row int) []byte {
	if row == 0 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[row-1]:c.ends[row]]
}

func (c *column) add(field []byte) {
	c.text = append(c.text, field...)
	c.ends = append(c.ends, uint32(len(c.text)))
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
		var field []byte
		if i < len(fields) {
			field = fields[i]
		}
		t.columns[i].add(field)
		t.textBytes += int64(len(field))
	}
	t.lines = append(t.lines, line)
	return t.checkSize()
}

// dropRows keeps the columns, and their memory.
func (t *Table) dropRows() {
	for i := range t.columns {
		c := &t.columns[i]
		c.text, c.ends = c.text[:0], c.ends[:0]
	}
	t.lines, t.textBytes = t.lines[:0], 0
}

func (t *Table) names() []string {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	return names
}

// renamed returns a table with the same rows. The names may leave out a column of row labels.
func (t *Table) renamed(names []string) (*Table, error) {
	if t.rowLabels && len(names) == len(t.columns)-1 {
		names = slices.Concat([]string{"_"}, names)
	}
	if len(names) != len(t.columns) {
		return nil, fmt.Errorf("%s: --columns names %s, but the table has %d", t.Place(t.Line(0)), text.Count(len(names), "column"), len(t.columns))
	}
	other := *t
	other.columns = slices.Clone(t.columns)
	for i, name := range names {
		other.columns[i].name = name
	}
	other.named, other.rowLabels = true, false
	return &other, nil
}

func (t *Table) checkSize() error {
	return checkSize(int64(t.Len())*int64(len(t.columns)), t.textBytes)
}

func checkSize(fields, textBytes int64) error {
	switch {
	case fields > MaxFields:
		return fmt.Errorf("the dump has more than the limit of %s", text.Count(MaxFields, "number"))
	case textBytes > maxTextBytes:
		return errors.New("the dump's fields are longer than the limit of 2 GiB in all")
	}
	return nil
}
