package hilbert

import (
	"sync"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// In space, a look-up takes four levels: a cube of 16 cells to a side. Index and entry each have
// a state above twelve bits, which are a position or the corner x + 16y + 256z.
var (
	cubePositions, cubeCorners [1 << 16]uint16
	cubesFilled                sync.Once
)

const twelveBits = 1<<12 - 1

func fillCubes() {
	block := tables.BlockOf(space.Finder().Tables(), 4)
	for cornerIndex, position := range block.LowAt {
		positionIndex := cornerIndex&^twelveBits | int(position)
		state := block.Next[positionIndex] << 12
		cubePositions[cornerIndex], cubeCorners[positionIndex] = state|position, state|uint16(cornerIndex&twelveBits)
	}
}

// topState pads a level to 12 or 24. From the root, first children have the states 1, 2 and
// then the root's again, and all lie at the origin.
func topState(level int) uint16 { return uint16(uint(level)%3) << 12 }

// spread puts the three groups of four bits of a number 16 bits apart, and gather is the inverse.
func spread(x uint64) uint64 { return x * (1 | 1<<12 | 1<<24) & 0xF_000F_000F }

func gather(x uint64) uint64 { return x & 0xF_000F_000F * (1<<28 | 1<<40 | 1<<52) >> 52 }

// encodeCubes takes three corners that lie 16 bits apart. It returns the last entry too.
func encodeCubes(above uint16, corners uint64) (uint64, uint16) {
	a := cubePositions[above&^twelveBits|uint16(corners>>32)]
	b := cubePositions[a&^twelveBits|uint16(corners>>16)]
	c := cubePositions[b&^twelveBits|uint16(corners)]
	return uint64(a&twelveBits)<<24 | uint64(b&twelveBits)<<12 | uint64(c&twelveBits), c
}

// decodeCubes is the inverse, on the low 36 bits of a position. The states stay between the corners.
func decodeCubes(above uint16, position uint64) (uint64, uint16) {
	a := cubeCorners[above&^twelveBits|uint16(position>>24&twelveBits)]
	b := cubeCorners[a&^twelveBits|uint16(position>>12&twelveBits)]
	c := cubeCorners[b&^twelveBits|uint16(position&twelveBits)]
	return uint64(a)<<32 | uint64(b)<<16 | uint64(c), c
}
