package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// schrack writes the kernel that steps Morton keys across facets. A key on the border stays.
func (t target) schrack() {
	t.function("schrack", "s *Interleaving, in *byte, facets *uint16, out *byte")
	s, in, facets, out := Dereference(Param("s")), pointer("in"), pointer("facets"), pointer("out")
	field := func(name string) VecVirtual { return t.broadcast(Load(s.Field(name), GP64())) }
	firstAxis, width, lastFacet := field("Mask"), field("Width"), field("LastFacet")
	one, nothing, seen, highest := t.constant(1), t.constant(0), t.constant(0), t.load(lastFacet)
	minus := t.sized(VPSUBD, VPSUBQ)
	t.loop(t.lanes(), func() {
		key, facet := t.load(in), t.result(t.sized(VPMOVZXWD, VPMOVZXWQ), facets)
		t.or(key, seen, seen)
		VPMAXUD(facet, highest, highest)
		axis := t.result(t.sized(VPSLLVD, VPSLLVQ), t.result(VPMULLW, width, t.down(facet, 1)), firstAxis)

		// A step up is a step down on the complement, which flips the bits up to the lowest set.
		digits := t.xorAnd(t.result(minus, t.masked(facet, one), nothing), key, axis)
		var borrow VecVirtual // 1, or 0 on the border
		if t.wide {
			borrow = t.result(t.sized(VPMINUD, VPMINUQ), one, digits)
		} else {
			borrow = t.result(t.sized(VPCMPEQD, VPCMPEQQ), nothing, digits)
			VPANDN(one, borrow, borrow)
		}
		t.move(t.xor(key, t.xorAnd(digits, t.result(minus, borrow, digits), axis)), out)
		ADDQ(U32(t.bytes()), in.Base)
		ADDQ(U32(t.bytes()), out.Base)
		ADDQ(U32(2*t.lanes()), facets.Base)
	})
	faults := t.xor(highest, lastFacet)
	t.or(t.xorAnd(seen, field("Last"), seen), faults, faults)
	t.finish(faults, counter())
}
