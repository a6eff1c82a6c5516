package tables

import "math/bits"

// A Parity computes states by counting bits, in constant time. It applies where
// a child's state is its parent's XOR a function of its index, as for the Hilbert
// curve in two dimensions. A state is then the XOR over a position's digits, and
// each bit of a function of a two-bit digit hl is a sum of 1, l, h and h·l.
type Parity struct {
	// Linear and Product select, for each bit of the state, the bits of position
	// and of position & position>>1 that count.
	Linear, Product [2]uint64
	Constant        uint64
}

// ParityOf returns the parity for a level, or nil where it does not apply. It gives the states
// below the first root.
func ParityOf(t *Tables, level int) *Parity {
	b := t.Branching()
	if t.States() == 1 {
		return new(Parity)
	}
	if t.States() > 4 || b != 2 && b != 4 {
		return nil
	}
	var turn [4]uint64
	for j := range b {
		turn[j] = uint64(t.ChildState(0, j))
		for s := range t.States() {
			if t.ChildState(s, j) != s^int(turn[j]) {
				return nil
			}
		}
	}

	p := &Parity{Constant: uint64(t.parts.Root)}
	for digit := range level {
		p.Constant ^= turn[0]
		for bit := range 2 {
			at := digit * b / 2
			p.Linear[bit] |= (turn[0] ^ turn[1]) >> bit & 1 << at
			if b == 4 {
				p.Linear[bit] |= (turn[0] ^ turn[2]) >> bit & 1 << (at + 1)
				p.Product[bit] |= (turn[0] ^ turn[1] ^ turn[2] ^ turn[3]) >> bit & 1 << at
			}
		}
	}
	return p
}

// State returns the state of the cell at a position.
func (p *Parity) State(position uint64) uint64 {
	low := bits.OnesCount64(position & (p.Linear[0] ^ position>>1&p.Product[0]))
	high := bits.OnesCount64(position & (p.Linear[1] ^ position>>1&p.Product[1]))
	return uint64(low&1|high&1<<1) ^ p.Constant
}
