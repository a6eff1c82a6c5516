//go:build !purego

package simd

import (
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// hasAVX2 and hasAVX512 choose the kernels. Tests turn them off in turn.
var (
	hasAVX2   = cpu.X86.HasAVX2
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VPOPCNTDQ
	hasVBMI   = cpu.X86.HasAVX512VBMI
)

// Kernel names the widest instructions in use.
func Kernel() string {
	switch {
	case hasAVX512:
		return "AVX-512"
	case hasAVX2:
		return "AVX2"
	}
	return "portable"
}

// HasKernels reports whether any kernel runs on this processor.
func HasKernels() bool { return hasAVX2 }

// Kernels puts each set of kernels that this processor has in use in turn, and yields its
// name. It is for tests and benchmarks, while no other goroutine runs a kernel.
func Kernels(yield func(string) bool) {
	avx2, avx512 := hasAVX2, hasAVX512
	defer func() { hasAVX2, hasAVX512 = avx2, avx512 }()
	for _, set := range slices.Compact([][2]bool{{avx2, avx512}, {avx2, false}, {false, false}}) {
		hasAVX2, hasAVX512 = set[0], set[1]
		if !yield(Kernel()) {
			return
		}
	}
}

// whole returns how many of n entries a kernel takes: sixteen at a time.
func whole(n int) int {
	if !hasAVX2 {
		return 0
	}
	return n &^ 15
}

// LookUp adds to each position its offset, and sets bit i of missed, which must
// be clear, where that is Elsewhere.
func LookUp(s *OffsetTable, positions []uint64, states, facets []uint16, out, missed []uint64) int {
	n := whole(len(positions))
	if n == 0 {
		return 0
	}
	_, _, _, _ = states[n-1], facets[n-1], out[n-1], missed[(n-1)/64]
	var inRange bool
	switch {
	case hasAVX512 && len(s.Columns) <= 96:
		// So few columns fit in registers, which saves one gather of two.
		var columns [96]uint32
		copy(columns[:], s.Columns)
		inRange = lookUpAVX512(s, &columns, &positions[0], &states[0], &facets[0], &out[0], &missed[0], n)
	case len(s.Columns) <= 16:
		var numbers [16]uint8
		for i, column := range s.Columns {
			numbers[i] = uint8(column / uint32(s.Block))
		}
		inRange = lookUpFewAVX2(s, &numbers, &positions[0], &states[0], &facets[0], &out[0], &missed[0], n)
	default:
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
	n := whole(len(positions))
	switch {
	case n == 0:
	case hasAVX512 && paritiesAVX512(p, &positions[0], &out[:n][0], n), !hasAVX512 && paritiesAVX2(p, &positions[0], &out[:n][0], n):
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

func addRows(out []uint64, table []int16, rows []uint32, bases []uint64) int {
	n := whole(len(bases))
	if n > 0 {
		addRowsAVX2(&out[0], &table[0], &rows[0], &bases[0], n)
	}
	return n
}

func stream(to, from []uint64) bool {
	const perLine = 8
	head := int(-uintptr(unsafe.Pointer(unsafe.SliceData(to))) / 8 % perLine) // up to the next cache line
	n := whole(max(0, len(to)-head))
	if n > 0 {
		copy(to[:head], from)
		streamAVX2(&to[head], &from[head], n)
		copy(to[head+n:], from[head+n:])
	}
	return n > 0
}
