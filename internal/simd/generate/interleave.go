package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A shuffle picks each lane of one vector from two or three others.
type shuffle struct {
	target
	indices Mem
	// words holds, by source, a bit for each 32-bit word that comes from it.
	words [3]uint16
	third OpmaskVirtual
}

// newShuffle takes, for each lane, its source's number × lanes + the lane there. It must
// be called outside the loop.
func (t target) newShuffle(name string, source func(lane int) int) shuffle {
	s := shuffle{target: t, indices: GLOBL(fmt.Sprintf("%s_%d_%d", name, t.bits, t.bytes()), RODATA|NOPTR)}
	perLane, words := t.bits/32, t.bytes()/4
	var pair uint64
	for word := range words {
		index := source(word/perLane)*perLane + word%perLane
		s.words[index/words] |= 1 << word
		pair = pair>>32 | uint64(index)<<32
		if word%2 == 1 {
			DATA(4*(word-1), U64(pair))
		}
	}
	if t.wide && s.words[2] != 0 {
		bits := GP32()
		s.third = K()
		MOVL(U32(s.words[2]), bits)
		KMOVW(bits, s.third)
	}
	return s
}

func (s shuffle) of(sources []VecVirtual) VecVirtual {
	indices := s.load(s.indices)
	if s.wide && len(sources) > 1 {
		picked := s.load(indices)
		VPERMI2D(sources[1], sources[0], picked)
		if s.third != nil {
			VPERMD(sources[2], indices, s.third, picked)
		}
		return picked
	}
	picked := s.result(VPERMD, sources[0], indices)
	for i := 1; i < len(sources); i++ {
		VPBLENDD(U8(s.words[i]), s.result(VPERMD, sources[i], indices), picked, picked)
	}
	return picked
}

// dilations returns, for runs of 1, 2, 4, … bits, where one axis's runs lie once each is
// dimension times its length from the next. In the last, a coordinate is one run.
func (t target) dilations(dimension int) (masks []VecVirtual) {
	length := t.bits / dimension
	for run := 1; run < 2*length; run *= 2 {
		var mask uint64
		for bit := range length {
			mask |= 1 << (bit/run*run*dimension + bit%run)
		}
		masks = append(masks, t.constant(mask))
	}
	return masks
}

// interleaveSpace writes the kernel from coordinates, three to a cell, to Morton keys.
func (t target) interleaveSpace() {
	const name, dimension = "interleave3", 3
	t.function(name, "in, out *byte, last uint64")
	in, out := pointer("in"), pointer("out")
	masks, seen := t.dilations(dimension), t.constant(0)
	var axes []shuffle
	for axis := range dimension {
		axes = append(axes, t.newShuffle(fmt.Sprint(name, "_", axis), func(lane int) int { return lane*dimension + axis }))
	}
	t.loop(t.lanes(), func() {
		var sources []VecVirtual
		for i := range dimension {
			sources = append(sources, t.load(in.Offset(i*t.bytes())))
			t.or(sources[i], seen, seen)
		}
		var key VecVirtual
		for axis, pick := range axes {
			x := pick.of(sources)
			for round := len(masks) - 2; round >= 0; round-- {
				t.orAnd(x, t.up(x, (dimension-1)<<round), masks[round])
			}
			if axis == 0 {
				key = x
			} else {
				t.or(t.up(x, axis), key, key)
			}
		}
		t.move(key, out)
		ADDQ(U32(dimension*t.bytes()), in.Base)
		ADDQ(U32(t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}

// deinterleaveSpace writes the inverse.
func (t target) deinterleaveSpace() {
	const name, dimension = "deinterleave3", 3
	t.function(name, "in, out *byte, last uint64")
	in, out := pointer("in"), pointer("out")
	masks, seen := t.dilations(dimension), t.constant(0)
	var outputs []shuffle
	for i := range dimension {
		outputs = append(outputs, t.newShuffle(fmt.Sprint(name, "_", i), func(lane int) int {
			entry := i*t.lanes() + lane
			return entry%dimension*t.lanes() + entry/dimension
		}))
	}
	t.loop(t.lanes(), func() {
		key := t.load(in)
		t.or(key, seen, seen)
		var axes []VecVirtual
		for axis := range dimension {
			x := t.masked(t.down(key, axis), masks[0])
			for round, mask := range masks[1:] {
				t.orAnd(x, t.down(x, (dimension-1)<<round), mask)
			}
			axes = append(axes, x)
		}
		for i, pick := range outputs {
			t.move(pick.of(axes), out.Offset(i*t.bytes()))
		}
		ADDQ(U32(t.bytes()), in.Base)
		ADDQ(U32(dimension*t.bytes()), out.Base)
	})
	t.finish(seen, Load(Param("last"), GP64()))
}
