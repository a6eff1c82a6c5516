package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	planeBytes = 8 * 128
	// vectorsAtOnce share the counting of the loops over planes.
	vectorsAtOnce = 4
)

// eachPlane runs body on one place in each plane of a parameter, which has at least one.
func eachPlane(parameter string, place Register, body func(at Mem)) {
	plane, left := Load(Param(parameter).Base(), GP64()), Load(Param(parameter).Len(), GP64())
	ADDQ(place, plane)
	Label(parameter)
	body(Mem{Base: plane})
	ADDQ(U32(planeBytes), plane)
	DECQ(left)
	JNZ(LabelRef(parameter))
}

// advance writes one step of the automaton for any grid. Its lanes have 64 bits.
func (t target) advance() {
	function("advance"+t.set(), "func(table *digitTable, inputs, outputs []Plane, states *Plane)")
	table, place := Dereference(Param("table")), counter()
	field := func(name string) VecVirtual { return t.broadcast(Load(table.Field(name), GP64())) }
	inRadix, outRadix, fieldBits, fieldMask := field("InRadix"), field("OutRadix"), field("FieldBits"), field("FieldMask")
	entries, states := Load(table.Field("Entries").Base(), GP64()), array("states", place, 1)
	high := func(v VecVirtual) VecVirtual { return t.down(v, 32) }
	// times multiplies each half of a lane by a radix, and joins the two modulo 2⁶⁴.
	times := func(v, radix VecVirtual) (product, lower, upper VecVirtual) {
		lower, upper = t.result(VPMULUDQ, radix, v), t.result(VPMULUDQ, radix, high(v))
		return t.result(VPADDQ, lower, t.up(upper, 32)), lower, upper
	}

	Label("loop")
	// Each of these is first a state, then an index, then an entry, and then the next state.
	var lanes [vectorsAtOnce]VecVirtual
	for i := range lanes {
		lanes[i] = t.load(states.Offset(i * t.bytes()))
	}
	eachPlane("inputs", place, func(at Mem) {
		for i, index := range lanes {
			rest, lower, upper := times(t.load(at.Offset(i*t.bytes())), inRadix)
			t.move(rest, at.Offset(i*t.bytes()))
			VPMULUDQ(inRadix, index, index)
			VPADDQ(high(t.result(VPADDQ, high(lower), upper)), index, index)
		}
	})
	for _, v := range lanes {
		t.gatherWords(entries, v)
	}
	eachPlane("outputs", place, func(at Mem) {
		for i, entry := range lanes {
			number, _, _ := times(t.load(at.Offset(i*t.bytes())), outRadix)
			t.move(t.result(VPADDQ, t.masked(entry, fieldMask), number), at.Offset(i*t.bytes()))
			VPSRLVQ(fieldBits, entry, entry)
		}
	})
	for i, state := range lanes {
		t.move(state, states.Offset(i*t.bytes()))
	}
	ADDQ(U32(vectorsAtOnce*t.bytes()), place)
	CMPQ(place, U32(planeBytes))
	JB(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

// gatherWords replaces each 64-bit index by that 32-bit entry of a table.
func (t target) gatherWords(table Register, v VecVirtual) {
	from, words := Mem{Base: table, Index: v, Scale: 4}, zero()
	if t.wide {
		all := K()
		KXNORW(K0, K0, all)
		VPGATHERQD(from, all, words)
		VPMOVZXDQ(words, v)
		return
	}
	// QEMU 7.2 takes an index in Y4 for none, so the allocator must not choose.
	from.Index = Y15
	VMOVDQU(v, Y15)
	all := XMM()
	VPCMPEQD(words.AsX(), words.AsX(), all)
	VPGATHERQD(all, from, words.AsX())
	VPMOVZXDQ(words.AsX(), v)
}
