package simd

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Key is a position or a coordinate.
type Key interface{ uint32 | uint64 }

// KeysAtOnce is the number of which the kernels on keys take a multiple.
const KeysAtOnce = 128

// A Transducer rewrites the digits of a key from the top, with a state. That takes a
// position to the Morton key of the same cell, or back.
type Transducer struct {
	// inRegisters is nil if the table of one level has more than 128 entries.
	inRegisters, inMemory *machine
}

// A machine is a transducer at so many levels a step. An entry is the next state×2^Width +
// the output, and Body is indexed alike, with the input. The levels left over at the top
// are one step through Head.
type machine struct {
	Last, HeadShift, HeadMask     uint64
	Width, Mask, StateMask, Steps uint64
	Head, Body                    *uint32
	// Bytes holds Body, and from 128 on Head, for a machine that fits in registers.
	Bytes *[192]byte
}

// NewTransducer returns the transducer for a level, from 1 on, of a grid with k = 2.
func NewTransducer(t *tables.Tables, level int, way tables.Way) Transducer {
	const entriesInRegisters, headInRegisters, entriesInCache = 128, 64, 1 << 13
	transducer := Transducer{inMemory: newMachine(t, level, max(1, tables.DeepestBlock(t, entriesInCache/t.States())), way)}
	if depth := tables.DeepestBlock(t, min(headInRegisters, entriesInRegisters/t.States())); depth > 0 {
		transducer.inRegisters = newMachine(t, level, depth, way)
	}
	return transducer
}

func newMachine(t *tables.Tables, level, depth int, way tables.Way) *machine {
	dimension, steps := tables.GridOf(t).Dimension, (level-1)/depth
	width, headWidth := depth*dimension, (level-steps*depth)*dimension
	m := &machine{
		Last: 1<<(level*dimension) - 1, HeadShift: uint64(steps * width), HeadMask: 1<<headWidth - 1,
		Width: uint64(width), Mask: 1<<width - 1, StateMask: (1<<bits.Len(uint(t.States()-1)) - 1) << width, Steps: uint64(steps),
		Bytes: new([192]byte),
	}
	body := tables.Rewriting(t, depth, way)
	head := make([]uint32, m.HeadMask+2) // with a spare entry, as the body has
	for i, entry := range tables.Rewriting(t, level-steps*depth, way)[t.Root()<<headWidth:][:m.HeadMask+1] {
		head[i] = entry>>headWidth<<width | entry&uint32(m.HeadMask)
	}
	m.Head, m.Body = &head[0], &body[0]
	for i := range min(len(body), 128) {
		m.Bytes[i] = byte(body[i])
	}
	for i := range min(len(head), 64) {
		m.Bytes[128+i] = byte(head[i])
	}
	return m
}
