package finder

import (
	"math"
	"math/bits"
)

// A divisor divides by a constant with a shift, or else with a multiplication.
type divisor struct {
	size       uint64
	reciprocal uint64 // ⌊2⁶⁴/size⌋, or 0 if size is a power of two
	shift      uint8
}

func newDivisor(size uint64) divisor {
	if size&(size-1) == 0 {
		return divisor{size: size, shift: uint8(bits.TrailingZeros64(size))}
	}
	return divisor{size: size, reciprocal: math.MaxUint64 / size}
}

func (d *divisor) divide(n uint64) (quotient, remainder uint64) {
	if d.reciprocal == 0 {
		return n >> (d.shift & 63), n & (d.size - 1)
	}
	// The reciprocal is short by less than 1, so the quotient is short by at most 1.
	quotient, _ = bits.Mul64(n, d.reciprocal)
	if remainder = n - quotient*d.size; remainder >= d.size {
		quotient, remainder = quotient+1, remainder-d.size
	}
	return quotient, remainder
}

func power(base uint64, exponent int) uint64 {
	result := uint64(1)
	for range exponent {
		result *= base
	}
	return result
}
