package simd

import (
	"slices"
	"unsafe"
)

// Apart returns input, or a copy of it if it shares memory with out. A batch call may
// then read its input again after it has written, and is right in place.
func Apart[Key uint32 | uint64](input, out []Key) []Key {
	if len(input) > 0 && len(out) > 0 && address(&input[0]) <= address(&out[len(out)-1]) && address(&out[0]) <= address(&input[len(input)-1]) {
		return slices.Clone(input)
	}
	return input
}

func address[Key uint32 | uint64](p *Key) uintptr { return uintptr(unsafe.Pointer(p)) }
