//go:build !purego

package simd

import (
	"math"
	"unsafe"

	"github.com/sfccheck/sfccheck/internal/tables"
)

func isNarrow[K Key]() bool { return unsafe.Sizeof(K(0)) == 4 }

// start returns where the first n keys are, of which there must be that many.
func start[K Key](keys []K, n int) *byte { return (*byte)(unsafe.Pointer(&keys[:n][0])) }

func serves(n int) bool { return hasAVX2 && n > 0 && n%KeysAtOnce == 0 }

// Interleave writes the Morton keys of cells in 2 or 3 dimensions, whose coordinates are at
// most last. Like all calls on keys, it does all or reports false.
func Interleave[K Key](dimension int, last uint64, coordinates, keys []K) bool {
	n := len(keys)
	if !serves(n) {
		return false
	}
	in, out := start(coordinates, n*dimension), start(keys, n)
	switch (variant{dimension, isNarrow[K](), hasAVX512}) {
	case variant{2, true, false}:
		return interleave2Of32AVX2(in, out, last, n)
	case variant{2, true, true}:
		return interleave2Of32AVX512(in, out, last, n)
	case variant{2, false, false}:
		return interleave2Of64AVX2(in, out, last, n)
	case variant{2, false, true}:
		return interleave2Of64AVX512(in, out, last, n)
	case variant{3, true, false}:
		return interleave3Of32AVX2(in, out, last, n)
	case variant{3, true, true}:
		return interleave3Of32AVX512(in, out, last, n)
	case variant{3, false, false}:
		return interleave3Of64AVX2(in, out, last, n)
	case variant{3, false, true}:
		return interleave3Of64AVX512(in, out, last, n)
	}
	return false
}

type variant struct {
	dimension    int
	narrow, wide bool
}

// Deinterleave is the inverse, for keys that are at most last.
func Deinterleave[K Key](dimension int, last uint64, keys, coordinates []K) bool {
	n := len(keys)
	if !serves(n) {
		return false
	}
	in, out := start(keys, n), start(coordinates, n*dimension)
	switch (variant{dimension, isNarrow[K](), hasAVX512}) {
	case variant{2, true, false}:
		return deinterleave2Of32AVX2(in, out, last, n)
	case variant{2, true, true}:
		return deinterleave2Of32AVX512(in, out, last, n)
	case variant{2, false, false}:
		return deinterleave2Of64AVX2(in, out, last, n)
	case variant{2, false, true}:
		return deinterleave2Of64AVX512(in, out, last, n)
	case variant{3, true, false}:
		return deinterleave3Of32AVX2(in, out, last, n)
	case variant{3, true, true}:
		return deinterleave3Of32AVX512(in, out, last, n)
	case variant{3, false, false}:
		return deinterleave3Of64AVX2(in, out, last, n)
	case variant{3, false, true}:
		return deinterleave3Of64AVX512(in, out, last, n)
	}
	return false
}

// InRegisters reports whether t runs without reading memory, which is several times as fast.
func (t Transducer) InRegisters() bool { return hasAVX512 && hasVBMI && t.inRegisters != nil }

func (t Transducer) machine() *machine {
	if t.InRegisters() {
		return t.inRegisters
	}
	return t.inMemory
}

// Transduce rewrites keys into out, which may be the same slice.
func Transduce[K Key](t Transducer, keys, out []K) bool {
	return transduce(t, keys, out, math.MaxUint64, 0)
}

// FinalStates writes the state in which t ends on each key. It overwrites scratch.
func FinalStates(t Transducer, keys, scratch []uint64, states []uint16) bool {
	m := t.machine()
	if !transduce(t, keys, scratch, 0, m.StateMask) {
		return false
	}
	states = states[:len(keys)]
	for i, entry := range scratch[:len(keys)] {
		states[i] = uint16(entry >> (m.Width & 63))
	}
	return true
}

func transduce[K Key](t Transducer, keys, results []K, keepKey, keepState uint64) bool {
	n := len(keys)
	if !serves(n) {
		return false
	}
	m, in, out := t.machine(), start(keys, n), start(results, n)
	switch {
	case t.InRegisters() && isNarrow[K]():
		return transduceOf32AVX512(m, in, out, keepKey, keepState, n)
	case t.InRegisters():
		return transduceOf64AVX512(m, in, out, keepKey, keepState, n)
	case isNarrow[K]():
		return transduceOf32AVX2(m, in, out, keepKey, keepState, n)
	}
	return transduceOf64AVX2(m, in, out, keepKey, keepState, n)
}

// FromHilbert is like [Transduce] from the plane Hilbert curve to Morton keys, and faster.
func FromHilbert[K Key](last uint64, positions, keys []K) bool {
	n := len(positions)
	if !serves(n) {
		return false
	}
	in, out := start(positions, n), start(keys, n)
	switch {
	case hasAVX512 && isNarrow[K]():
		return fromHilbertOf32AVX512(in, out, last, n)
	case hasAVX512:
		return fromHilbertOf64AVX512(in, out, last, n)
	case isNarrow[K]():
		return fromHilbertOf32AVX2(in, out, last, n)
	}
	return fromHilbertOf64AVX2(in, out, last, n)
}

// ToHilbert is the inverse, in place, for keys that are in range.
func ToHilbert[K Key](last uint64, keys []K) bool {
	n := len(keys)
	switch {
	case !serves(n):
		return false
	case hasAVX512 && isNarrow[K]():
		toHilbertOf32AVX512(start(keys, n), last, n)
	case hasAVX512:
		toHilbertOf64AVX512(start(keys, n), last, n)
	case isNarrow[K]():
		toHilbertOf32AVX2(start(keys, n), last, n)
	default:
		toHilbertOf64AVX2(start(keys, n), last, n)
	}
	return true
}

// Schrack steps each Morton key across its facet into out, which may be the same slice. A key on
// the border stays as it is.
func Schrack[K Key](s *Interleaving, keys []K, facets []uint16, out []K) bool {
	n := len(keys)
	if !serves(n) {
		return false
	}
	from, across, to := start(keys, n), &facets[:n][0], start(out, n)
	switch {
	case hasAVX512 && isNarrow[K]():
		return schrackOf32AVX512(s, from, across, to, n)
	case hasAVX512:
		return schrackOf64AVX512(s, from, across, to, n)
	case isNarrow[K]():
		return schrackOf32AVX2(s, from, across, to, n)
	}
	return schrackOf64AVX2(s, from, across, to, n)
}

func advance(t *tables.DigitTable, inputs, outputs []Plane, states *Plane) bool {
	switch {
	case hasAVX512:
		advanceAVX512(t, inputs, outputs, states)
	case hasAVX2:
		advanceAVX2(t, inputs, outputs, states)
	}
	return hasAVX2
}
