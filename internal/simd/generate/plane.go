package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// In the plane, both coordinates are interleaved at once: first their bytes, then the halves
// of those, and then the bits within each byte.

// byteTable returns a vector for VPSHUFB, with the same 16 bytes throughout.
func (t target) byteTable(name string, entry func(i int) int) VecVirtual {
	table := GLOBL(fmt.Sprintf("%s_%d_%d", name, t.bits, t.bytes()), RODATA|NOPTR)
	for start := 0; start < t.bytes(); start += 8 {
		var word uint64
		for i := range 8 {
			word |= uint64(entry((start+i)%16)) << (8 * i)
		}
		DATA(start, U64(word))
	}
	return t.load(table)
}

// bitMover returns code that moves each bit of each byte to the place that is given.
func (t target) bitMover(name string, places [8]int) func(VecVirtual) VecVirtual {
	half := func(from int) VecVirtual {
		return t.byteTable(fmt.Sprint(name, "_bits", from), func(i int) (moved int) {
			for bit := range 4 {
				moved |= i >> bit & 1 << places[from+bit]
			}
			return moved
		})
	}
	lowTable, highTable, lowHalves := half(0), half(4), t.constant(0x0F0F0F0F0F0F0F0F)
	return func(v VecVirtual) VecVirtual {
		low := t.result(VPSHUFB, t.masked(v, lowHalves), lowTable)
		high := t.result(VPSHUFB, t.masked(t.down(v, 4), lowHalves), highTable)
		return t.xor(low, high)
	}
}

// halfSwapper returns code that swaps the two middle halves of each pair of bytes.
func (t target) halfSwapper() func(VecVirtual) VecVirtual {
	middle := t.constant(0x00F000F000F000F0)
	return func(v VecVirtual) VecVirtual {
		differ := t.xorAnd(t.down(v, 4), v, middle)
		return t.xor(t.xor(v, differ), t.up(differ, 4))
	}
}

// coordinateByte returns where byte i of the keys in 8 bytes lies among their coordinates in 16.
func (t target) coordinateByte(i int) int {
	size := t.bits / 8
	key, axis, place := i/size, i%2, i%size/2
	return (2*key+axis)*size + place
}

// interleavePlane writes the kernel from coordinates to Morton keys.
func (t target) interleavePlane() {
	const name = "interleave2"
	t.function(name, "in, out *byte, last uint64")
	in, out, seen := pointer("in"), pointer("out"), t.constant(0)
	bytes := t.byteTable(name+"_bytes", func(i int) int { return t.coordinateByte(i % 8) })
	swapHalves, moveBits := t.halfSwapper(), t.bitMover(name, [8]int{0, 2, 4, 6, 1, 3, 5, 7})
	evenWords := target{t.wide, 64}.newShuffle(fmt.Sprint(name, "_", t.bits), func(word int) int { return 2 * word })
	t.loop(t.lanes(), func() {
		var sources []VecVirtual
		for i := range 2 {
			cells := t.load(in.Offset(i * t.bytes()))
			t.or(cells, seen, seen)
			sources = append(sources, t.result(VPSHUFB, bytes, cells))
		}
		t.move(moveBits(swapHalves(evenWords.of(sources))), out)
		ADDQ(U32(2*t.bytes()), in.Base)
		ADDQ(U32(t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}

// deinterleavePlane writes the inverse.
func (t target) deinterleavePlane() {
	const name, noByte = "deinterleave2", 0x80
	t.function(name, "in, out *byte, last uint64")
	in, out, seen := pointer("in"), pointer("out"), t.constant(0)
	swapHalves, moveBits := t.halfSwapper(), t.bitMover(name, [8]int{0, 4, 1, 5, 2, 6, 3, 7})
	// Each 16 bytes get 8 for the first output, and then 8 for the second.
	byOutput := target{t.wide, 64}.newShuffle(fmt.Sprint(name, "_", t.bits), func(word int) int { return word%2*t.bytes()/16 + word/2 })
	var outputs [2]VecVirtual
	for n := range outputs {
		outputs[n] = t.byteTable(fmt.Sprint(name, "_bytes", n), func(place int) int {
			for i := range 8 {
				if t.coordinateByte(i) == place {
					return 8*n + i
				}
			}
			return noByte
		})
	}
	t.loop(t.lanes(), func() {
		keys := t.load(in)
		t.or(keys, seen, seen)
		cells := byOutput.of([]VecVirtual{swapHalves(moveBits(keys))})
		for n, bytes := range outputs {
			t.move(t.result(VPSHUFB, bytes, cells), out.Offset(n*t.bytes()))
		}
		ADDQ(U32(t.bytes()), in.Base)
		ADDQ(U32(2*t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}
