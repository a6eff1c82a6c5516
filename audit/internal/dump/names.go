package dump

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A role is what the name of a column says of it.
type role struct {
	kind roleKind
	// number is that of an axis or a facet.
	number int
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
)

var (
	indexName = regexp.MustCompile(`^(d|pos|position|idx|(.*[ _.-])?(index|key|code)|hilbert|morton|distance|quadkey|geohash|hash|(tile|cell|s2)_?id)$`)
	levelName = regexp.MustCompile(`^(level|zoom|zoom_?level|lod)$`)
	axisName  = regexp.MustCompile(`^(?:(?:tile_?)?([xyzw])(?:[ _-]?coord(?:inate)?)?|x[_\[]?(\d{1,2})\]?|(?:coord(?:inate)?s?|cell|point|xyz?|at)?\[(\d{1,2})\])$`)
	facetName = regexp.MustCompile(`^(?:f(\d{1,5})|neighbou?rs\[(\d{1,5})\])$`)
	sideName  = regexp.MustCompile(`^(?:([-+])([xyzw])|([xyzw])([-+]))$`)
	// neighborAffix matches what may stand round a direction, as in "north_neighbor".
	neighborAffix = regexp.MustCompile(`^(neighbou?r|nb)[ _-]?|[ _-]?(neighbou?r|nb)$`)
)

// compass holds the facet of each direction, if y runs north and z up.
var compass = map[string]int{
	"west": 0, "east": 1, "south": 2, "north": 3, "left": 0, "right": 1, "bottom": 2, "top": 3, "down": 2, "up": 3,
	"e": 1, "s": 2, "n": 3, "below": 4, "above": 5, "back": 4, "front": 5,
}

func roleOf(name string) role {
	name = strings.ToLower(name)
	if facet, ok := compass[neighborAffix.ReplaceAllString(name, "")]; ok && len(name) > 1 {
		return role{compassRole, facet}
	}
	if parts := axisName.FindStringSubmatch(name); parts != nil && parts[1] != "" {
		return role{axisRole, strings.Index("xyzw", parts[1])}
	} else if parts != nil {
		return role{axisRole, digitsOf(parts[2] + parts[3])}
	}
	if parts := facetName.FindStringSubmatch(name); parts != nil {
		return role{facetRole, digitsOf(parts[1] + parts[2])}
	}
	if parts := sideName.FindStringSubmatch(name); parts != nil {
		return role{sideRole, 2*strings.Index("xyzw", parts[2]+parts[3]) + strings.Index("-+", parts[1]+parts[4])}
	}
	switch {
	case indexName.MatchString(name):
		return role{kind: indexRole}
	case levelName.MatchString(name):
		return role{kind: levelRole}
	}
	return role{}
}

func digitsOf(s string) int {
	n, _ := strconv.Atoi(s) // a pattern has matched a few digits
	return n
}

// rolesOf also reads the names whose meaning depends on the others.
func rolesOf(names []string) []role {
	has := func(wanted string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
	}
	initials := has("n") && has("e") && has("s") && has("w")
	roles := make([]role, len(names))
	for i, name := range names {
		roles[i] = roleOf(name)
		name = strings.ToLower(name)
		switch {
		case initials && slices.Contains([]string{"n", "e", "s", "w"}, name):
			roles[i] = role{compassRole, compass[name]}
		case slices.Contains([]string{"down", "up", "bottom", "top"}, name) && (has("north") || has("south") || initials):
			roles[i].number += 2 // y is taken
		}
	}
	return roles
}
