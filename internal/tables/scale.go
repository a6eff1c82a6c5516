package tables

import "math/bits"

// A Scale turns each number n below some count into a fraction of 2⁶⁴ that lies in
// [n/count, (n+1)/count). The digits of n then come from the top, in any radix and without a
// division: multiplied by the radix, the fraction's high word is a digit and its low word
// the rest.
type Scale struct {
	// whole and part are 2⁶⁴/count, rounded up, before and after the point. Where whole alone
	// is close enough, part is 0.
	whole, part, count uint64
}

// NewScale returns the scale for the numbers from 0 to last.
func NewScale(last uint64) Scale {
	count := last + 1
	switch {
	case last&count == 0:
		return Scale{whole: 1 << bits.LeadingZeros64(last)}
	case count < 1<<32: // the error, below n, is then less than 2⁶⁴/count
		whole, _ := bits.Div64(1, 0, count)
		return Scale{whole: whole + 1}
	}
	whole, rest := bits.Div64(1, 0, count)
	part, _ := bits.Div64(rest, 0, count)
	return Scale{whole, part + 1, count}
}

// Fraction returns that of a number in range.
func (s *Scale) Fraction(n uint64) uint64 {
	if s.part == 0 {
		return n * s.whole
	}
	// This is within 1 of 2⁶⁴·n/count. It is below that only if it gives n - 1 back.
	carried, _ := bits.Mul64(n, s.part)
	fraction := n*s.whole + carried
	back, _ := bits.Mul64(fraction, s.count)
	return fraction + n - back
}
