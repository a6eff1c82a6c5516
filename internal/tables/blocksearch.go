package tables

import "slices"

// A blockSearch is the neighbour algorithm within one block, from which the offset
// tables are filled.
type blockSearch struct {
	tables *Tables
	// parentState returns the state of the parent of a cell, depth levels down.
	parentState func(depth, low, state int) int
}

// searchByCellState needs a state group.
func searchByCellState(t *Tables) blockSearch {
	parents, b := ParentStates(t), t.Branching()
	return blockSearch{t, func(_, low, state int) int { return int(parents[state*b+low%b]) }}
}

// searchByBlockState is for the cells of a block with the given state.
func searchByBlockState(t *Tables, blockState int) blockSearch {
	return blockSearch{t, func(depth, low, _ int) int {
		parents := BlockOf(t, depth-1)
		return int(parents.Next[blockState*int(parents.Size)+low/t.Branching()])
	}}
}

// A searchEnd is a neighbour's low part and state. If low is None, it is the state of
// the block and the facet through which the query leaves that, which may be None too.
type searchEnd struct{ low, state, facet int }

func (s blockSearch) run(depth, low, state, facet int) searchEnd {
	if depth == 0 || facet == None {
		return searchEnd{None, state, facet}
	}
	t, b := s.tables, s.tables.Branching()
	parent, j := s.parentState(depth, low, state), low%b
	if sibling := t.Sibling(parent, j, facet); sibling != None {
		return searchEnd{low - j + sibling, t.ChildState(parent, sibling), None}
	}
	other := s.run(depth-1, low/b, parent, t.ParentFacet(parent, j, facet))
	if other.low == None {
		return other
	}
	opponent := t.Opponent(parent, other.state, j, facet)
	if opponent == None {
		return searchEnd{None, None, None}
	}
	return searchEnd{other.low*b + opponent, t.ChildState(other.state, opponent), None}
}

// offsets returns, by low part, the offset of the neighbour of a cell with the given
// state, or Elsewhere. What is found within a smaller block holds in every larger one.
func (s blockSearch) offsets(depth, state, facet int) []int16 {
	if depth == 0 {
		return []int16{Elsewhere}
	}
	offsets := slices.Repeat(s.offsets(depth-1, state, facet), s.tables.Branching())
	for low, offset := range offsets {
		if offset != Elsewhere {
			continue
		}
		if end := s.run(depth, low, state, facet); end.low != None {
			offsets[low] = int16(end.low - low)
		}
	}
	return offsets
}
