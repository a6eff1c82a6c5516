package dump

import (
	"fmt"
	"slices"
)

// LeafLayout returns the layout of a list of cells, each with a level and a position.
// Without names, those are the only two columns, in that order.
func (t *Table) LeafLayout() (*Layout, error) {
	l := &Layout{Table: t, level: len(t.columns) - 2, index: len(t.columns) - 1}
	if !t.named && (l.level == 0 || l.level == 1 && t.rowLabels) {
		return l, nil
	}
	only := func(kind roleKind) int {
		is := func(c column) bool { return roleOf(c.name).kind == kind }
		found := slices.IndexFunc(t.columns, is)
		if slices.ContainsFunc(t.columns[found+1:], is) {
			return absent
		}
		return found
	}
	l.level, l.index = only(levelRole), only(indexRole)
	if !l.HasLevels() || !l.HasKeys() {
		return nil, fmt.Errorf("%s: leaves need one column named level and one named position, or just those two without names", t.Place(t.Line(0)))
	}
	return l, nil
}
