package dump

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A role is what the name of a column says of it.
type role struct {
	kind roleKind
	// number is that of an axis or a facet.
	number int
	// offset is set for a diagonal.
	offset []int
}

type roleKind uint8

const (
	noRole roleKind = iota
	indexRole
	levelRole
	axisRole
	facetRole
	sideRole
	compassRole
	rootRole
)

var (
	indexName = text.Pattern(`^(d|pos|position|idx|(.*[ _.-])?(index|key|code)|hilbert|morton|distance|quadkeys?|geohash|hash|(tile|cell|s2)_?id)$`)
	levelName = text.Pattern(`^(level|lvl|zoom|zoom_?level|lod)$`)
	// rootName and forestIndexName count only for a model with several roots.
	rootName        = text.Pattern(`^((which_?)?(root|tree|face)(_?(id|num|number|index|idx))?|base_?(cell|pixel))$`)
	forestIndexName = text.Pattern(`^(i?pix(el)?|nest(ed)?|healpix|((s2|cell)_?)?token|s2_?(cell|id|cell_?id))$`)
	s2IDName        = text.Pattern(`^s2_?(cell|id|cell_?id)$`)
	axisName        = text.Pattern(`^(?:(?:tile_?)?([xyzw])(?:[ _-]?coord(?:inate)?)?|x[_\[]?(\d{1,2})\]?|(?:coord(?:inate)?s?|cell|point|xyz?|at)?\[(\d{1,2})\])$`)
	// likelyAxisName matches names such as t.x, cx and xpos, which count only where no other does.
	likelyAxisName = text.Pattern(`^(?:\w+\.)?(?:(?:[cig]|(?:cell|grid|pos|coord)_?)?([xyz])(?:_?(?:pos|i|cell))?|tile_(col(?:umn)?|row))$`)
	// cornerName matches y1 and the like. Beside those, x1 and x2 are corners and no axes.
	cornerName = text.Pattern(`^y_?\d+$`)
	facetName  = text.Pattern(`^(?:f(\d{1,5})|neighbou?rs\[(\d{1,5})\])$`)
	sideName   = text.Pattern(`^(?:([-+])([xyzw])|([xyzw])([-+]))$`)
	// neighborAffix matches what may stand round a direction, as in "north_neighbor".
	neighborAffix = text.Pattern(`^(neighbou?r|nb)[ _-]?|[ _-]?(neighbou?r|nb)$`)
)

// compass holds the facet of each direction, if y runs north and z up.
var compass = map[string]int{
	"west": 0, "east": 1, "south": 2, "north": 3, "left": 0, "right": 1, "bottom": 2, "top": 3, "down": 2, "up": 3,
	"e": 1, "s": 2, "n": 3, "below": 4, "above": 5, "back": 4, "front": 5,
}

var (
	compassDiagonal = text.Pattern(`^(?:(s|south|bottom|down|lower)|n|north|top|up|upper)[ _-]?(?:(w|west|left)|e|east|right)$`)
	// A diagonal by axes is two or more sides, as in "x-y+" or "-x+y".
	axisDiagonal = text.Pattern(`^(?:(?:(?:x\d\d?|[xyzw])[-+]){2,}|(?:[-+](?:x\d\d?|[xyzw])){2,})$`)
	axisInName   = text.Pattern(`x(\d+)|[xyzw]`)
	signInName   = text.Pattern(`[-+]`)
)

// diagonalRole reads a name in lower case. The role's number is the facet along y.
func diagonalRole(name string) (role, bool) {
	step := func(backwards bool) int {
		if backwards {
			return -1
		}
		return 1
	}
	if parts := compassDiagonal().FindStringSubmatch(neighborAffix().ReplaceAllString(name, "")); parts != nil {
		offset := []int{step(parts[2] != ""), step(parts[1] != "")}
		return role{kind: compassRole, number: 2 + (offset[1]+1)/2, offset: offset}, true
	}
	if !axisDiagonal().MatchString(name) {
		return role{}, false
	}
	var offset []int
	signs := signInName().FindAllString(name, -1)
	for i, parts := range axisInName().FindAllStringSubmatch(name, -1) {
		axis := strings.Index("xyzw", parts[0])
		if parts[1] != "" {
			axis = digitsOf(parts[1])
		}
		for len(offset) <= axis {
			offset = append(offset, 0)
		}
		if offset[axis] != 0 {
			return role{}, false
		}
		offset[axis] = step(signs[i] == "-")
	}
	return role{kind: sideRole, offset: offset}, true
}

