package dump

import (
	"bytes"
	"math/big"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/reals"
	"github.com/sfccheck/sfccheck/internal/text"
)

// The names of x and y in a table of points.
var (
	longitudeName = text.Pattern(`(?i)^(lon|lng|long|longitude)$`)
	latitudeName  = text.Pattern(`(?i)^(lat|latitude)$`)
)

// Real reads the field as a real number.
func (f Field) Real() (*big.Rat, error) {
	x, err := reals.Parse(f.Text)
	return x, f.Blame(err)
}

// nameGeographicAxes takes a longitude for x and a latitude for y, unless other columns are coordinates.
func nameGeographicAxes(names []string, roles []role) {
	x, y := slices.IndexFunc(names, longitudeName().MatchString), slices.IndexFunc(names, latitudeName().MatchString)
	if x >= 0 && y >= 0 && columnsOf(roles, axisRole) == nil {
		roles[x], roles[y] = roleOf("x"), roleOf("y")
	}
}

// isPointWithoutValue reports whether a line that has no number is a row all the same.
func (f format) isPointWithoutValue(line []byte) bool {
	fields := splitAll(nil, line, f.separator)
	lacksValue := func(field []byte) bool {
		return IsMissing(field) || strings.HasPrefix(strings.TrimLeft(strings.ToLower(string(field)), "+-"), "inf")
	}
	isName := func(field []byte) bool { return slices.Contains(f.names, string(field)) && len(field) > 0 }
	isHeader := bytes.Equal(line, f.header) || slices.ContainsFunc(fields, isName)
	return len(fields) == f.width && !isHeader && slices.ContainsFunc(fields, lacksValue)
}
