package keys

import (
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A binaryCodec serves a binary grid: one with k = 2 in two or three dimensions, whose
// states fit a key table. Its methods on one cell give some result for any argument.
type binaryCodec struct {
	encoding, decoding *tables.KeyTable
	// topRow is the entry to start from, and below the number of levels under that step.
	topRow uint16
	below  int
	// topMask keeps the first step in the plane from reading past x into y.
	topMask uint64

	toCurve, toMorton             simd.Transducer
	isMorton, isHilbert, hasGroup bool

	// deepLoop serves a long batch without kernels. If it goes by cubes, it starts at paddedRoot.
	deepLoop   plainLoop
	paddedRoot uint16
}

// newBinaryCodec returns nil where none serves.
func newBinaryCodec(t *tables.Tables, level int) *binaryCodec {
	d := tables.GridOf(t).Dimension
	depth, isPlaneOrSpace := map[int]int{2: 5, 3: 3}[d] // as encode2 and the others shift
	if !isPlaneOrSpace || !tables.HasKeyTable(t, depth) || level == 0 {
		return nil
	}
	c := &binaryCodec{
		encoding: tables.KeyTableOf(t, depth, tables.Encoding), decoding: tables.KeyTableOf(t, depth, tables.Decoding),
		below: (level - 1) / depth * depth,
	}
	c.topRow = uint16((t.States() + level - c.below - 1) << (depth * d))
	c.topMask = (1<<(level-c.below) - 1) * (1 | 1<<32)
	c.toCurve, c.toMorton = simd.NewTransducer(t, level, tables.Encoding), simd.NewTransducer(t, level, tables.Decoding)
	c.hasGroup = tables.ParentStates(t) != nil
	c.isMorton = t.States() == 1
	for digit, entry := range tables.Rewriting(t, 1, tables.Encoding)[:t.Branching()] {
		c.isMorton = c.isMorton && int(entry) == digit
	}
	c.isHilbert = d == 2 && isHilbert(t)
	if c.isHilbert {
		c.deepLoop = bySquares
	}
	if d == 3 && tables.HasKeyTable(t, CubeDepth) {
		if top, canPad := paddedRoot(t, level); canPad {
			c.deepLoop, c.paddedRoot = byCubes, top
		}
	}
	return c
}

// beatsOffsetTable reports whether decoding and encoding in bulk is the faster way to neighbours.
// It is if the kernels read no table, or if the offset table is small for want of a state group.
func (c *binaryCodec) beatsOffsetTable() bool {
	return c.isHilbert || c.toMorton.InRegisters() || !c.hasGroup
}

// isHilbert reports whether a grid in the plane has the curve of [simd.FromHilbert], at
// every level. It follows each pair of a state and a turn that occurs.
func isHilbert(t *tables.Tables) bool {
	type turned struct{ state, swap, mirror int }
	seen := map[turned]bool{}
	for queue := []turned{{state: t.Root()}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if seen[at] {
			continue
		}
		seen[at] = true
		for digit, cell := range tables.GridOf(t).Cells[at.state] {
			h, l := digit>>1, digit&1
			if x := h ^ at.swap&l ^ at.mirror; cell[0] != x || cell[1] != x^l {
				return false
			}
			queue = append(queue, turned{t.ChildState(at.state, digit), at.swap ^ h ^ l ^ 1, at.mirror ^ h&l})
		}
	}
	return true
}

// encode2 returns the position of a cell in the plane.
func (c *binaryCodec) encode2(x, y uint64) (position uint64) {
	// Side by side, the two take one shift. No coordinate has more than 32 bits.
	table, entry, both := c.encoding, uint64(c.topRow), x|y<<32
	mask := c.topMask
	for shift := c.below; shift >= 0; shift -= 5 {
		digits := both >> (shift & 63) & mask
		entry = uint64(table[uint16(entry&^1023|digits|digits>>27)])
		position = position<<10 | entry&1023
		mask = 31 | 31<<32
	}
	return position
}

// decode2 is the inverse. It returns the cell's state too.
func (c *binaryCodec) decode2(position uint64) (x, y uint64, state int) {
	table, entry, both := c.decoding, uint64(c.topRow), uint64(0)
	for shift := 2 * c.below; shift >= 0; shift -= 10 {
		entry = uint64(table[uint16(entry&^1023|position>>(shift&63)&1023)])
		both = both<<5 | (entry|entry<<27)&(31|31<<32)
	}
	return both & (1<<32 - 1), both >> 32, int(entry >> 10)
}

// encode3 returns the position of a cell in space.
func (c *binaryCodec) encode3(x, y, z uint64) (position uint64) {
	// Side by side, the three take one shift. No coordinate has more than 21 bits.
	table, entry, all := c.encoding, c.topRow, x|y<<21|z<<42
	for shift := c.below; shift >= 0; shift -= 3 {
		const digits, gather = 7 | 7<<21 | 7<<42, 1<<55 | 1<<37 | 1<<19
		entry = table[entry&^511|uint16(all>>(shift&63)&digits*gather>>55)]
		position = position<<9 | uint64(entry&511)
	}
	return position
}

// decode3 is like decode2.
func (c *binaryCodec) decode3(position uint64) (x, y, z uint64, state int) {
	table, entry, all := c.decoding, c.topRow, uint64(0)
	for shift := 3 * c.below; shift >= 0; shift -= 9 {
		const digits, spread = 7 | 7<<21 | 7<<42, 1 | 1<<18 | 1<<36
		entry = table[entry&^511|uint16(position>>(shift&63)&511)]
		all = all<<3 | uint64(entry&511)*spread&digits
	}
	return all & (1<<21 - 1), all >> 21 & (1<<21 - 1), all >> 42, int(entry >> 9)
}
