package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// scanHilbert writes the kernel from positions on the Hilbert curve in the plane to Morton
// keys, in a number of rounds that is the logarithm of the level.
//
// A digit with the bits h and l lies at x = h, y = h^l in a cell that is not turned. The
// digits 0 and 3 swap the axes of all below them, and 3 mirrors both too. Those commute, so
// each digit's turn is an XOR over the digits above it. A swap matters only where l is set.
func (t target) scanHilbert() {
	t.function("scanHilbert", "in, out *byte, last uint64")
	in, out := pointer("in"), pointer("out")
	lows, seen := t.constant(0x5555555555555555), t.constant(0)
	t.and(t.broadcast(Load(Param("last"), GP64())), lows, lows)
	down := func(v VecVirtual, by int) VecVirtual { return t.result(t.sized(VPSRLD, VPSRLQ), U8(by), v) }
	// A digit swaps the axes of the next unless its bits differ.
	allSwaps := down(lows, 2)
	t.loop(t.lanes(), func() {
		l := t.load(in)
		t.or(l, seen, seen)
		h := down(l, 1)
		differ := t.xorAnd(h, l, lows)
		mirrors := t.xorAnd(differ, lows, l) // where the two are equal and set

		// Each digit gets its swap in the low bit and its mirror in the high one.
		turns := t.xor(t.xor(down(differ, 2), allSwaps), down(mirrors, 1))
		for by := 2; by < t.bits; by *= 2 {
			turns = t.xor(turns, down(turns, by))
		}
		x := t.xorAnd(t.andXor(turns, l, h), down(turns, 1), lows)
		y := t.xorAnd(x, l, lows)
		t.or(t.result(t.sized(VPADDD, VPADDQ), y, y), x, x)
		t.move(x, out)
		ADDQ(U32(t.bytes()), in.Base)
		ADDQ(U32(t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}
