package tables

import (
	"encoding/binary"
	"slices"
)

// Transitions takes a state some levels down, as [Block.Next] does. The cells of a block do that
// in only a few different ways, such as one for each element of the state group. So the table
// need not grow with the states, and can be deep.
type Transitions struct {
	Depth int
	// Maps holds, by low part, the number of a map from states to states.
	Maps []uint16
	// Next is indexed by map×states + state.
	Next []uint16
}

// TransitionsOf returns the tables by depth, from 0 to at least 1, as deep as they stay small.
func TransitionsOf(t *Tables) []*Transitions {
	const maxCells, maxNext = 1 << 15, 1 << 13
	return t.derived.transitions.get(func() []*Transitions {
		identity := make([]uint16, t.States())
		for state := range identity {
			identity[state] = uint16(state)
		}
		all := []*Transitions{{Maps: []uint16{0}, Next: identity}}
		all = append(all, all[0].deeper(t))
		for depth := 1; depth < DeepestBlock(t, maxCells) && len(all[depth].Next) <= maxNext; depth++ {
			deeper := all[depth].deeper(t)
			if len(deeper.Next) > maxNext {
				break
			}
			all = append(all, deeper)
		}
		return all
	})
}

// deeper returns the table with one more level at the bottom.
func (above *Transitions) deeper(t *Tables) *Transitions {
	deeper, b := &Transitions{Depth: above.Depth + 1}, t.Branching()
	var byMapAndChild []uint16
	numbers := map[string]uint16{}
	next, key := make([]uint16, t.States()), make([]byte, 2*t.States())
	for outer := range slices.Chunk(above.Next, t.States()) {
		for j := range b {
			for state, parent := range outer {
				next[state] = uint16(t.ChildState(int(parent), j))
				binary.LittleEndian.PutUint16(key[2*state:], next[state])
			}
			number, isKnown := numbers[string(key)]
			if !isKnown {
				number = uint16(len(numbers))
				numbers[string(key)] = number
				deeper.Next = append(deeper.Next, next...)
			}
			byMapAndChild = append(byMapAndChild, number)
		}
	}
	for _, number := range above.Maps {
		deeper.Maps = append(deeper.Maps, row(byMapAndChild, int(number), b)...)
	}
	return deeper
}
