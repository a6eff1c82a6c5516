package tables

import "math"

// BlockOffsets is the offset table for a model without a state group. It goes by the state
// of the block, which comes from the root.
type BlockOffsets struct {
	Depth int
	Size  uint64
	// Offsets is indexed by (facet×Size + low)×states + state. It is 0 where the neighbour
	// is not in the block.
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
		offsets := Flat{Tables: t, OffsetDepth: depth}.Offsets()
		return &BlockOffsets{depth, BlockOf(t, depth).Size, withStateLast[int16](offsets, t.States())}
	})
}

// NextByLow returns [Block.Next], indexed by low×states + state.
func NextByLow(t *Tables, depth int) []uint16 {
	return t.derived.nextByLow[depth].get(func() []uint16 { return withStateLast[uint16](BlockOf(t, depth).Next, t.States()) })
}

// withStateLast transposes a table with a row for each state. A look-up that waits for a
// state from the one before then has only an addition left to do.
func withStateLast[To int16 | uint16, From int | uint16](table []From, states int) []To {
	transposed, rowLength := make([]To, len(table)), len(table)/states
	for i, entry := range table {
		transposed[i%rowLength*states+i/rowLength] = To(entry)
	}
	return transposed
}
