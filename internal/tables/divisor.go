package tables

import (
	"math"
	"math/big"
	"math/bits"
)

// A Divisor divides by a constant with a shift, or else with a multiplication.
type Divisor struct {
	Size       uint64
	reciprocal uint64 // ⌊2⁶⁴/Size⌋, or 0 if Size is a power of two
	shift      uint8
}

// NewDivisor returns the divisor for a size of at least 1.
func NewDivisor(size uint64) Divisor {
	if size&(size-1) == 0 {
		return Divisor{Size: size, shift: uint8(bits.TrailingZeros64(size))}
	}
	return Divisor{Size: size, reciprocal: math.MaxUint64 / size}
}

// Divide returns n / Size and n % Size.
func (d *Divisor) Divide(n uint64) (quotient, remainder uint64) {
	if d.reciprocal == 0 {
		return n >> (d.shift & 63), n & (d.Size - 1)
	}
	// The reciprocal is short by less than 1, so the quotient is short by at most 1.
	quotient, _ = bits.Mul64(n, d.reciprocal)
	remainder = n - quotient*d.Size
	if remainder >= d.Size {
		return quotient + 1, remainder - d.Size
	}
	return quotient, remainder
}

// Residues numbers the remainders of positions modulo a block's size, by two
// multiplications and no division, whatever the size.
//
// Let Size = 2^a·o with o odd, and Size·Multiplier = 2^a + t·2⁶⁴ with t coprime to
// Size. The top word of Size·(position·Multiplier mod 2⁶⁴) is then t·position mod
// Size, provided that 2^a·position fits in a word. For a power of two the
// multiplier is 2⁶⁴/Size, and the number is the remainder itself.
type Residues struct{ Size, Multiplier uint64 }

func newResidues(size uint64) Residues {
	a := bits.TrailingZeros64(size)
	if size>>a == 1 {
		return Residues{size, 1 << (64 - a)}
	}
	word := new(big.Int).Lsh(big.NewInt(1), 64)
	r := Residues{size, new(big.Int).ModInverse(new(big.Int).SetUint64(size>>a), word).Uint64()}
	if a > 0 {
		r.Multiplier += 1 << (64 - a) // t was a multiple of 2^a, and gains o
	}
	return r
}

// serves reports whether Index is right for all positions up to last.
func (r Residues) serves(last uint64) bool {
	return r.Size&(r.Size-1) == 0 || bits.LeadingZeros64(last) >= bits.TrailingZeros64(r.Size)
}

// Index returns the number of a position's remainder.
func (r Residues) Index(position uint64) uint64 {
	index, _ := bits.Mul64(position*r.Multiplier, r.Size)
	return index
}

func power(base, exponent int) int {
	result := 1
	for range exponent {
		result *= base
	}
	return result
}
