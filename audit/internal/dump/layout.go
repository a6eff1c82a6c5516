package dump

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A layout says how to cut a line, and what its columns hold.
type layout struct {
	separator byte
	// A row has from needed to width columns.
	needed, width int
	// used holds the column of the index, those of the coordinates, and those of the
	// neighbours.
	used      []int
	dimension int
	headed    bool
	ignored   []string
}

// loose is the separator that stands for any run of spaces and punctuation, as in
// "5: (1, 2)". The others are tried first, in this order.
const (
	loose      = ' '
	separators = ";\t,| "
)

var looseSeparator = func() (is [256]bool) {
	for _, c := range []byte(" \t,;:|()[]") {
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
		if field := trim(line[start:i]); len(field) > 0 || separator != loose {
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

// findLayout returns the layout of a table that starts with a line, or nil if that
// line is no row.
func findLayout(preamble [][]byte, line []byte) (*layout, error) {
	for _, separator := range []byte(separators) {
		fields := split(nil, line, separator)
		if len(fields) < 2 || !slices.ContainsFunc(fields, looksNumeric) {
			continue
		}
		// A comment may stand between the header and the rows.
		for _, header := range slices.Backward(preamble) {
			names := split(nil, header, separator)
			if len(names) < len(fields) || len(names) > len(fields) && separator == loose || slices.ContainsFunc(names, looksNumeric) {
				continue
			}
			l, err := namedLayout(names, separator)
			if err != nil || l != nil && l.needed <= len(fields) && (separator != loose || looksNumeric(fields[l.used[0]])) {
				return l, err
			}
		}
	}

	mostlyNumbers := false
	for _, separator := range []byte(separators) {
		fields := split(nil, line, separator)
		words := slices.DeleteFunc(slices.Clone(fields), looksNumeric)
		if len(fields) >= 2 && len(words) == 0 {
			return plainLayout(preamble, len(fields), separator)
		}
		mostlyNumbers = mostlyNumbers || 2*len(words) < len(fields) && len(fields) >= 2
	}
	if mostlyNumbers { // to pass over it as a title could hide a wrong row
		return nil, fmt.Errorf("%s is neither a row of numbers nor a title; mend it, or start it with #", text.Quote(string(line)))
	}
	return nil, nil
}

// plainLayout is that of a table whose header, if any, is of no help.
func plainLayout(preamble [][]byte, width int, separator byte) (*layout, error) {
	if n := len(preamble); n > 0 {
		names := split(nil, preamble[n-1], separator)
		if l, _ := namedLayout(names, separator); l != nil && l.ignored == nil && slices.ContainsFunc(names, coordinateName.Match) {
			return nil, fmt.Errorf("this row has %s, but the header names %d", text.Count(width, "column"), len(names))
		}
	}
	l := &layout{separator: separator, needed: width, width: width, dimension: width - 1}
	for column := range width {
		l.used = append(l.used, column)
	}
	return l, nil
}
