package dump

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A lineReader reads a table with a row on each line.
type lineReader struct {
	table *Table
	given []string // the user's names for the columns
	// preamble holds the lines before the first row, of which the last may be a header.
	preamble [][]byte
	titles   int
	// held is a line such as ",0,1", which is pandas' header unless the next starts alike.
	held     []byte
	heldLine int

	separator byte // 0 before the first row
	needed    int  // a row has at least so many fields
	fields    [][]byte
}

func (t *Table) readLines(r io.Reader, names []string) (line int, err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 0, maxLineBytes), maxLineBytes)
	lines.Split(text.ScanLines)
	reader := &lineReader{table: t, given: names}
	for line = 1; lines.Scan(); line++ {
		if err := reader.take(line, lines.Bytes()); err != nil {
			return line, err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return line, fmt.Errorf("the line is longer than the limit of %s; give each cell a line", text.Count(maxLineBytes, "byte"))
	}
	return 0, lines.Err()
}

// spreadsheetError matches what looks like a comment, but stands in for a number.
var spreadsheetError = text.Pattern(`^#(N/A|[A-Z/0]+[!?]|#+)"?[,;\t]`)

var pandasHeader = text.Pattern(`^(?:"")?([,;\t])0[,;\t]1(?:[,;\t]\d+)*$`)

func (r *lineReader) take(number int, line []byte) error {
	content := bytes.TrimLeft(line, " \t\"")
	if bytes.HasPrefix(content, []byte("```")) || len(bytes.Trim(content, " \t,;|\"-+=\x1a\u00a0")) == 0 {
		return nil
	}
	if comment, isComment := bytes.CutPrefix(content, []byte("#")); isComment && !spreadsheetError().Match(content) {
		if r.separator == 0 { // NumPy writes its header so
			r.preamble = append(r.preamble[max(0, len(r.preamble)-maxPreamble):], slices.Clone(bytes.TrimSpace(comment)))
		}
		return nil
	}
	if r.separator == 0 {
		if err := r.begin(number, line); err != nil || r.separator == 0 {
			return err
		}
	}
	return r.takeRow(number, line)
}

// begin sets up the table if a line is its first row.
func (r *lineReader) begin(number int, line []byte) error {
	if r.held == nil && pandasHeader().Match(line) {
		r.held, r.heldLine = slices.Clone(line), number
		return nil
	}
	if r.held != nil {
		separator := pandasHeader().FindSubmatch(r.held)[1][0]
		if line[0] != separator {
			return r.start(format{separator: separator, width: len(split(nil, r.held, separator)), rowLabels: true})
		}
		line, number = r.held, r.heldLine
	}

	f, err := findFormat(r.preamble, line, r.given)
	if err != nil {
		return err
	}
	if f.separator == 0 {
		r.preamble = append(r.preamble, slices.Clone(line))
		r.titles++
		if r.titles > maxPreamble {
			return errNoRows
		}
		return nil
	}
	if err := r.start(f); err != nil || r.held == nil {
		return err
	}
	return r.takeRow(number, line)
}

func (r *lineReader) start(f format) error {
	t := r.table
	r.separator, r.needed = f.separator, f.width
	t.Form = separatorNames[f.separator]
	t.named, t.rowLabels = f.names != nil, f.rowLabels
	if t.named {
		r.needed = 1 // neighbours at the end may be left empty
	}
	for i := range f.width {
		name := ""
		if t.named {
			name = f.names[i]
		}
		if err := t.addColumn(name); err != nil {
			return err
		}
	}
	return nil
}

func (r *lineReader) takeRow(number int, line []byte) error {
	r.fields = split(r.fields[:0], line, r.separator)
	if width := len(r.table.columns); len(r.fields) > width || len(r.fields) < r.needed {
		return fmt.Errorf("this row has %s, but the table has %d: %s", text.Count(len(r.fields), "column"), width, text.Quote(string(line)))
	}
	return r.table.addRow(number, r.fields)
}

// loose is the separator that stands for any run of spaces and punctuation, as in
// "5: (1, 2)". The others are tried first, in this order.
const (
	loose      = ' '
	separators = ";\t,| "
)

var looseSeparator = func() (is [256]bool) {
	for _, c := range []byte(" \t,;:|()[]>") {
		is[c] = true
	}
	return is
}()

// split appends the fields of a line, without empty ones at the end.
func split(fields [][]byte, line []byte, separator byte) [][]byte {
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		if i < len(line) && line[i] == '"' {
			quoted = !quoted
		}
		if i < len(line) && (quoted || line[i] != separator && (separator != loose || !looseSeparator[line[i]])) {
			continue
		}
		field := trim(line[start:i])
		if i < len(line) && line[i] == '>' { // the end of an arrow
			field = bytes.TrimSuffix(field, []byte("-"))
		}
		if separator != loose || len(field) > 0 && string(field) != "→" {
			fields = append(fields, field)
		}
		start = i + 1
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// trim drops spaces, and the marks that make a spreadsheet keep a number as text.
func trim(field []byte) []byte {
	if n := len(field); n == 0 || '0' <= min(field[0], field[n-1]) && max(field[0], field[n-1]) <= '9' {
		return field
	}
	return bytes.TrimSpace(bytes.Trim(bytes.TrimSpace(field), `"'=`))
}
