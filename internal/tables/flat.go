package tables

import (
	"maps"
	"slices"
)

// Flat gives the tables as plain lists of numbers, which is how generated code holds them.
type Flat struct {
	Tables *Tables
	// OffsetDepth is the depth of the offset table, and BlockDepth that of the blocks
	// through which states and coordinates are found.
	OffsetDepth, BlockDepth int
}

func widened[Entry int32 | uint16](entries []Entry) []int {
	wide := make([]int, len(entries))
	for i, e := range entries {
		wide[i] = int(e)
	}
	return wide
}

// ChildStates returns S^c.
func (f Flat) ChildStates() []int { return widened(f.Tables.parts.Next) }

// ParentStates returns S^p.
func (f Flat) ParentStates() []int { return widened(ParentStates(f.Tables)) }

// Slots returns the slot of each state's child.
func (f Flat) Slots() []int { return widened(f.Tables.parts.Slot) }

// Children returns the child in each state's slot.
func (f Flat) Children() []int { return widened(f.Tables.parts.Child) }

// Steps returns N, and where that is None, F^p as [Leaving] encodes it.
func (f Flat) Steps() []int {
	steps := widened(f.Tables.parts.Sibling)
	for i, across := range f.Tables.parts.ParentFacet {
		if steps[i] == None {
			steps[i] = Leaving(int(across))
		}
	}
	return steps
}

// IgnoresOtherState reports whether each state and facet has only one list of opponents.
func (f Flat) IgnoresOtherState() bool {
	return !slices.ContainsFunc(f.Tables.parts.Borders, func(borders []Border) bool {
		return slices.ContainsFunc(borders, func(b Border) bool { return b.Opponents != borders[0].Opponents })
	})
}

// OpponentLists returns the most rows that Opponents can have.
func (f Flat) OpponentLists() int { return len(f.Tables.parts.OpponentLists) }

// usedLists returns the lists of opponents between cells, without those among
// siblings. There is at least one, so that no table is empty.
func (f Flat) usedLists() []int32 {
	used := map[int32]bool{}
	for _, borders := range f.Tables.parts.Borders {
		for _, b := range borders {
			used[b.Opponents] = true
		}
	}
	if len(used) == 0 {
		return []int32{0}
	}
	return slices.Sorted(maps.Keys(used))
}

// OpponentRows returns the row of Opponents for each state, facet and, unless that is
// ignored, other state. It leaves 0 for states that never meet.
func (f Flat) OpponentRows() []int {
	used, others := f.usedLists(), f.Tables.States()
	if f.IgnoresOtherState() {
		others = 1
	}
	rows := make([]int, len(f.Tables.parts.Borders)*others)
	for i, borders := range f.Tables.parts.Borders {
		for _, b := range borders {
			rows[i*others+int(b.State)%others], _ = slices.BinarySearch(used, b.Opponents)
		}
	}
	return rows
}

// Opponents returns the slot opposite, or None, by row, slot and facet.
func (f Flat) Opponents() []int {
	p, used := &f.Tables.parts, f.usedLists()
	opposite := slices.Repeat([]int{None}, len(used)*p.Branching*p.Facets)
	for n, list := range used {
		for _, o := range p.OpponentLists[list] {
			opposite[(n*p.Branching+int(o.Slot))*p.Facets+int(o.Facet)] = int(o.Opposite)
		}
	}
	return opposite
}

// OffsetColumns returns the column of Offsets for each state and facet.
func (f Flat) OffsetColumns() []int { return OffsetColumnNumbers(f.Tables) }

// Offsets returns the offset of each neighbour within a block, or 0, by column and
// low part. A column is for the cell's own state if there is a state group, and else
// for the block's.
func (f Flat) Offsets() []int {
	t, block := f.Tables, BlockOf(f.Tables, f.OffsetDepth)
	size := int(block.Size)
	offsets := make([]int, OffsetColumns(t)*size)
	for column := range OffsetColumns(t) {
		state, facet := columnQuery(t, column)
		search := searchByCellState(t)
		if block.Previous == nil {
			search = searchByBlockState(t, state)
		}
		for low := range size {
			if end := search.run(f.OffsetDepth, low, state, facet); end.low != None {
				offsets[column*size+low] = end.low - low
			}
		}
	}
	return offsets
}

// BlockStates returns [Block.Next], with a last row for the top levels.
func (f Flat) BlockStates() []int { return f.withTopRow(1, func(b *Block) []uint16 { return b.Next }) }

// BlockCells returns [Block.LowAt] in the same way.
func (f Flat) BlockCells() []int { return f.withTopRow(1, func(b *Block) []uint16 { return b.LowAt }) }

// BlockCorners returns [Block.Corner] in the same way.
func (f Flat) BlockCorners() []int {
	return f.withTopRow(GridOf(f.Tables).Dimension, func(b *Block) []uint16 { return b.Corner })
}

// withTopRow appends a row for the levels left over at the top of a position, one for each state
// that a root has. The root's block of depth n starts b^n - 1 cells into it.
func (f Flat) withTopRow(perCell int, table func(*Block) []uint16) []int {
	deepest := BlockOf(f.Tables, f.BlockDepth)
	entries := widened(table(deepest))
	states, _ := f.topRows()
	for i, state := range states {
		topRow := (f.Tables.States() + i) * int(deepest.Size)
		for depth := range f.BlockDepth {
			block := BlockOf(f.Tables, depth)
			start := (topRow + int(block.Size-1)) * perCell
			entries = append(entries, make([]int, start-len(entries))...)
			entries = append(entries, widened(row(table(block), int(state), int(block.Size)*perCell))...)
		}
	}
	return entries
}

// topRows returns the state of each such row, and the row of each root.
func (f Flat) topRows() (states []int32, rows []int) {
	rowOf := map[int32]int{}
	for _, state := range RootStates(f.Tables) {
		if _, known := rowOf[state]; !known {
			rowOf[state] = len(states)
			states = append(states, state)
		}
		rows = append(rows, rowOf[state])
	}
	return states, rows
}

// RootRows returns, for each root, which of the rows for the top levels it has.
func (f Flat) RootRows() []int {
	_, rows := f.topRows()
	return rows
}

// RootStates returns the state of each root.
func (f Flat) RootStates() []int { return widened(RootStates(f.Tables)) }

// Joins returns the root and the crossing of each of [Forest.Joins].
func (f Flat) Joins() (entries []int) {
	for _, join := range f.Tables.forest.Joins {
		entries = append(entries, int(join.Root), int(join.Crossing))
	}
	return entries
}

// CrossingSteps returns the slot opposite and the next crossing, by crossing and slot.
func (f Flat) CrossingSteps() (entries []int) {
	for _, crossing := range f.Tables.forest.Crossings {
		for _, step := range crossing.Below {
			entries = append(entries, int(step.OtherSlot), int(step.Crossing))
		}
	}
	return entries
}

// CrossingFacets returns the two facets of each crossing.
func (f Flat) CrossingFacets() (entries []int) {
	for _, crossing := range f.Tables.forest.Crossings {
		entries = append(entries, int(crossing.Facet), int(crossing.OtherFacet))
	}
	return entries
}
