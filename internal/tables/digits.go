package tables

import (
	"math/bits"
	"slices"
)

// A DigitTable takes an automaton through some levels of any grid. To encode, it reads a digit
// of each coordinate and writes one of the position; to decode, the reverse.
type DigitTable struct {
	InRadix, OutRadix uint64
	// An entry holds a field of so many bits for each digit that is written, axis 0 lowest,
	// and above those the next state.
	FieldBits, FieldMask uint64
	// Entries is indexed by the number whose digits are the state, and then those that are read,
	// axis 0 first.
	Entries []uint32
}

// DigitTableOf returns the table of a depth. Up to the 2²² entries that one level may have,
// an entry has room for all its fields.
func DigitTableOf(t *Tables, depth int, way Way) *DigitTable {
	return t.derived.digitTables[way][depth].get(func() *DigitTable {
		block, dimension := BlockOf(t, depth), GridOf(t).Dimension
		table := &DigitTable{InRadix: block.Side, OutRadix: block.Size, Entries: make([]uint32, len(block.Next))}
		if way == Decoding {
			table.InRadix, table.OutRadix = block.Size, block.Side
		}
		table.FieldBits = uint64(bits.Len64(table.OutRadix - 1))
		table.FieldMask = 1<<table.FieldBits - 1
		for cell, next := range block.Next {
			corner := row(block.Corner, cell, dimension)
			if way == Encoding {
				index, low := block.Divide(uint64(cell))
				for _, x := range corner {
					index = index*table.InRadix + uint64(x)
				}
				table.Entries[index] = uint32(next)<<table.FieldBits | uint32(low)
				continue
			}
			entry := uint32(next)
			for _, x := range slices.Backward(corner) {
				entry = entry<<table.FieldBits | uint32(x)
			}
			table.Entries[cell] = entry
		}
		return table
	})
}
