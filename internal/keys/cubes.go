package keys

import "github.com/sfccheck/sfccheck/internal/tables"

// CubeDepth is the depth of the key tables for a 3D curve with few states, such as Hilbert's:
// a look-up takes a cube of 16 cells to a side. Index and entry each have a state above twelve
// bits, which are a position or the corner x + 16y + 256z. A level is padded to 12 or 24.
const CubeDepth = 4

const twelveBits = 1<<12 - 1

// paddedRoot returns the entry to start from on a level that is padded. It has a state from
// which first children, all at the origin, lead to the root's. It reports false if there is none.
func paddedRoot(t *tables.Tables, level int) (uint16, bool) {
	padding := (24 - level) % 12
	for start := range t.States() {
		state, atOrigin := start, true
		for range padding {
			cell := tables.GridOf(t).Cells[state][0]
			atOrigin = atOrigin && cell[0]|cell[1]|cell[2] == 0
			state = t.ChildState(state, 0)
		}
		if atOrigin && state == t.Root() {
			return uint16(start) << 12, true
		}
	}
	return 0, false
}

// JoinCorners takes the low twelve bits of each coordinate, and returns the corners within
// three nested cubes, 16 bits apart.
func JoinCorners(x, y, z uint64) uint64 { return spread(x) | spread(y)<<4 | spread(z)<<8 }

// SplitCorners is the inverse of [JoinCorners].
func SplitCorners(corners uint64) (x, y, z uint64) {
	return gather(corners), gather(corners >> 4), gather(corners >> 8)
}

// spread puts the three groups of four bits of a number 16 bits apart, and gather is the inverse.
func spread(x uint64) uint64 { return x & twelveBits * (1 | 1<<12 | 1<<24) & 0xF_000F_000F }

func gather(x uint64) uint64 { return x & 0xF_000F_000F * (1<<28 | 1<<40 | 1<<52) >> 52 }

// EncodeCubes goes down twelve levels from an entry. It returns the last entry too.
func EncodeCubes(table *tables.KeyTable, above uint16, corners uint64) (uint64, uint16) {
	a := table[above&^twelveBits|uint16(corners>>32)]
	b := table[a&^twelveBits|uint16(corners>>16)]
	c := table[b&^twelveBits|uint16(corners)]
	return uint64(a&twelveBits)<<24 | uint64(b&twelveBits)<<12 | uint64(c&twelveBits), c
}

// DecodeCubes is the inverse, on the low 36 bits of a position. The states stay between the corners.
func DecodeCubes(table *tables.KeyTable, above uint16, position uint64) (uint64, uint16) {
	a := table[above&^twelveBits|uint16(position>>24&twelveBits)]
	b := table[a&^twelveBits|uint16(position>>12&twelveBits)]
	c := table[b&^twelveBits|uint16(position&twelveBits)]
	return uint64(a)<<32 | uint64(b)<<16 | uint64(c), c
}
