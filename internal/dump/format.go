package dump

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A format says how to cut the lines of a table, and what its header calls the columns.
type format struct {
	separator byte
	width     int
	names     []string // nil without a header that is of help
	rowLabels bool
}

var separatorNames = map[byte]string{
	',': "columns between commas", ';': "columns between semicolons", '\t': "columns between tabs",
	'|': "columns between bars", loose: "a row on each line",
}

var (
	// sideNote matches what follows a facet's name in sfccheck's own text.
	sideNote = text.Pattern(` \([-+]\w+\)`)
	// cellFirst matches a row such as "(1, 2) -> 5".
	cellFirst = text.Pattern(`^\s*[(\[][^()\[\]]*[)\]]\W+\w+\s*,?\s*$`)
	date      = text.Pattern(`\d+[-./]\d+[-./]\d+`)
	// rNames matches the header that R gives a matrix, and geohashKey a key in base 32.
	rNames     = text.Pattern(`^"?V1"?(\s+"?V\d+"?)+$`)
	geohashKey = text.Pattern(`^[0-9b-hjkmnp-z]{1,32}$`)
)

// findFormat returns the format of a table that starts with a line. It has no separator
// if that line is no row.
func findFormat(preamble [][]byte, line []byte, given []string) (format, error) {
	for _, separator := range []byte(separators) {
		fields := split(nil, line, separator)
		if len(fields) < 2 || !slices.ContainsFunc(fields, number.LooksLikeOne) {
			continue
		}
		if given != nil && len(fields) <= len(given) && 2*len(wordsAmong(fields)) < len(fields) {
			return format{separator: separator, width: len(given), names: given}, nil
		}
		for _, header := range slices.Backward(preamble) { // a comment may stand below the header
			if separator == loose && bytes.ContainsRune(header, ',') && len(wordsAmong(split(nil, line, ','))) == 0 {
				continue // cut loosely, empty fields would vanish
			}
			if f, fits := headedFormat(header, fields, separator); fits {
				return f, nil
			}
		}
	}

	mostlyNumbers := false
	for _, separator := range []byte(separators) {
		fields := split(nil, line, separator)
		words := wordsAmong(fields)
		hasGeohash := len(fields) >= 3 && len(words) == 1 && geohashKey().Match(words[0])
		if len(fields) >= 2 && len(words) == 0 || hasGeohash {
			return plainFormat(preamble, line, len(fields), separator)
		}
		mostlyNumbers = mostlyNumbers || 2*len(words) < len(fields) && len(fields) >= 2
	}
	if mostlyNumbers || bytes.ContainsFunc(line, unicode.IsDigit) && !bytes.ContainsFunc(line, unicode.IsLetter) && !date().Match(line) { // to pass over it as a title could hide a wrong row
		return format{}, fmt.Errorf("%s is neither a row of numbers nor a title; mend it, or start it with #", text.Quote(string(line)))
	}
	return format{}, nil
}

func wordsAmong(fields [][]byte) [][]byte {
	return slices.DeleteFunc(slices.Clone(fields), number.LooksLikeOne)
}

func headerNames(header []byte, separator byte) (names []string) {
	for _, field := range split(nil, sideNote().ReplaceAll(header, nil), separator) {
		if number.LooksLikeOne(field) {
			return nil
		}
		names = append(names, string(field))
	}
	return names
}

// headedFormat reports whether a line is the header for a first row.
func headedFormat(header []byte, fields [][]byte, separator byte) (format, bool) {
	if rNames().Match(header) {
		return format{separator: separator, width: len(fields), rowLabels: true}, len(bytes.Fields(header))+1 == len(fields)
	}
	names := headerNames(header, separator)
	// R, and pandas on the screen, write nothing above the labels of the rows.
	if len(names)+1 == len(fields) && (header[0] == '"' || !bytes.ContainsAny(header, ",;|")) {
		names = slices.Insert(names, 0, "")
	}
	if len(names) < len(fields) || len(names) > len(fields) && separator == loose || !namesSomething(names, separator == loose) {
		return format{}, false
	}
	for i, name := range names {
		// Between spaces, a second line of title has as many words as a row may have.
		isMissing := i >= len(fields) || separator == loose && !number.LooksLikeOne(fields[i]) && !geohashKey().Match(fields[i])
		if r := roleOf(name); isMissing && (r.kind == axisRole || r.kind == indexRole) {
			return format{}, false
		}
	}
	return format{separator, len(names), names, names[0] == ""}, true
}

// namesSomething reports whether a header names a coordinate or a neighbour, or else the
// index, as in "i,j,key". Between spaces, longer words beside that are more likely a title.
func namesSomething(names []string, betweenSpaces bool) bool {
	indices, words := 0, 0
	for _, name := range names {
		switch roleOf(name).kind {
		case axisRole, facetRole, sideRole, compassRole:
			return true
		case indexRole:
			indices++
		case levelRole:
		default:
			if len(name) > len("col") {
				words++
			}
		}
	}
	return indices == 1 && (words == 0 || !betweenSpaces)
}

// plainFormat is that of a table whose header, if any, is of no help.
func plainFormat(preamble [][]byte, line []byte, width int, separator byte) (format, error) {
	if n := len(preamble); n > 0 {
		names := headerNames(preamble[n-1], separator)
		isAxis := func(name string) bool { return roleOf(name).kind == axisRole }
		isUnknown := func(name string) bool { return name != "" && roleOf(name).kind == noRole }
		if slices.ContainsFunc(names, isAxis) && !slices.ContainsFunc(names, isUnknown) {
			return format{}, fmt.Errorf("this row has %s, but the header names %d", text.Count(width, "column"), len(names))
		}
	}
	f := format{separator: separator, width: width}
	if separator == loose && cellFirst().Match(line) {
		for axis := range width - 1 {
			f.names = append(f.names, fmt.Sprintf("[%d]", axis))
		}
		f.names = append(f.names, "index")
	}
	return f, nil
}
