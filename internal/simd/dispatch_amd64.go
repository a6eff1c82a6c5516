//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// Kernel names the instructions in use.
func Kernel() string {
	if cpu.X86.HasAVX2 {
		return "AVX2"
	}
	return "portable"
}

// whole returns how many of n entries a kernel takes: eight at a time.
func whole(n int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return n &^ 7
}

// LookUp adds to each position its offset, and sets bit i of missed, which must
// be clear, where that is 0.
func LookUp(s *Shortcut, positions []uint64, states, facets []uint16, out, missed []uint64) int {
	n := whole(len(positions))
	if n == 0 {
		return 0
	}
	_, _, _, _ = states[n-1], facets[n-1], out[n-1], missed[(n-1)/64]
	var inRange bool
	if len(s.Columns) <= 16 && s.Block > 1 {
		// So few columns fit in a register, which saves one gather of two.
		var numbers [16]uint8
		for i, column := range s.Columns {
			numbers[i] = uint8(column / uint32(s.Block))
		}
		inRange = lookUpFewAVX2(s, &numbers, &positions[0], &states[0], &facets[0], &out[0], &missed[0], n)
	} else {
		inRange = lookUpAVX2(s, nil, &positions[0], &states[0], &facets[0], &out[0], &missed[0], n)
	}
	if !inRange {
		clear(missed)
		return 0
	}
	return n
}

// Parities computes the state of each position.
func Parities(p *Parity, positions []uint64, out []uint16) int {
	if n := whole(len(positions)); n > 0 && paritiesAVX2(p, &positions[0], &out[:n][0], n) {
		return n
	}
	return 0
}

// Schrack steps each position along the axis of its facet, or leaves it as it is
// at the edge of the grid.
func Schrack(in *Interleaving, positions []uint64, facets []uint16, out []uint64) int {
	if n := whole(len(positions)); n > 0 && schrackAVX2(in, &positions[0], &facets[:n][0], &out[:n][0], n) {
		return n
	}
	return 0
}

func addBase(out []uint64, offsets []int16, base uint64) int {
	n := whole(len(out))
	if n > 0 {
		addBaseAVX2(&out[0], &offsets[0], base, n)
	}
	return n
}
