package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// finish returns whether no bit of faults is set, nor one of seen beyond last.
func finish(faults, seen VecVirtual, last Register) {
	beyond, ok := spread(VPBROADCASTQ, last, 0), GP8()
	VPANDN(seen, beyond, beyond)
	VPOR(faults, beyond, beyond)
	VPTEST(beyond, beyond)
	SETEQ(ok)
	Store(ok, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// lowHalves packs the low 32 bits of the eight lanes of a and b, in order.
func lowHalves(a, b VecVirtual) VecVirtual {
	packed := YMM()
	VSHUFPS(U8(0x88), b, a, packed)
	VPERMQ(U8(0xD8), packed, packed)
	return packed
}

func gather(from Mem) VecVirtual {
	mask, loaded := YMM(), zero()
	VPCMPEQD(loaded, loaded, mask)
	VPGATHERDD(mask, from, loaded)
	return loaded
}

func lookUp(name string, fewColumns bool) {
	function(name, "func(s *OffsetTable, numbers *[16]uint8, positions *uint64, states, facets *uint16, out, missed *uint64, n int) bool")
	s, i := Dereference(Param("s")), counter()
	positions := array("positions", i, 8)
	states := array("states", i, 2)
	facets := array("facets", i, 2)
	out := array("out", i, 8)
	missed := Load(Param("missed"), GP64())
	offsets := Load(s.Field("Offsets").Base(), GP64())
	block := Load(s.Field("Block"), GP64())
	facetCount := Load(s.Field("Facets"), GP64())
	lowMask := spread(VPBROADCASTD, block, -1)
	lastState := spread(VPBROADCASTD, Load(s.Field("States"), GP64()), -1)
	lastFacet := spread(VPBROADCASTD, facetCount, -1)
	rowLength := spread(VPBROADCASTD, facetCount, 0)
	var columns Register
	var numbers, blockSize VecVirtual
	if fewColumns {
		numbers = YMM()
		blockSize = spread(VPBROADCASTD, block, 0)
		VBROADCASTI128(Mem{Base: Load(Param("numbers"), GP64())}, numbers)
	} else {
		columns = Load(s.Field("Columns").Base(), GP64())
	}

	faults, seen := zero(), zero()
	// Clamping keeps the gathers inside their tables whatever the input.
	clamped := func(from Mem, last VecVirtual) VecVirtual {
		given, kept := YMM(), YMM()
		VPMOVZXWD(from, given)
		VPMINUD(last, given, kept)
		VPXOR(kept, given, given)
		VPOR(given, faults, faults)
		return kept
	}
	loop(i, 8, func() {
		column := clamped(states, lastState)
		VPMULLD(rowLength, column, column)
		VPADDD(clamped(facets, lastFacet), column, column)
		if fewColumns {
			// The other three bytes of each lane fetch number 0; the shifts drop them.
			VPSHUFB(column, numbers, column)
			VPSLLD(U8(24), column, column)
			VPSRLD(U8(24), column, column)
			VPMULLD(blockSize, column, column)
		} else {
			column = gather(Mem{Base: columns, Index: column, Scale: 4})
		}

		first, second := YMM(), YMM()
		VMOVDQU(positions, first)
		VMOVDQU(positions.Offset(32), second)
		VPOR(first, seen, seen)
		VPOR(second, seen, seen)
		index := lowHalves(first, second)
		VPAND(lowMask, index, index)
		VPADDD(column, index, index)
		offset := gather(Mem{Base: offsets, Index: index, Scale: 2})
		VPSLLD(U8(16), offset, offset)

		// Only Elsewhere, now the least of all numbers, stays negative.
		misses, bits := YMM(), GP32()
		VPABSD(offset, misses)
		VPSRAD(U8(16), offset, offset)
		VMOVMSKPS(misses, bits)
		MOVB(bits.As8(), Mem{Base: missed})
		INCQ(missed)

		wide := YMM()
		VPMOVSXDQ(offset.AsX(), wide)
		VPADDQ(wide, first, first)
		VMOVDQU(first, out)
		VEXTRACTI128(U8(1), offset, offset.AsX())
		VPMOVSXDQ(offset.AsX(), wide)
		VPADDQ(wide, second, second)
		VMOVDQU(second, out.Offset(32))
	})
	finish(faults, seen, Load(Dereference(Param("s")).Field("Last"), GP64()))
}

func parities() {
	function("paritiesAVX2", "func(p *Parity, positions *uint64, out *uint16, n int) bool")
	p, i := Dereference(Param("p")), counter()
	positions, out := array("positions", i, 8), array("out", i, 2)
	var linear, product [2]VecVirtual
	for bit := range 2 {
		linear[bit] = spread(VPBROADCASTQ, Load(p.Field("Linear").Index(bit), GP64()), 0)
		product[bit] = spread(VPBROADCASTQ, Load(p.Field("Product").Index(bit), GP64()), 0)
	}
	base := spread(VPBROADCASTD, Load(p.Field("Constant"), GP64()), 0)
	one := constant(VPBROADCASTW, 1)
	seen := zero()

	// fold XORs each lane with itself shifted.
	fold := func(v VecVirtual, shift func(...Op), by uint8) {
		shifted := YMM()
		shift(U8(by), v, shifted)
		VPXOR(shifted, v, v)
	}
	loop(i, 8, func() {
		var counted [2][2]VecVirtual // by the state's bit, and by half of the eight
		for half := range 2 {
			position, both := YMM(), YMM()
			VMOVDQU(positions.Offset(32*half), position)
			VPOR(position, seen, seen)
			VPSRLQ(U8(1), position, both)
			VPAND(position, both, both)
			for bit := range 2 {
				v, w := YMM(), YMM()
				VPAND(linear[bit], position, v)
				VPAND(product[bit], both, w)
				VPXOR(w, v, v)
				fold(v, VPSRLQ, 32)
				counted[bit][half] = v
			}
		}
		// The two bits go on folding side by side, in the halves of 32-bit lanes.
		state := lowHalves(counted[0][0], counted[0][1])
		high := lowHalves(counted[1][0], counted[1][1])
		fold(state, VPSRLD, 16)
		fold(high, VPSLLD, 16)
		VPBLENDW(U8(0xAA), high, state, state)
		for by := uint8(8); by > 0; by /= 2 {
			fold(state, VPSRLW, by)
		}
		VPAND(one, state, state)
		fold(state, VPSRLD, 15)
		VPXOR(base, state, state)
		VPBLENDW(U8(0xAA), zero(), state, state)
		VEXTRACTI128(U8(1), state, high.AsX())
		VPACKUSDW(high.AsX(), state.AsX(), state.AsX())
		VMOVDQU(state.AsX(), out)
	})
	finish(zero(), seen, Load(p.Field("Last"), GP64()))
}

func addBase() {
	function("addBaseAVX2", "func(out *uint64, offsets *int16, base uint64, n int)")
	i := counter()
	out := array("out", i, 8)
	offsets := array("offsets", i, 2)
	base := spread(VPBROADCASTQ, Load(Param("base"), GP64()), 0)
	loop(i, 8, func() {
		for half := range 2 {
			v := YMM()
			VPMOVSXWQ(offsets.Offset(8*half), v)
			VPADDQ(base, v, v)
			VMOVDQU(v, out.Offset(32*half))
		}
	})
	VZEROUPPER()
	RET()
}

func addRows() {
	function("addRowsAVX2", "func(out *uint64, table *int16, rows *uint32, bases *uint64, n int)")
	i := counter()
	out, table := Load(Param("out"), GP64()), Load(Param("table"), GP64())
	rows, bases := array("rows", i, 4), array("bases", i, 8)
	loop(i, 1, func() {
		row, base := GP64(), YMM()
		MOVL(rows, row.As32())
		SHLQ(U8(4), row)
		VPBROADCASTQ(bases, base)
		for half := range 2 {
			v := YMM()
			VPMOVSXWQ(Mem{Base: table, Index: row, Scale: 1, Disp: 8 * half}, v)
			VPADDQ(base, v, v)
			VMOVDQU(v, Mem{Base: out, Disp: 32 * half})
		}
		ADDQ(U8(64), out)
	})
	VZEROUPPER()
	RET()
}

// stream needs its target at the start of a cache line.
func stream() {
	function("streamAVX2", "func(to, from *uint64, n int)")
	i := counter()
	to, from := array("to", i, 8), array("from", i, 8)
	loop(i, 16, func() {
		for quarter := range 4 {
			v := YMM()
			VMOVDQU(from.Offset(32*quarter), v)
			VMOVNTDQ(v, to.Offset(32*quarter))
		}
	})
	VZEROUPPER()
	RET()
}

func fence() {
	function("fence", "func()")
	SFENCE()
	RET()
}
