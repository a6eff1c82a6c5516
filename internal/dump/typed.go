package dump

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sfccheck/sfccheck/internal/text"
)

// CellFields appends the coordinates of a cell as people type it, between any spaces,
// commas, semicolons, brackets and quotes. Two commas or semicolons in a row have an empty one between them.
func CellFields(fields [][]byte, cell []byte) [][]byte {
	isGap := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;()[]"`, r) }
	first, marks := len(fields), 0
	for len(cell) > 0 {
		r, size := utf8.DecodeRune(cell)
		switch {
		case r == ',' || r == ';':
			marks++
		case !isGap(r):
			if marks > 1 && len(fields) > first {
				fields = append(fields, nil)
			}
			size = bytes.IndexFunc(cell, isGap)
			if size < 0 {
				size = len(cell)
			}
			fields, marks = append(fields, cell[:size]), 0
		}
		cell = cell[size:]
	}
	return fields
}

// isTypedCell reports whether the fields are the digits of each coordinate of a query. Such a
// line needs no table round it, so each may have its own punctuation.
func (r *reader) isTypedCell(fields [][]byte) bool {
	isOther := func(field []byte) bool { return len(field) == 0 || len(bytes.TrimLeft(field, digits)) > 0 }
	return r.dimension > 0 && len(fields) == r.dimension && !slices.ContainsFunc(fields, isOther)
}

// isTypedQuery reports whether a line is a typed cell, or a box that starts with one.
func (r *reader) isTypedQuery(line []byte) bool {
	low, _ := cutBox(line)
	return r.isTypedCell(CellFields(nil, low))
}

const digits = "0123456789"

// cutBox returns the corners of "LOW..HIGH", or else the line and nil.
func cutBox(line []byte) (low, high []byte) {
	low, high, _ = bytes.Cut(line, []byte(".."))
	if !bytes.ContainsAny(high, digits) || !bytes.ContainsAny(low, digits) || high[0] == '.' {
		return line, nil
	}
	return low, high
}

func isBox(line []byte) bool {
	_, high := cutBox(line)
	return high != nil
}

// axisNames returns the fields of a line, if they name each coordinate of a query and nothing else.
func (r *reader) axisNames(line []byte) (names []string) {
	for _, field := range CellFields(nil, line) {
		names = append(names, string(field))
	}
	if len(names) != r.dimension || !r.namesEachAxis(names) {
		return nil
	}
	return names
}

func (r *reader) namesEachAxis(names []string) bool {
	axes, _ := axisColumns(rolesOf(names)) // there are none with an error
	return len(axes) == r.dimension
}

// startsWithQuery reports whether the first row is a typed cell or box. Then each line is one,
// whatever its brackets.
func (r *reader) startsWithQuery(head []byte) bool {
	for r.dimension > 0 && len(head) > 0 {
		length, line, _ := text.ScanLines(head, true)
		head = head[length:]
		fields := CellFields(nil, line)
		if len(fields) > 0 && fields[0][0] != '#' && r.axisNames(line) == nil {
			return r.isTypedQuery(line)
		}
	}
	return r.dimension > 0
}

// queryFormat is findFormat for queries.
func (r *lineReader) queryFormat(line []byte) (format, error) {
	// A comment is a header only if it leaves no doubt.
	preamble := slices.DeleteFunc(slices.Clone(r.preamble), func(l textLine) bool {
		names := headerNames(l.text, loose)
		return l.isComment && !r.namesEachAxis(names) && !r.namesPoints(names)
	})
	low, _ := cutBox(line)
	f, err := r.tableFormat(preamble, low)
	if r.isTypedQuery(line) {
		f, err = r.typedFormat(preamble, f), nil
	}
	// A printer indents the header above row labels. Else the first number is a coordinate too many.
	if first, _ := utf8.DecodeRune(f.header); f.rowLabels && unicode.IsLetter(first) && r.Names == nil {
		return format{}, unlikeHeader(f.header)
	}
	if err != nil || f.separator == 0 || f.names != nil || r.Names != nil {
		return f, err
	}
	for _, l := range preamble {
		if !l.isComment && r.namesEachAxis(headerNames(l.text, loose)) {
			return format{}, unlikeHeader(l.text)
		}
	}
	return f, nil
}

func unlikeHeader(header []byte) error {
	return fmt.Errorf("this row does not fit the header %s; mend it, or name the columns with --columns", text.Quote(string(header)))
}

// typedFormat returns the format of a table that starts with a typed cell, given the one
// that other tables would have.
func (r *lineReader) typedFormat(preamble []textLine, usual format) format {
	f := format{separator: loose, width: r.dimension}
	if usual.width == r.dimension {
		f.separator = usual.separator
	}
	for _, l := range slices.Backward(preamble) {
		f.names = r.axisNames(l.text)
		if f.names != nil {
			f.header = l.text
			return f
		}
	}
	if usual.header != nil || usual.rowLabels {
		return usual
	}
	return f
}

// hasQueryHeader reports whether the preamble is that of a table of queries without rows.
func (r *lineReader) hasQueryHeader() bool {
	for _, l := range slices.Backward(r.preamble) {
		if !l.isComment {
			return r.dimension > 0 && (r.axisNames(l.text) != nil || r.namesEachAxis(headerNames(l.text, loose)))
		}
	}
	return false
}

// takeQuery takes a line of a table that has only coordinates.
func (r *lineReader) takeQuery(line textLine) error {
	low, high := cutBox(line.text)
	if high != nil {
		if err := r.cutCell(low); err != nil {
			return err
		}
		if err := r.table.addRow(line.number, r.fields); err != nil {
			return err
		}
		low = high
	} else if !isPlainRow(low) && r.repeatsAxes(low) {
		return nil
	}
	if err := r.cutCell(low); err != nil {
		return err
	}
	return r.addRow(line.number, r.fields)
}

// cutCell is like cut, and also takes a typed cell. In a table between tabs, two tabs in a
// row have an empty field between them.
func (r *lineReader) cutCell(cell []byte) error {
	r.fields = CellFields(r.fields[:0], cell)
	hasGap := r.format.separator == '\t' && bytes.Contains(bytes.TrimSpace(cell), []byte("\t\t"))
	if r.isTypedCell(r.fields) && !hasGap {
		return nil
	}
	return r.cut(cell)
}

// repeatsAxes reports whether a line names the coordinates in the order that they have already.
func (r *lineReader) repeatsAxes(line []byte) bool {
	names := r.format.names
	if names == nil {
		names = text.AxisNames(r.dimension)
	}
	r.fields = CellFields(r.fields[:0], line)
	return slices.EqualFunc(r.fields, names, func(field []byte, name string) bool { return bytes.EqualFold(field, []byte(name)) })
}
