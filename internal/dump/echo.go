package dump

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A source is the text that a table's last row came from, where that is a line between commas,
// semicolons or tabs. It is zero for any other form.
type source struct {
	separator    byte
	header, line []byte
}

// noteHeader keeps the last line above the first row that has a field for each column.
func (r *lineReader) noteHeader() {
	f := r.format
	if !strings.ContainsRune(",;\t", rune(f.separator)) || f.lists != nil {
		return
	}
	r.table.source.separator = f.separator
	for _, l := range r.preamble {
		if (!l.isComment || bytes.Equal(l.text, f.header)) && len(splitAll(nil, l.text, f.separator)) == f.width {
			r.table.source.header = l.text
		}
	}
}

// isAsWideAsTheRows reports whether a line has as many fields as the rows, or before those as the line above.
func (r *lineReader) isAsWideAsTheRows(line []byte) bool {
	if r.started() {
		return r.format.separator != loose && len(splitAll(nil, line, r.format.separator)) == r.format.width
	}
	return slices.ContainsFunc(r.preamble, func(above textLine) bool {
		return !above.isComment && slices.ContainsFunc([]byte(",;\t"), func(separator byte) bool {
			width := len(splitAll(nil, line, separator))
			return width > 1 && width == len(splitAll(nil, above.text, separator))
		})
	})
}

// Separator returns what stands between the fields of [Query.AppendRow].
func (q Query) Separator() byte {
	if q.source.separator == 0 {
		return ','
	}
	return q.source.separator
}

// Names returns those of the columns, as they are written. A coordinate without one gets its axis's.
func (q Query) Names() (names []string) {
	if q.source.header != nil {
		for _, field := range splitAll(nil, q.source.header, q.source.separator) {
			names = append(names, string(field))
		}
		return names
	}
	names = q.names()
	for axis, name := range text.AxisNames(q.Dimension) {
		if names[q.axes[axis]] == "" {
			names[q.axes[axis]] = name
		}
	}
	return names
}

// AppendHeader appends the line that goes above the rows of [Query.AppendRow], with one more name.
func (q Query) AppendHeader(out []byte, added string) []byte {
	out = append(out, q.source.header...)
	for i := 0; i < len(q.columns) && q.source.header == nil; i++ {
		out = q.appendField(out, i, []byte(q.Names()[i]))
	}
	return q.appendField(out, len(q.columns), []byte(added))
}

// AppendRow appends the row as it came, if that was a line with a field for each column between
// commas, semicolons or tabs. Otherwise it appends the fields.
func (q Query) AppendRow(out []byte) []byte {
	s := q.source
	if s.separator != 0 && !slices.Contains([]byte("(["), s.line[0]) && len(splitAll(nil, s.line, s.separator)) == len(q.columns) {
		return append(out, s.line...)
	}
	for column := range q.columns {
		out = q.appendField(out, column, q.field(0, column))
	}
	return out
}

func (q Query) appendField(out []byte, column int, field []byte) []byte {
	if column > 0 {
		out = append(out, q.Separator())
	}
	if !bytes.ContainsAny(field, ",;\t\"\r\n") {
		return append(out, field...)
	}
	return slices.Concat(out, []byte(`"`), bytes.ReplaceAll(field, []byte(`"`), []byte(`""`)), []byte(`"`))
}
