package checker

import (
	"errors"

	"slices"

	"github.com/sfccheck/sfccheck/model"
)

// A junction is two consecutive cells: below the first cell of a state, child j
// and then last children, and child j+1 and then first children.
type junction struct {
	top          *class
	j, depth     int
	state, other int
	contact      *contact
}

func (n junction) paths(branching int) (path, next []int) {
	return slices.Concat(n.top.path(), []int{n.j}, slices.Repeat([]int{branching - 1}, n.depth)),
		slices.Concat(n.top.path(), []int{n.j + 1}, make([]int, n.depth))
}

// checkFaceConnected decides whether consecutive cells are always neighbours. Any
// two are a junction, and the search keeps one for each two states and gluing.
func (g *geometry) checkFaceConnected() (Condition, error) {
	b, budget := g.model.Branching(), g.work+witnessBudget
	seen, contacts := map[pairKey]bool{}, map[*crossing]map[[2]int32]*contact{}
	var level []junction
	for depth, states := 0, g.order; len(states) > 0 || len(level) > 0; depth++ {
		// So far a junction holds its parents' states and contact.
		for ; len(states) > 0 && states[0].level == depth; states = states[1:] {
			for j := range b - 1 {
				level = append(level, junction{top: states[0], j: j, state: states[0].state, other: states[0].state})
			}
		}
		var below []junction
		for _, n := range level {
			x, err := g.cross(g.layouts[n.state], g.layouts[n.other], n.contact)
			if err != nil {
				return Condition{}, err
			}
			if contacts[x] == nil {
				contacts[x] = x.neighborsBySlots()
			}
			j, k := b-1, 0
			if n.contact == nil {
				j, k = n.j, n.j+1
			}
			inner := contacts[x][[2]int32{g.slot[n.state*b+j], g.slot[n.other*b+k]}]
			if inner == nil {
				path, next := n.paths(b)
				return g.failure(func(cells []model.Cell) string {
					return g.places(cells[0], cells[1]) + " follow each other, but share no whole facet"
				}, path, next)
			}
			n = junction{n.top, n.j, n.depth + 1, g.model.ChildState(n.state, j), g.model.ChildState(n.other, k), g.contacts[inner.gluing]}
			if key := (pairKey{int32(n.state), int32(n.other), inner.gluing}); !seen[key] {
				seen[key], below = true, append(below, n)
			}
			if !inner.glued && g.work > budget {
				return Condition{}, errors.New("since R2 fails, consecutive cells meet in more ways than could be listed")
			}
		}
		level = below
	}
	return Condition{Status: Pass}, nil
}

func (x *crossing) neighborsBySlots() map[[2]int32]*contact {
	bySlots := map[[2]int32]*contact{}
	for _, t := range x.touches {
		if t.contact.kind == neighbors {
			bySlots[[2]int32{t.slot, t.otherSlot}] = t.contact
		}
	}
	return bySlots
}
