package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func machineField(name string) Register { return Load(Dereference(Param("m")).Field(name), GP64()) }

// steps runs body once for each step after the head, of which there may be none.
func steps(body func()) {
	left := machineField("Steps")
	TESTQ(left, left)
	JZ(LabelRef("done"))
	Label("step")
	body()
	DECQ(left)
	JNZ(LabelRef("step"))
	Label("done")
}

// transduceByPermuting holds the whole table in two registers. Each key is rotated so that
// its next digit is at the bottom, where the output's digit then replaces it.
func (t target) transduceByPermuting() {
	const inFlight = 8 // vectors, which hide the latency of a step
	t.function("transduce", "m *machine, in, out *byte, keepKey, keepState uint64")
	in, out := pointer("in"), pointer("out")
	table := Mem{Base: machineField("Bytes")}
	head := t.load(table.Offset(128))
	low, high := t.load(table), t.load(table.Offset(64))
	headShift, headMask := t.broadcast(machineField("HeadShift")), t.broadcast(machineField("HeadMask"))
	width, mask := t.broadcast(machineField("Width")), t.broadcast(machineField("Mask"))
	keepKey, keepState := t.broadcast(Load(Param("keepKey"), GP64())), t.broadcast(Load(Param("keepState"), GP64()))
	seen := t.constant(0)
	replace := func(v, from, mask VecVirtual) { VPTERNLOGQ(U8(0xD8), mask, from, v) }

	t.loop(inFlight*t.lanes(), func() {
		var keys, entries [inFlight]VecVirtual
		for i := range inFlight {
			keys[i] = t.load(in.Offset(64 * i))
			t.or(keys[i], seen, seen)
			t.sized(VPRORVD, VPRORVQ)(headShift, keys[i], keys[i])
			entries[i] = t.result(VPERMB, head, t.result(VPANDQ, headMask, keys[i]))
			replace(keys[i], entries[i], headMask)
		}
		steps(func() {
			for i := range inFlight {
				t.sized(VPROLVD, VPROLVQ)(width, keys[i], keys[i])
				replace(entries[i], keys[i], mask)
				VPERMI2B(high, low, entries[i])
				replace(keys[i], entries[i], mask)
			}
		})
		for i := range inFlight {
			t.and(keepState, entries[i], entries[i])
			VPTERNLOGQ(U8(0xF8), keepKey, keys[i], entries[i]) // entry | key & keepKey
			t.move(entries[i], out.Offset(64*i))
		}
		ADDQ(U32(64*inFlight), in.Base)
		ADDQ(U32(64*inFlight), out.Base)
	})
	t.finish(seen, machineField("Last"))
}

// transduceByGathering reads a table in memory, which can be much deeper. The masks keep
// it within the table whatever the input.
func (t target) transduceByGathering() {
	const inFlight = 2
	t.function("transduce", "m *machine, in, out *byte, keepKey, keepState uint64")
	in, out := pointer("in"), pointer("out")
	head, body := machineField("Head"), machineField("Body")
	width, mask, states := t.broadcast(machineField("Width")), t.broadcast(machineField("Mask")), t.broadcast(machineField("StateMask"))
	seen := t.constant(0)
	gather := func(table Register, index, to VecVirtual) {
		all := t.vector()
		VPCMPEQD(mask, mask, all)
		VPXOR(to, to, to)
		if from := (Mem{Base: table, Index: index, Scale: 4}); t.bits == 32 {
			VPGATHERDD(all, from, to)
		} else {
			VPGATHERQQ(all, from, to)
		}
	}
	shiftRight := t.sized(VPSRLVD, VPSRLVQ)

	t.loop(inFlight*t.lanes(), func() {
		var keys, entries, outputs [inFlight]VecVirtual
		shift := t.broadcast(machineField("HeadShift"))
		for i := range inFlight {
			keys[i], entries[i], outputs[i] = t.load(in.Offset(32*i)), t.constant(0), t.vector()
			t.or(keys[i], seen, seen)
			digit := t.result(shiftRight, shift, keys[i])
			t.and(t.broadcast(machineField("HeadMask")), digit, digit)
			gather(head, digit, entries[i])
			t.and(mask, entries[i], outputs[i])
		}
		steps(func() {
			t.sized(VPSUBD, VPSUBQ)(width, shift, shift)
			for i := range inFlight {
				index := t.result(shiftRight, shift, keys[i])
				t.and(mask, index, index)
				t.and(states, entries[i], entries[i])
				t.or(entries[i], index, index)
				gather(body, index, entries[i])
				t.sized(VPSLLVD, VPSLLVQ)(width, outputs[i], outputs[i])
				t.and(mask, entries[i], index)
				t.or(index, outputs[i], outputs[i])
			}
		})
		for i := range inFlight {
			t.and(t.broadcast(Load(Param("keepKey"), GP64())), outputs[i], outputs[i])
			t.and(t.broadcast(Load(Param("keepState"), GP64())), entries[i], entries[i])
			t.or(entries[i], outputs[i], outputs[i])
			t.move(outputs[i], out.Offset(32*i))
		}
		ADDQ(U32(32*inFlight), in.Base)
		ADDQ(U32(32*inFlight), out.Base)
	})
	t.finish(seen, machineField("Last"))
}
