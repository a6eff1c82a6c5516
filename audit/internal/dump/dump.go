// Package dump reads tables of cells, as programs print them and spreadsheets save
// them: an index and its coordinates on each row.
package dump

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// The limits on a dump.
const (
	maxValues    = 1 << 27 // rows × columns, a gigabyte
	maxLineBytes = 1 << 16
	maxPreamble  = 20 // lines before the first row, comments aside
)

// A Dump is the rows of a table. Numbers are as written, from 0 or from 1.
type Dump struct {
	File string
	// Dimension and Facets count the columns of coordinates and of neighbours.
	Dimension, Facets int
	// Headed says that a header named the columns, and Ignored lists those of no use.
	Headed  bool
	Ignored []string

	values []uint64
	lines  []int
	// negative marks the rows with a number below 0, which is held in two's complement.
	negative []bool
}

// A Row is one cell.
type Row struct {
	Line        int
	Index       uint64
	Coordinates []uint64
	// Neighbors has the row's own index where there is none.
	Neighbors []uint64
	Negative  bool
}

// Len returns the number of rows.
func (d *Dump) Len() int { return len(d.lines) }

// Row returns the i-th row of the file.
func (d *Dump) Row(i int) Row {
	width := 1 + d.Dimension + d.Facets
	values := d.values[i*width:][:width]
	return Row{d.lines[i], values[0], values[1 : 1+d.Dimension], values[1+d.Dimension:], d.negative[i]}
}

// Number writes one of the row's numbers as the file has it.
func (r Row) Number(n uint64) string {
	if r.Negative {
		return strconv.FormatInt(int64(n), 10)
	}
	return strconv.FormatUint(n, 10)
}

// Cell writes the row's coordinates.
func (r Row) Cell() string {
	numbers := make([]string, len(r.Coordinates))
	for axis, x := range r.Coordinates {
		numbers[axis] = r.Number(x)
	}
	return "(" + strings.Join(numbers, ", ") + ")"
}

// Place writes "file:line".
func (d *Dump) Place(line int) string { return fmt.Sprintf("%s:%d", text.Safe(d.File), line) }

// Read reads a dump. Its errors name the line and the cause.
func Read(ctx context.Context, r io.Reader, file string) (*Dump, error) {
	lines := bufio.NewScanner(text.Unicode(r))
	lines.Buffer(make([]byte, 0, maxLineBytes), maxLineBytes)
	lines.Split(scanLines)
	p := &parser{Dump: &Dump{File: file}}
	for p.line = 1; lines.Scan(); p.line++ {
		if p.line%4096 == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err := p.take(lines.Bytes()); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Place(p.line), err)
		}
	}
	err := lines.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s: the line is longer than the limit of %s; give each cell a line", p.Place(p.line), text.Count(maxLineBytes, "byte"))
	case err != nil:
		return nil, err
	case p.Len() == 0:
		return nil, fmt.Errorf("%s: %w", text.Safe(file), errNoRows)
	}
	return p.Dump, nil
}

var errNoRows = errors.New("there are no rows of numbers; give each cell a line such as index,x,y")

// scanLines knows the line ends of Unix, Windows and the old Macintosh.
func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// spreadsheetError matches what looks like a comment, but stands in for a number.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?]|#+)"?[,;\t]`)

type parser struct {
	*Dump
	line   int
	layout *layout // nil before the first row
	// preamble holds the lines before that, of which the last may be a header.
	preamble [][]byte
	titles   int
	fields   [][]byte
}

func (p *parser) take(line []byte) (err error) {
	content := bytes.TrimLeft(line, " \t\"")
	if bytes.HasPrefix(content, []byte("```")) || len(bytes.Trim(content, " \t,;|\"-+=\x1a\u00a0")) == 0 {
		return nil
	}
	if comment, isComment := bytes.CutPrefix(content, []byte("#")); isComment && !spreadsheetError.Match(content) {
		if p.layout == nil { // NumPy writes its header so
			p.preamble = append(p.preamble[max(0, len(p.preamble)-maxPreamble):], slices.Clone(bytes.TrimSpace(comment)))
		}
		return nil
	}
	if p.layout == nil {
		p.layout, err = findLayout(p.preamble, line)
		if err != nil {
			return err
		} else if p.layout == nil {
			p.preamble = append(p.preamble, slices.Clone(line))
			p.titles++
			if p.titles > maxPreamble {
				return errNoRows
			}
			return nil
		}
		p.Dimension = p.layout.dimension
		p.Facets = len(p.layout.used) - 1 - p.layout.dimension
		p.Headed = p.layout.headed
		p.Ignored = p.layout.ignored
	}
	return p.takeRow(line)
}

func (p *parser) takeRow(line []byte) error {
	l := p.layout
	p.fields = split(p.fields[:0], line, l.separator)
	if len(p.fields) > l.width || len(p.fields) < l.needed {
		return fmt.Errorf("this row has %s, but the table has %d: %s", text.Count(len(p.fields), "column"), l.width, text.Quote(string(line)))
	}
	if len(p.values)+len(l.used) > maxValues {
		return fmt.Errorf("the dump has more than the limit of %s", text.Count(maxValues, "number"))
	}
	start, anyNegative := len(p.values), false
	for i, column := range l.used {
		if i > l.dimension && (column >= len(p.fields) || isNone(p.fields[column])) {
			p.values = append(p.values, p.values[start])
			continue
		}
		n, negative, err := parseNumber(p.fields[column])
		if err != nil {
			return fmt.Errorf("%s in column %d %w", text.Quote(string(p.fields[column])), column+1, err)
		}
		p.values = append(p.values, n)
		anyNegative = anyNegative || negative
	}
	p.lines = append(p.lines, p.line)
	p.negative = append(p.negative, anyNegative)
	return nil
}

func isNone(field []byte) bool {
	switch string(field) {
	case "", "-", "-1", "-1.0", "none", "None", "null":
		return true
	}
	return false
}
