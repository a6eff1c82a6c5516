package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// spreadWide returns a vector with value + change in each lane.
func spreadWide(broadcast func(...Op), value Register, change int32) VecVirtual {
	v := ZMM()
	broadcast(spread(VPBROADCASTQ, value, change).AsX(), v)
	return v
}

func zeroWide() VecVirtual {
	v := ZMM()
	VPXORQ(v, v, v)
	return v
}

// finishWide is like finish.
func finishWide(faults, seen VecVirtual, last Register) {
	beyond, set, ok := spreadWide(VPBROADCASTQ, last, 0), K(), GP8()
	VPANDNQ(seen, beyond, beyond)
	VPORQ(faults, beyond, beyond)
	VPTESTMQ(beyond, beyond, set)
	KORTESTW(set, set)
	SETEQ(ok)
	Store(ok, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// fromRegisters picks 32-bit entries from a table that is held in pairs of vectors.
func fromRegisters(table []VecVirtual, index VecVirtual, starts []VecVirtual) VecVirtual {
	picked := ZMM()
	for pair, start := range starts {
		entries, within := ZMM(), K()
		VMOVDQA64(index, entries)
		VPERMI2D(table[2*pair+1], table[2*pair], entries)
		if pair == 0 {
			VMOVDQA64(entries, picked)
			continue
		}
		const notLess = 5
		VPCMPUD(U8(notLess), start, index, within)
		VMOVDQA32(entries, within, picked)
	}
	return picked
}

func lookUpWide() {
	function("lookUpAVX512", "func(s *OffsetTable, columns *[96]uint32, positions *uint64, states, facets *uint16, out, missed *uint64, n int) bool")
	s, i := Dereference(Param("s")), counter()
	positions := array("positions", i, 8)
	states := array("states", i, 2)
	facets := array("facets", i, 2)
	out := array("out", i, 8)
	missed := Load(Param("missed"), GP64())
	offsets := Load(s.Field("Offsets").Base(), GP64())
	facetCount := Load(s.Field("Facets"), GP64())
	lowMask := spreadWide(VPBROADCASTD, Load(s.Field("Block"), GP64()), -1)
	lastState := spreadWide(VPBROADCASTD, Load(s.Field("States"), GP64()), -1)
	lastFacet := spreadWide(VPBROADCASTD, facetCount, -1)
	rowLength := spreadWide(VPBROADCASTD, facetCount, 0)
	elsewhere := spreadWide(VPBROADCASTD, counter(), -1<<15)
	var table, starts []VecVirtual
	columns := Mem{Base: Load(Param("columns"), GP64())}
	for part := range 6 {
		table = append(table, ZMM())
		VMOVDQU32(columns.Offset(64*part), table[part])
		if part%2 == 0 {
			starts = append(starts, spreadWide(VPBROADCASTD, counter(), int32(16*part)))
		}
	}

	faults, seen := zeroWide(), zeroWide()
	clamped := func(from Mem, last VecVirtual) VecVirtual {
		given, kept := ZMM(), ZMM()
		VPMOVZXWD(from, given)
		VPMINUD(last, given, kept)
		VPTERNLOGD(U8(0xF6), kept, given, faults) // faults |= given ^ kept
		return kept
	}
	loop(i, 16, func() {
		column := clamped(states, lastState)
		VPMULLD(rowLength, column, column)
		VPADDD(clamped(facets, lastFacet), column, column)
		column = fromRegisters(table, column, starts)

		first, second, index, high := ZMM(), ZMM(), ZMM(), ZMM()
		VMOVDQU64(positions, first)
		VMOVDQU64(positions.Offset(64), second)
		VPTERNLOGQ(U8(0xFE), first, second, seen) // seen |= first | second
		VPMOVQD(first, index.AsY())
		VPMOVQD(second, high.AsY())
		VINSERTI64X4(U8(1), high.AsY(), index, index)
		VPANDD(lowMask, index, index)
		VPADDD(column, index, index)
		offset, lanes, bits := zeroWide(), K(), GP32()
		KXNORW(K0, K0, lanes)
		VPGATHERDD(Mem{Base: offsets, Index: index, Scale: 2}, lanes, offset)
		VPSLLD(U8(16), offset, offset)
		VPSRAD(U8(16), offset, offset)

		VPCMPEQD(elsewhere, offset, lanes)
		KMOVW(lanes, bits)
		MOVW(bits.As16(), Mem{Base: missed})
		ADDQ(U8(2), missed)

		VEXTRACTI64X4(U8(1), offset, high.AsY())
		for half, pair := range [][2]VecVirtual{{offset, first}, {high, second}} {
			VPMOVSXDQ(pair[0].AsY(), pair[0])
			VPADDQ(pair[0], pair[1], pair[1])
			VMOVDQU64(pair[1], out.Offset(64*half))
		}
	})
	finishWide(faults, seen, Load(Dereference(Param("s")).Field("Last"), GP64()))
}

func paritiesWide() {
	function("paritiesAVX512", "func(p *Parity, positions *uint64, out *uint16, n int) bool")
	p, i := Dereference(Param("p")), counter()
	positions, out := array("positions", i, 8), array("out", i, 2)
	var linear, product [2]VecVirtual
	for bit := range 2 {
		linear[bit] = spreadWide(VPBROADCASTQ, Load(p.Field("Linear").Index(bit), GP64()), 0)
		product[bit] = spreadWide(VPBROADCASTQ, Load(p.Field("Product").Index(bit), GP64()), 0)
	}
	base := spreadWide(VPBROADCASTQ, Load(p.Field("Constant"), GP64()), 0)
	one := spreadWide(VPBROADCASTQ, counter(), 1)
	seen := zeroWide()
	loop(i, 8, func() {
		position, shifted, state := ZMM(), ZMM(), ZMM()
		VMOVDQU64(positions, position)
		VPORQ(position, seen, seen)
		VPSRLQ(U8(1), position, shifted)
		VMOVDQA64(base, state)
		for bit := range 2 {
			counted := ZMM()
			VPANDQ(product[bit], shifted, counted)
			VPTERNLOGQ(U8(0x28), position, linear[bit], counted) // (counted ^ linear) & position
			VPOPCNTQ(counted, counted)
			VPANDQ(one, counted, counted)
			VPSLLQ(U8(uint8(bit)), counted, counted)
			VPXORQ(counted, state, state)
		}
		VPMOVQW(state, out)
	})
	finishWide(zeroWide(), seen, Load(p.Field("Last"), GP64()))
}