func roleOf(name string) role {
	name = strings.ToLower(name)
	if diagonal, ok := diagonalRole(name); ok {
		return diagonal
	}
	if facet, ok := compass[neighborAffix().ReplaceAllString(name, "")]; ok && len(name) > 1 {
		return role{kind: compassRole, number: facet}
	}
	if parts := axisName().FindStringSubmatch(name); parts != nil && parts[1] != "" {
		return role{kind: axisRole, number: strings.Index("xyzw", parts[1])}
	} else if parts != nil {
		return role{kind: axisRole, number: digitsOf(parts[2] + parts[3])}
	}
	if parts := facetName().FindStringSubmatch(name); parts != nil {
		return role{kind: facetRole, number: digitsOf(parts[1] + parts[2])}
	}
	if parts := sideName().FindStringSubmatch(name); parts != nil {
		return role{kind: sideRole, number: 2*strings.Index("xyzw", parts[2]+parts[3]) + strings.Index("-+", parts[1]+parts[4])}
	}
	switch {
	case indexName().MatchString(name):
		return role{kind: indexRole}
	case levelName().MatchString(name):
		return role{kind: levelRole}
	}
	return role{}
}

func digitsOf(s string) int {
	n, _ := strconv.Atoi(s) // a pattern has matched digits, and too many give the largest int
	return n
}

// rolesOf also reads the names whose meaning depends on the others.
func rolesOf(names []string) []role {
	has := func(wanted string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
	}
	initials := has("n") && has("e") && has("s") && has("w")
	hasCorners := slices.ContainsFunc(names, func(name string) bool { return cornerName().MatchString(strings.ToLower(name)) })
	roles := make([]role, len(names))
	for i, name := range names {
		roles[i] = roleOf(name)
		name = strings.ToLower(name)
		switch {
		case hasCorners && roles[i].kind == axisRole && name != "x" && name[0] == 'x':
			roles[i] = role{}
		case initials && slices.Contains([]string{"n", "e", "s", "w"}, name):
			roles[i] = role{kind: compassRole, number: compass[name]}
		case slices.Contains([]string{"down", "up", "bottom", "top"}, name) && (has("north") || has("south") || initials):
			roles[i].number += 2 // y is taken
		}
	}
	return withLikelyAxes(names, roles)
}

// roles is rolesOf for the table's names. With several roots, it also reads those that such libraries use.
func (t *Table) roles() []role {
	names := t.names()
	roles := rolesOf(names)
	if t.hasPoints {
		nameGeographicAxes(names, roles)
	}
	if !t.hasRoots {
		return roles
	}
	for i, name := range names {
		if rootName().MatchString(strings.ToLower(name)) {
			roles[i] = role{kind: rootRole}
		}
	}
	i := slices.IndexFunc(names, func(name string) bool { return forestIndexName().MatchString(strings.ToLower(name)) })
	if i >= 0 && columnsOf(roles, indexRole) == nil {
		roles[i] = role{kind: indexRole}
	}
	return roles
}

func isTokenName(name string) bool { return strings.HasSuffix(strings.ToLower(name), "token") }

// HasTokens reports whether the keys' column is named as one of S2's tokens.
func (t *Table) HasTokens() bool { return isTokenName(t.nameOfKeys()) }

// HasS2IDs reports whether the keys' column is named as one of S2's ids.
func (t *Table) HasS2IDs() bool { return s2IDName().MatchString(strings.ToLower(t.nameOfKeys())) }

func (t *Table) nameOfKeys() string {
	if keys := columnsOf(t.roles(), indexRole); len(keys) == 1 {
		return t.names()[keys[0]]
	}
	return ""
}

// WithRoots returns the table for a model with several roots, where a column may name the root.
func (t *Table) WithRoots() *Table {
	forest := *t
	forest.hasRoots = true
	return &forest
}

// withLikelyAxes adds the roles of likelyAxisName, if those give two or more whole axes to a
// header that has neither coordinates nor neighbours.
func withLikelyAxes(names []string, roles []role) []role {
	if slices.ContainsFunc(roles, func(r role) bool { return r.kind != noRole && r.kind != indexRole && r.kind != levelRole }) {
		return roles
	}
	likely := slices.Clone(roles)
	for i, name := range names {
		parts := likelyAxisName().FindStringSubmatch(strings.ToLower(name))
		switch {
		case parts == nil || roles[i].kind != noRole:
		case parts[2] == "row":
			likely[i] = role{kind: axisRole, number: 1}
		default: // tile_column has no letter, and so gets axis 0
			likely[i] = role{kind: axisRole, number: strings.Index("xyz", parts[1])}
		}
	}
	if axes, _ := axisColumns(likely); len(axes) < 2 {
		return roles
	}
	return likely
}
