package tables

import "github.com/sfccheck/sfccheck/internal/cubes"

// A Block is the descendants of a cell some levels down, for each state that the cell
// may have. A descendant's index within the block is the low part of its position.
type Block struct {
	Divisor // by the number of cells

	// These are indexed by state×Size + low.
	Next     []uint16 // from the block's state to the cell's
	Previous []uint16 // and back; nil without a state group

	// These are set for a grid model.
	Side   uint64   // the number of cells to a side
	Corner []uint16 // by (state×Size + low)×dimension + axis
	LowAt  []uint16 // by state×Size + the corner in base Side, axis 0 last
}

// BlockOf returns the block of a depth that is at most [DeepestBlock].
func BlockOf(t *Tables, depth int) *Block {
	return t.derived.blocks[depth].get(func() *Block {
		size := power(t.Branching(), depth)
		block := &Block{Divisor: NewDivisor(uint64(size)), Next: make([]uint16, 0, t.States()*size)}
		for state := range t.States() {
			block.Next = appendStates(block.Next, t, state, depth)
		}
		if ParentStates(t) != nil {
			block.Previous = make([]uint16, len(block.Next))
			for i, state := range block.Next {
				block.Previous[int(state)*size+i%size] = uint16(i / size)
			}
		}
		if grid := GridOf(t); grid != nil {
			block.fillCorners(t, grid, depth)
		}
		return block
	})
}

// appendStates appends the states of a cell's descendants, so many levels down.
func appendStates(states []uint16, t *Tables, state, depth int) []uint16 {
	if depth == 0 {
		return append(states, uint16(state))
	}
	inner := BlockOf(t, depth-1)
	for _, child := range row(t.parts.Next, state, t.Branching()) {
		states = append(states, row(inner.Next, int(child), int(inner.Size))...)
	}
	return states
}

func (b *Block) fillCorners(t *Tables, grid *Grid, depth int) {
	dimension, size := grid.Dimension, int(b.Size)
	b.Side = uint64(power(grid.K, depth))
	b.Corner = make([]uint16, len(b.Next)*dimension)
	b.LowAt = make([]uint16, len(b.Next))
	if depth == 0 {
		return
	}
	inner := BlockOf(t, depth-1)
	for entry := range b.Next {
		state, low := entry/size, entry%size
		j, within := inner.Divide(uint64(low))
		corner := row(b.Corner, entry, dimension)
		for axis, x := range row(inner.Corner, t.ChildState(state, int(j))*int(inner.Size)+int(within), dimension) {
			corner[axis] = uint16(grid.Cells[state][j][axis])*uint16(inner.Side) + x
		}
		b.LowAt[state*size+cubes.Number(corner, int(b.Side))] = uint16(low)
	}
}
