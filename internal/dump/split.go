package dump

import (
	"bytes"
	"errors"
)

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
	fields = splitAll(fields, line, separator)
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func splitAll(fields [][]byte, line []byte, separator byte) [][]byte {
	if separator == loose {
		return splitLoosely(fields, line)
	}
	fields, _ = splitQuoted(fields, line, separator)
	return fields
}

// splitQuoted also reports whether the line ends within quotes. A quote in the middle of a field
// that does not start with one is text, as in 5" disk.
func splitQuoted(fields [][]byte, line []byte, separator byte) (_ [][]byte, quoted bool) {
	start, hasQuotes := 0, false
	for i, c := range line {
		switch {
		case c == '"' && (hasQuotes || len(bytes.TrimLeft(line[start:i], " \t=([{")) == 0):
			quoted, hasQuotes = !quoted, true
		case c == separator && !quoted:
			fields = append(fields, trim(line[start:i]))
			start, hasQuotes = i+1, false
		}
	}
	return append(fields, trim(line[start:])), quoted
}

var errOpenQuote = errors.New("a quote on this line is not closed; a field cannot have a line break, so remove those or leave that column out")

func endsWithinQuotes(line []byte, separator byte) bool {
	if separator == loose || bytes.Count(line, []byte(`"`))%2 == 0 {
		return false
	}
	_, quoted := splitQuoted(nil, line, separator)
	return quoted
}

// splitLoosely keeps an empty field only where two commas, semicolons or bars stand between
// two others.
func splitLoosely(fields [][]byte, line []byte) [][]byte {
	first, start, quoted := len(fields), 0, false
	marks := 0 // since the last field
	for i := 0; i <= len(line); i++ {
		c := byte(loose)
		if i < len(line) {
			c = line[i]
			quoted = quoted != (c == '"')
			if quoted || !looseSeparator[c] || c == '>' && line[start] == '<' { // as in <NA>
				continue
			}
		}
		field := trim(line[start:i])
		if c == '>' { // the end of an arrow
			field = bytes.TrimSuffix(field, []byte("-"))
		}
		if len(field) > 0 && string(field) != "→" {
			for ; marks > 1 && len(fields) > first; marks-- {
				fields = append(fields, nil)
			}
			fields, marks = append(fields, field), 0
		}
		if c == ',' || c == ';' || c == '|' {
			marks++
		}
		start = i + 1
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

// splitLists is like split, but keeps a list in brackets as one field.
func splitLists(fields [][]byte, line []byte, separator byte) [][]byte {
	for {
		before, list, after := cutList(line)
		if list == nil {
			return split(fields, line, separator)
		}
		fields = splitAll(fields, before, separator)
		if separator != loose { // the list's own field starts in before
			fields = fields[:len(fields)-1]
			_, after, _ = bytes.Cut(after, []byte{separator})
		}
		fields, line = append(fields, list), after
	}
}

// cutList cuts a line round its first list in brackets. The list is nil unless there is one
// that stands apart from any word or number.
func cutList(line []byte) (before, list, after []byte) {
	start := bytes.IndexAny(line, "([{")
	end := start + bytes.IndexAny(line[max(start, 0):], ")]}") + 1
	if start < 0 || end <= start {
		return nil, nil, nil
	}
	before, after = bytes.TrimSuffix(line[:start], []byte(`"`)), bytes.TrimPrefix(line[end:], []byte(`"`))
	if len(before) > 0 && !looseSeparator[before[len(before)-1]] || len(after) > 0 && !looseSeparator[after[0]] {
		return nil, nil, nil
	}
	return before, line[start:end], after
}

// listItems appends the items of a list of numbers in brackets. It reports false for any other field.
func listItems(items [][]byte, field []byte) ([][]byte, bool) {
	if before, list, after := cutList(field); list == nil || len(before)+len(after) > 0 {
		return items, false
	}
	all := splitAll(items, field[1:len(field)-1], loose)
	if len(all) == len(items) || countWords(all[len(items):]) > 0 {
		return items, false
	}
	return all, true
}
