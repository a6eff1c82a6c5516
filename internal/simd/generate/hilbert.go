package main

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These kernels go between Morton keys and positions on the Hilbert curve in the plane, in a
// number of rounds that is the logarithm of the level.
//
// A digit with the bits h and l lies at x = h, y = h^l in a cell that is not turned. The
// digits 0 and 3 swap the axes of all below them, and 3 mirrors both too.

const lowBits = 0x5555555555555555

// fromHilbert writes the kernel to Morton keys. Swaps and mirrors commute, so each digit's
// turn is an XOR over the digits above it. A swap matters only where l is set.
func (t target) fromHilbert() {
	t.function("fromHilbert", "in, out *byte, last uint64")
	in, out, seen := pointer("in"), pointer("out"), t.constant(0)
	lows := t.masked(t.constant(lowBits), t.broadcast(Load(Param("last"), GP64())))
	// A digit swaps the axes of the next unless its bits differ.
	allSwaps := t.down(lows, 2)
	t.loop(t.lanes(), func() {
		l := t.load(in)
		t.or(l, seen, seen)
		h := t.down(l, 1)
		differ := t.xorAnd(h, l, lows)
		mirrors := t.xorAnd(differ, lows, l) // where the two are equal and set

		// Each digit gets its swap in the low bit and its mirror in the high one.
		turns := t.xor(t.xor(t.down(differ, 2), allSwaps), t.down(mirrors, 1))
		for by := 2; by < t.bits; by *= 2 {
			turns = t.xor(turns, t.down(turns, by))
		}
		x := t.xorAnd(t.andXor(turns, l, h), t.down(turns, 1), lows)
		y := t.xorAnd(x, l, lows)
		t.or(t.up(y, 1), x, x)
		t.move(x, out)
		ADDQ(U32(t.bytes()), in.Base)
		ADDQ(U32(t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}

// A pair holds a vector (u, v) of two bits for each digit.
type pair struct{ u, v VecVirtual }

// toHilbert writes the inverse, in place. Its keys must be in range.
//
// Let u be a cell's mirror, and v its swap XOR u. Then l = x^y, and h is x^v where l is set and
// x^u elsewhere. For the cell below, u gains v^x where l is set, and v gains u^x^1 elsewhere.
// Those are affine maps, which the scan composes from the top. The linear part of any two in a
// row has the rows (p, q) and (q, p^q), and so has any product of such.
func (t target) toHilbert() {
	function("toHilbertOf"+strconv.Itoa(t.bits)+t.set(), "func(keys *byte, last uint64, n int)")
	keys, lows, all := pointer("keys"), t.constant(lowBits), t.broadcast(Load(Param("last"), GP64()))
	// transpose trades the high bits of a's digits for the low bits of b's. Two keys so share
	// each lane, and no bit is idle.
	transpose := func(a, b VecVirtual) (low, high VecVirtual) {
		differ := t.xorAnd(t.down(a, 1), b, lows)
		return t.xor(a, t.up(differ, 1)), t.xor(b, differ)
	}
	above := func(p pair, digits int) pair { return pair{t.down(p.u, 2*digits), t.down(p.v, 2*digits)} }
	t.loop(2*t.lanes(), func() {
		x, y := transpose(t.load(keys), t.load(keys.Offset(t.bytes())))
		l := t.xor(x, y)
		notL := t.xor(l, all)

		// turn is what some digits make of (0, 0), and column is their (p, q).
		own := pair{t.masked(x, l), t.xorAnd(x, all, notL)}
		outer := above(own, 1)
		turn := pair{t.andXor(l, outer.v, t.xor(own.u, outer.u)), t.andXor(notL, outer.u, t.xor(own.v, outer.v))}
		q := t.xor(l, t.down(l, 2))
		column := pair{t.andXor(q, l, all), q}
		for digits := 2; digits < t.bits/2; digits *= 2 {
			p, q, sum := column.u, column.v, t.xor(column.u, column.v)
			outer = above(turn, digits)
			turn = pair{t.andXor(p, outer.u, t.andXor(q, outer.v, turn.u)), t.andXor(q, outer.u, t.andXor(sum, outer.v, turn.v))}
			if 2*digits < t.bits/2 { // no round follows the last
				outer = above(column, digits)
				column = pair{t.andXor(p, outer.u, t.masked(q, outer.v)), t.andXor(q, outer.u, t.masked(sum, outer.v))}
			}
		}
		turn = above(turn, 1)
		h := t.andXor(l, t.xor(turn.u, turn.v), t.xor(x, turn.u))

		first, second := transpose(l, h)
		t.move(first, keys)
		t.move(second, keys.Offset(t.bytes()))
		ADDQ(U32(2*t.bytes()), keys.Base)
	})
	VZEROUPPER()
	RET()
}
