// Package digits converts between large numbers and their digits, the highest first.
package digits

import (
	"math"
	"math/big"
	"slices"
)

// group returns how many digits fit in a word, and the base to that power.
func group(base int) (count int, weight uint64) {
	for weight = 1; weight <= math.MaxUint64/uint64(base); weight *= uint64(base) {
		count++
	}
	return count, weight
}

// Of returns so many digits of n. It reports false if n is nil, negative or has more.
func Of(n *big.Int, base, count int) ([]int, bool) {
	if n == nil || n.Sign() < 0 {
		return nil, false
	}
	perWord, weight := group(base)
	digits := make([]int, count)
	rest := new(big.Int).Set(n)
	divisor := new(big.Int).SetUint64(weight)
	remainder := new(big.Int)
	var word uint64
	for i := range count {
		if i%perWord == 0 {
			rest.QuoRem(rest, divisor, remainder)
			word = remainder.Uint64()
		}
		digits[count-1-i] = int(word % uint64(base))
		word /= uint64(base)
	}
	return digits, word == 0 && rest.Sign() == 0
}

// Number is the inverse of Of.
func Number(digits []int, base int) *big.Int {
	perWord, _ := group(base)
	n, scratch := new(big.Int), new(big.Int)
	for part := range slices.Chunk(digits, perWord) {
		word, weight := uint64(0), uint64(1)
		for _, digit := range part {
			word = word*uint64(base) + uint64(digit)
			weight *= uint64(base)
		}
		n.Mul(n, scratch.SetUint64(weight))
		n.Add(n, scratch.SetUint64(word))
	}
	return n
}
