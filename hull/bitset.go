package hull

import "math/bits"

// A bitset is a set of small integers. Sets that meet in a call have one size.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (s bitset) add(i int) { s[i/64] |= 1 << (i % 64) }

// intersect makes s the intersection of a and b, and returns its size.
func (s bitset) intersect(a, b bitset) (size int) {
	for i := range s {
		s[i] = a[i] & b[i]
		size += bits.OnesCount64(s[i])
	}
	return size
}

func (s bitset) covers(other bitset) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

func (s bitset) members() []int {
	var members []int
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, 64*i+bits.TrailingZeros64(word))
		}
	}
	return members
}
