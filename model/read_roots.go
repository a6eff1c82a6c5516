package model

import (
	"slices"
	"strconv"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model/internal/syntax"
)

var (
	rootKeys = []string{"state", "corners"}
	joinKeys = []string{"roots", "points"}
)

// tableList decodes a list of tables with the given keys, and notes where each stands.
func tableList[T any](d *decoder, n *syntax.Node, example string, keys []string, decode func(*syntax.Node) T) []T {
	var offsets []int32
	items := list(d, n, "a list such as ["+example+"]", func(item *syntax.Node) (decoded T) {
		offsets = append(offsets, item.Offset)
		before := len(d.refusedAt)
		if d.isTableOf(item, example, keys) {
			decoded = decode(item)
		}
		if len(d.refusedAt) > before {
			d.refusedAt[item.Offset] = true
		}
		return decoded
	})
	d.lists[n.Offset] = offsets
	return items
}

// isTableOf refuses all but a table whose keys are known, and each given once.
func (d *decoder) isTableOf(n *syntax.Node, example string, keys []string) bool {
	if !d.is(n, syntax.Table, "a table such as "+example) {
		return false
	}
	if n.Table == nil {
		d.refuse(n, "write it as "+example, "this table is not a list of key = value, with commas between")
		return false
	}
	for i, e := range n.Table.Entries {
		switch {
		case !slices.Contains(keys, e.Name):
			hint := text.Choices(e.Name, keys)
			if slices.Contains(topKeys, e.Name) {
				hint = "move it above the first table"
				d.Root.Table.StrayKey = true
			}
			d.log.add(Problem{d.location(int(e.Offset)), "unknown key " + quote(e.Name), hint})
		case slices.ContainsFunc(n.Table.Entries[:i], func(earlier syntax.Entry) bool { return earlier.Name == e.Name }):
			d.log.add(Problem{d.location(int(e.Offset)), quote(e.Name) + " is given twice", ""})
		default:
			continue
		}
		d.refusedAt[n.Offset] = true
		return false
	}
	return true
}

func (d *decoder) roots(n *syntax.Node) []Root {
	const example = `{ state = "G", corners = [0, 1, 2, 3] }`
	return tableList(d, n, example, rootKeys, func(n *syntax.Node) (root Root) {
		if state := n.Field("state"); state != nil {
			root.State = d.name(state)
		} else {
			d.refuse(n, "write it as "+example, "this root has no state")
		}
		if corners := n.Field("corners"); corners != nil {
			root.Corners = list(d, corners, "a list of labels", d.label)
		}
		return root
	})
}

// label takes any integer, since node numbers may be long.
func (d *decoder) label(n *syntax.Node) int {
	if !d.is(n, syntax.Number, "a whole number for a label") {
		return 0
	}
	if label, err := strconv.Atoi(n.Text); err == nil {
		return label
	}
	return d.integer(n)
}

func (d *decoder) joins(n *syntax.Node) []Join {
	const example = "{ roots = [0, 1], points = [[0, 2], [1, 3]] }"
	integers := func(n *syntax.Node) []int { return list(d, n, "a list of numbers", d.integer) }
	return tableList(d, n, example, joinKeys, func(n *syntax.Node) Join {
		if n.Field("roots") == nil || n.Field("points") == nil {
			d.refuse(n, "write it as "+example, "a join needs roots and points")
			return Join{}
		}
		before := len(d.refusedAt)
		roots := integers(n.Field("roots"))
		points := list(d, n.Field("points"), "two lists of points", integers)
		if len(roots) == 2 && len(points) == 2 {
			return Join{[2]int(roots), [2][]int(points)}
		}
		if len(d.refusedAt) == before {
			d.refuse(n, "write it as "+example, "a join needs two roots, and a list of points for each")
		}
		return Join{}
	})
}
