package tables

import "math"

// BlockOffsets is the offset table for a model without a state group. It goes by the state
// of the block, which comes from the root.
type BlockOffsets struct {
	Depth int
	Size  uint64
	// Offsets is indexed by (facet×Size + low)×states + state, since the state is known last. It
	// is 0 where the neighbour is not in the block.
	Offsets []int16
}

// DeepestBlockOffsets returns the depth of [BlockOffsetsOf], which may be 0.
func DeepestBlockOffsets(t *Tables) int {
	const maxEntries = 3 << 16
	return DeepestBlock(t, min(math.MaxInt16, maxEntries/OffsetColumns(t)))
}

// BlockOffsetsOf returns the largest such table that stays in the second-level cache.
func BlockOffsetsOf(t *Tables) *BlockOffsets {
	return t.derived.blockOffsets.get(func() *BlockOffsets {
		depth := DeepestBlockOffsets(t)
		byState := Flat{Tables: t, OffsetDepth: depth}.Offsets()
		table := &BlockOffsets{depth, BlockOf(t, depth).Size, make([]int16, len(byState))}
		perState := len(byState) / t.States()
		for i, offset := range byState {
			table.Offsets[i%perState*t.States()+i/perState] = int16(offset)
		}
		return table
	})
}
