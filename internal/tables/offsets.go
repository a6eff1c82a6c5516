package tables

import (
	"math"
	"slices"
)

// An OffsetTable answers a query in one look-up if the neighbour lies in the same
// block, which is nearly always. It goes by the cell's own state, so that the first
// step of the algorithm needs no ancestor.
type OffsetTable struct {
	Residues
	// Offsets holds a column for each state and facet, by Index: the neighbour's
	// position less the cell's, or Elsewhere. In a symmetric model all states share
	// the root's columns, so that the table can be that much deeper. One spare entry
	// lets vector code read pairs.
	Offsets []int16
	// Starts holds where each column starts, by state×facets + facet, and Columns
	// holds the same as slices, by state and facet.
	Starts      []uint32
	Columns     [][][]int16
	BlockLookup *BlockLookup // may be nil
}

// Elsewhere is the offset of a neighbour that may lie outside the block.
const Elsewhere = math.MinInt16

// A BlockLookup answers most queries that miss the offset table of a palindromic
// model. It asks that table again, now for the block's own neighbour; within that,
// the palindrome formula gives the cell.
type BlockLookup struct {
	Block Divisor
	// Columns is indexed like Offsets. It holds the number of the column in which to
	// look the block up, or NoColumn.
	Columns []uint8
}

// NoColumn marks a query that ends within its block.
const NoColumn = math.MaxUint8

// OffsetColumns returns the number of columns that an offset table has.
func OffsetColumns(t *Tables) int {
	if t.parts.Symmetries != nil {
		return t.Facets()
	}
	return t.States() * t.Facets()
}

// OffsetColumnNumbers returns the column of each state×facets + facet.
func OffsetColumnNumbers(t *Tables) []int {
	numbers := make([]int, t.States()*t.Facets())
	for i := range numbers {
		numbers[i] = i
	}
	for state, images := range t.parts.Symmetries {
		for facet, image := range images {
			numbers[state*t.Facets()+image] = facet
		}
	}
	return numbers
}

// columnQuery returns the state and facet whose answers a column holds.
func columnQuery(t *Tables, column int) (state, facet int) {
	if t.parts.Symmetries != nil {
		return t.parts.Root, column
	}
	return column / t.Facets(), column % t.Facets()
}

// DeepestOffsets returns the depth of the largest offset table that stays in the
// second-level cache. It is 0 without a state group.
func DeepestOffsets(t *Tables) int {
	const maxEntries = 3 << 16
	const maxCells = math.MaxInt16 + 1 // which keeps every offset clear of Elsewhere
	if ParentStates(t) == nil {
		return 0
	}
	return DeepestBlock(t, min(maxCells, maxEntries/OffsetColumns(t)))
}

// Offsets returns the offset table for the level that ends at the given position. It
// spans at most depth levels, which is at most [DeepestOffsets].
func Offsets(t *Tables, depth, level int, last uint64) OffsetTable {
	for !newResidues(uint64(power(t.Branching(), depth))).serves(last) {
		depth--
	}
	if level <= depth {
		// The block is the whole level, so a cell without a neighbour in it has none.
		return *newOffsetTable(t, level, 0)
	}
	table := *t.derived.offsets[depth].get(func() *OffsetTable { return newOffsetTable(t, depth, Elsewhere) })
	if level < 2*depth {
		table.BlockLookup = nil // a block of blocks would reach past the root
	}
	return table
}

// newOffsetTable gives the offset missing to the cells without a neighbour in the block.
func newOffsetTable(t *Tables, depth int, missing int16) *OffsetTable {
	size := power(t.Branching(), depth)
	numbers := OffsetColumnNumbers(t)
	table := &OffsetTable{Residues: newResidues(uint64(size)), Offsets: make([]int16, OffsetColumns(t)*size+1)}
	if t.parts.Palindrome && missing == Elsewhere && depth > 0 && OffsetColumns(t) <= NoColumn {
		table.BlockLookup = &BlockLookup{NewDivisor(uint64(size)), slices.Repeat([]uint8{NoColumn}, len(table.Offsets))}
	}

	search := searchByCellState(t)
	for column := range OffsetColumns(t) {
		state, facet := columnQuery(t, column)
		for low, offset := range search.offsets(depth, state, facet) {
			entry := column*size + int(table.Index(uint64(low)))
			table.Offsets[entry] = offset
			if offset != Elsewhere {
				continue
			}
			table.Offsets[entry] = missing
			if table.BlockLookup == nil {
				continue
			}
			if end := search.run(depth, low, state, facet); end.facet != None {
				table.BlockLookup.Columns[entry] = uint8(numbers[end.state*t.Facets()+end.facet])
			}
		}
	}

	columns := make([][]int16, len(numbers))
	for i, number := range numbers {
		table.Starts = append(table.Starts, uint32(number*size))
		columns[i] = row(table.Offsets, number, size)
	}
	table.Columns = slices.Collect(slices.Chunk(columns, t.Facets()))
	return table
}
