package dump

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// sideNote matches what follows a facet's name in sfccheck's own text.
var sideNote = text.Pattern(` \([-+]\w+\)`)

// findHeader returns the format under the last line of the preamble that is a header for a row.
func (o Options) findHeader(preamble []textLine, row []byte, separator byte) (format, bool) {
	fields := split(nil, row, separator)
	items, lists := expandLists(nil, row, separator)
	for i, line := range slices.Backward(preamble) { // a comment may stand below the header
		header := line.text
		if separator == loose && bytes.ContainsRune(header, ',') && bytes.ContainsRune(row, ',') && countWords(split(nil, row, ',')) == 0 {
			continue // its fields are between commas, and were tried so
		}
		names := headerNames(header, separator)
		if separator == loose && i+1 < len(preamble) && !preamble[i+1].isComment && bytes.HasPrefix(header, []byte(" ")) {
			// pandas writes the names of its index on a line of their own.
			if index := headerNames(preamble[i+1].text, loose); len(index)+len(names) == len(fields) {
				names = slices.Concat(index, names)
			}
		}
		if lists != nil && !o.namesPoints(names) {
			grouped := withRowLabels(names, header, len(splitLists(nil, row, separator)))
			if f, fits := o.headedFormat(namesOfItems(grouped, lists), items, separator); fits && namesLists(grouped, lists) {
				f.header, f.lists = header, lists
				return f, true
			}
		}
		if f, fits := o.headedFormat(withRowLabels(names, header, len(fields)), fields, separator); fits {
			f.header = header
			return f, true
		}
	}
	return format{}, false
}

// checkLastColumns refuses a first row that ends before a key or a coordinate of the header above it.
func checkLastColumns(preamble []textLine, row []byte) error {
	if len(preamble) == 0 {
		return nil
	}
	for _, separator := range []byte(separators) {
		names, fields := headerNames(preamble[len(preamble)-1].text, separator), splitAll(nil, row, separator)
		if len(names) != len(fields) || !slices.ContainsFunc(fields, number.LooksLikeOne) {
			continue
		}
		for i := len(split(nil, row, separator)); i < len(names); i++ {
			if kind := roleOf(names[i]).kind; kind == axisRole || kind == indexRole {
				return fmt.Errorf("column %d is empty, and the header names it %s", i+1, text.Quote(names[i]))
			}
		}
	}
	return nil
}

// headerNames returns nil if the line has a number.
func headerNames(header []byte, separator byte) (names []string) {
	for _, field := range split(nil, sideNote().ReplaceAll(header, nil), separator) {
		if number.LooksLikeOne(field) {
			return nil
		}
		names = append(names, string(field))
	}
	return names
}

// withRowLabels adds the blank that R, and pandas on the screen, leave above the rows' labels.
func withRowLabels(names []string, header []byte, width int) []string {
	if len(names) > 0 && len(names)+1 == width && (header[0] == '"' || !bytes.ContainsAny(header, ",;|")) {
		return slices.Concat([]string{""}, names)
	}
	return names
}

// namesLists reports whether each list has a name that suits one. A coordinate is no list,
// and neither is a key in brackets.
func namesLists(names []string, lists []int) bool {
	for i, length := range lists {
		if length == 0 {
			continue
		}
		if i >= len(names) || names[i] == "" {
			return false
		}
		if kind := roleOf(names[i]).kind; kind == axisRole || kind != noRole && length == 1 {
			return false
		}
	}
	return true
}

// namesOfItems names the items of a list "cell" as "cell[0]", "cell[1]" and so on.
func namesOfItems(names []string, lists []int) (all []string) {
	for i, name := range names {
		if i >= len(lists) || lists[i] == 0 {
			all = append(all, name)
			continue
		}
		for item := range lists[i] {
			all = append(all, fmt.Sprintf("%s[%d]", name, item))
		}
	}
	return all
}

// headedFormat reports whether some names are those of the fields of a first row.
func (o Options) headedFormat(names []string, fields [][]byte, separator byte) (format, bool) {
	if len(names) < len(fields) || len(names) > len(fields) && separator == loose || !slices.ContainsFunc(fields, number.LooksLikeOne) {
		return format{}, false
	}
	if names[0] == "" && areRNames(names[1:]) {
		return format{separator: separator, width: len(names), rowLabels: true}, true
	}
	if !namesSomething(names, separator == loose) && !slices.ContainsFunc(names, o.knowsName) {
		return format{}, false
	}
	for i, name := range names {
		// Between spaces, a second line of title has as many words as a row may have.
		isMissing := i >= len(fields) || separator == loose && countWords(fields[i:i+1]) > 0 && !geohashKey().Match(fields[i])
		if r := roleOf(name); isMissing && (r.kind == axisRole || r.kind == indexRole) {
			return format{}, false
		}
	}
	return format{separator: separator, width: len(names), names: names, rowLabels: names[0] == ""}, true
}

// knowsName reports whether a name has a meaning beyond those that it has in any dump.
func (o Options) knowsName(name string) bool {
	name = strings.ToLower(name)
	return isTokenName(name) || o.Points && latitudeName().MatchString(name) || o.Roots && (rootName().MatchString(name) || forestIndexName().MatchString(name))
}

// areRNames reports whether names are those that R makes up, as V1, V2, … or X1, X2, ….
func areRNames(names []string) bool {
	for i, name := range names {
		if name != "V"+strconv.Itoa(i+1) && name != "X"+strconv.Itoa(i+1) {
			return false
		}
	}
	return len(names) > 0
}

// namesSomething reports whether a header names a coordinate or a neighbour, or else the
// index or the level, as in "i,j,key". Between spaces, longer words beside those are more
// likely a title, and so is "Level one".
func namesSomething(names []string, betweenSpaces bool) bool {
	indices, levels, words := 0, 0, 0
	for i, r := range rolesOf(names) {
		name := names[i]
		switch r.kind {
		case axisRole, facetRole, sideRole, compassRole:
			return true
		case indexRole:
			indices++
		case levelRole:
			if name != "Level" || !betweenSpaces {
				levels++
			}
		default:
			if len(name) > len("col") {
				words++
			}
		}
	}
	return (indices == 1 || levels == 1) && (words == 0 || !betweenSpaces)
}
