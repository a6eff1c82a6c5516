package simd

import (
	"slices"
	"unsafe"
)

// Apart returns input, or a copy of it if it shares memory with out. A batch call may
// then read its input again after it has written, and is right in place.
func Apart[K Key](input, out []K) []K {
	if len(input) > 0 && len(out) > 0 && address(&input[0]) <= address(&out[len(out)-1]) && address(&out[0]) <= address(&input[len(input)-1]) {
		// One long copy would hold up the garbage collector.
		apart := make([]K, 0, len(input))
		for part := range slices.Chunk(input, 1<<16) {
			apart = append(apart, part...)
		}
		return apart
	}
	return input
}

func address[K Key](p *K) uintptr { return uintptr(unsafe.Pointer(p)) }
