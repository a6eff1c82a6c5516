package dump

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

var (
	indexName      = regexp.MustCompile(`^(d|pos|position|idx|(.*[ _-])?(index|key|code)|hilbert|morton|distance)$`)
	coordinateName = regexp.MustCompile(`^(?:([xyzw])(?:[ _-]?coord(?:inate)?)?|x[_\[]?(\d{1,2})\]?)$`)
	neighborName   = regexp.MustCompile(`^f(\d{1,5})$`)
)

// namedLayout reads a header. It returns nil if that names too little.
func namedLayout(header [][]byte, separator byte) (*layout, error) {
	var indices, others []int
	axes, facets, repeated := map[int]int{}, map[int]int{}, ""
	claim := func(columns map[int]int, number, column int) {
		if _, taken := columns[number]; taken {
			repeated = string(header[column])
		}
		columns[number] = column
	}
	for column, field := range header {
		name := strings.ToLower(string(field))
		coordinate := coordinateName.FindStringSubmatch(name)
		neighbor := neighborName.FindStringSubmatch(name)
		switch {
		case indexName.MatchString(name):
			indices = append(indices, column)
		case coordinate != nil && coordinate[1] != "":
			claim(axes, strings.Index("xyzw", coordinate[1]), column)
		case coordinate != nil:
			number, _ := strconv.Atoi(coordinate[2]) // it is digits
			claim(axes, number, column)
		case neighbor != nil:
			number, _ := strconv.Atoi(neighbor[1])
			claim(facets, number, column)
		default:
			others = append(others, column)
		}
	}
	if named := slices.DeleteFunc(slices.Clone(others), func(c int) bool { return len(header[c]) == 0 }); indices == nil && len(named) == 1 {
		indices, others = named, nil // whatever its name, nothing else can be the index
	} else if indices == nil && len(others) == 1 {
		indices, others = others, nil
	}

	switch {
	case len(axes)+len(facets) == 0:
		return withUnnamedAxes(header, indices, others, separator), nil
	case repeated != "":
		return nil, fmt.Errorf("the header above has the column %s twice", text.Quote(repeated))
	case len(indices) > 1:
		return nil, fmt.Errorf("in the header above, both %s and %s could be the index; remove or rename one",
			text.Quote(string(header[indices[0]])), text.Quote(string(header[indices[1]])))
	case len(indices) == 0:
		return nil, errors.New("the header above does not say which column is the index; name it index, key or d")
	}
	l := &layout{separator: separator, width: len(header), used: indices, dimension: len(axes), headed: true}
	for _, columns := range []map[int]int{axes, facets} {
		numbers := slices.Sorted(maps.Keys(columns))
		if n := len(numbers); n > 0 && (numbers[0] > 1 || numbers[n-1]-numbers[0] != n-1) {
			return nil, errors.New("the header above skips a coordinate or a facet")
		}
		for _, number := range numbers {
			l.used = append(l.used, columns[number])
		}
	}
	l.needed = slices.Max(l.used[:1+l.dimension]) + 1
	for _, column := range others {
		if len(header[column]) > 0 {
			l.ignored = append(l.ignored, string(header[column]))
		}
	}
	return l, nil
}

// withUnnamedAxes takes all columns but the index for coordinates, as in "i,j,key".
// Between spaces, longer words are more likely a title.
func withUnnamedAxes(header [][]byte, indices, others []int, separator byte) *layout {
	isWord := func(column int) bool { return len(header[column]) > len("col") }
	if len(indices) != 1 || len(others) == 0 || separator == loose && slices.ContainsFunc(others, isWord) {
		return nil
	}
	return &layout{separator: separator, needed: len(header), width: len(header), used: append(indices, others...), dimension: len(others), headed: true}
}
