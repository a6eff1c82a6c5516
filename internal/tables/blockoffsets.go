package tables

import "math"

// BlockOffsets is the offset table for a model without a state group. It goes by the state
// of the block, which comes from the root.
type BlockOffsets struct {
	Depth int
	Divisor
	// Offsets is indexed by (state×facets + facet)×Size + low. It is 0 where the neighbour
	// is not in the block.
	Offsets []int16
}

// DeepestBlockOffsets returns the depth of [BlockOffsetsOf], which may be 0.
func DeepestBlockOffsets(t *Tables) int {
	const maxEntries = 1 << 17
	return DeepestBlock(t, min(math.MaxInt16, maxEntries/OffsetColumns(t)))
}

// BlockOffsetsOf returns the largest such table that stays in the second-level cache.
func BlockOffsetsOf(t *Tables) *BlockOffsets {
	return t.derived.blockOffsets.get(func() *BlockOffsets {
		table := &BlockOffsets{Depth: DeepestBlockOffsets(t)}
		table.Divisor = BlockOf(t, table.Depth).Divisor
		for _, offset := range (Flat{Tables: t, OffsetDepth: table.Depth}).Offsets() {
			table.Offsets = append(table.Offsets, int16(offset))
		}
		return table
	})
}
