package dump

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// LeafLayout returns the layout of a list of cells, each with a level, and with a key or
// coordinates or both. Without names, the level comes first. Keys that hold their level need no
// column for it.
func (t *Table) LeafLayout(dimension int, keysHoldLevel bool) (*Layout, error) {
	names := t.names()
	roles := t.roles()
	levels, keys, spare := columnsOf(roles, levelRole), columnsOf(roles, indexRole), t.spareColumns(roles)
	axes, _ := axisColumns(roles) // beside a key, such columns may mean anything
	switch {
	case levels != nil:
	case keysHoldLevel && (keys != nil || len(spare) == 1):
		levels = []int{absent}
	case dimension == 2 && len(axes) == 3 && strings.EqualFold(names[axes[2]], "z"): // of map tiles
		levels, axes = axes[2:], axes[:2]
	case t.hasUnknownHeader && len(spare) > 2: // it may well put the level elsewhere
	case len(spare) > 0 && names[spare[0]] == "" && keys == nil:
		levels, spare = spare[:1], spare[1:]
	}
	switch {
	case keys != nil || axes != nil:
	case len(spare) == 1:
		keys = spare
	default:
		axes = spare
	}

	if len(columnsOf(roles, rootRole)) > 1 {
		return nil, fmt.Errorf("%s: the header above has two columns for the root", t.Place(t.Line(0)))
	}
	if len(levels) != 1 || len(keys) > 1 || keys == nil && len(axes) != dimension {
		return nil, fmt.Errorf("%s: a leaf needs one level, and one key or its coordinates; name the columns level,position or level,%s in a header, or with --columns and _ for the others",
			t.Place(t.Line(0)), strings.Join(text.AxisNames(dimension), ","))
	}
	l := &Layout{Table: t, level: levels[0], index: absent, roots: columnsOf(roles, rootRole)}
	if keys != nil {
		l.index = keys[0]
	}
	for _, column := range spare {
		if column != l.index && !slices.Contains(axes, column) {
			l.Ignored = append(l.Ignored, names[column])
		}
	}
	if len(axes) == dimension {
		l.axes, l.Dimension = axes, dimension
	}
	return l, nil
}
