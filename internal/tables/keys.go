package tables

// A Way is from a cell's coordinates to its position, or back.
type Way uint8

// The two ways.
const (
	Encoding Way = iota
	Decoding
)

// eachEntry visits the cells of a block of a grid with k = 2, for each state. It gives the
// number that is read and the one that is written: the low part, and the corner with bit
// i of axis a at the place that is given.
func eachEntry(t *Tables, depth int, way Way, place func(axis, bit int) int, visit func(state, in, out, next int)) {
	block, dimension := BlockOf(t, depth), GridOf(t).Dimension
	placed := make([]int, dimension*int(block.Side)) // by axis×Side + coordinate
	for i := range placed {
		axis, x := i/int(block.Side), i%int(block.Side)
		for bit := range depth {
			placed[i] |= x >> bit & 1 << place(axis, bit)
		}
	}
	for entry, next := range block.Next {
		low, corner := entry&int(block.Size-1), 0
		for axis, x := range row(block.Corner, entry, dimension) {
			corner |= placed[axis<<depth|int(x)]
		}
		state := entry >> (depth * dimension)
		if way == Encoding {
			visit(state, corner, low, int(next))
		} else {
			visit(state, low, corner, int(next))
		}
	}
}

// Rewriting returns the table between Morton keys and positions on a grid with k = 2, for so
// many levels. Index and entry are each a state×the block's size + digits. One spare entry
// lets vector code read pairs.
func Rewriting(t *Tables, depth int, way Way) []uint32 {
	return t.derived.rewriting[way][depth].get(func() []uint32 {
		dimension := GridOf(t).Dimension
		width := depth * dimension
		table := make([]uint32, t.States()<<width+1)
		eachEntry(t, depth, way, func(axis, bit int) int { return bit*dimension + axis }, func(state, in, out, next int) {
			table[state<<width|in] = uint32(next<<width | out)
		})
		return table
	})
}

// A KeyTable is like [Rewriting], but between positions and coordinates that lie side by
// side, axis 0 lowest. Row States + n - 1 is the root's block of depth n, for the top of a
// key. Its size spares the check of an index.
type KeyTable = [1 << 16]uint16

// HasKeyTable reports whether t is of a grid with k = 2 that fits a [KeyTable] of some depth.
func HasKeyTable(t *Tables, depth int) bool {
	grid := GridOf(t)
	return grid.K == 2 && (t.States()+depth)<<(depth*grid.Dimension) <= len(KeyTable{})
}

// KeyTableOf needs [HasKeyTable].
func KeyTableOf(t *Tables, depth int, way Way) *KeyTable {
	return t.derived.keyTables[way][depth].get(func() *KeyTable {
		table := new(KeyTable)
		width := depth * GridOf(t).Dimension
		for n := 1; n <= depth; n++ {
			eachEntry(t, n, way, func(axis, bit int) int { return axis*depth + bit }, func(state, in, out, next int) {
				if n == depth {
					table[state<<width|in] = uint16(next<<width | out)
				}
				if state == t.Root() {
					table[(t.States()+n-1)<<width|in] = uint16(next<<width | out)
				}
			})
		}
		return table
	})
}
