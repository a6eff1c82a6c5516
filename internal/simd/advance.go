package simd

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Plane holds one number for each of the keys that a kernel takes at once.
type Plane [KeysAtOnce]uint64

// digitTable names the type for the generator, which sees no imports.
type digitTable = tables.DigitTable

// Advance takes each key one step through a table, on any processor. It takes a digit off each
// input, which is a fraction, and appends one to each output. There must be a plane for each
// digit that the table reads or writes, and the states must be the table's.
func Advance(t *tables.DigitTable, inputs, outputs []Plane, states *Plane) {
	if advance(t, inputs, outputs, states) {
		return
	}
	// As in the kernel, a state turns into an index, an entry, and the next state.
	inRadix, outRadix, fieldBits, fieldMask, entries := t.InRadix, t.OutRadix, t.FieldBits&63, t.FieldMask, t.Entries
	for n := range inputs {
		fractions := &inputs[n]
		for i := range fractions {
			digit, rest := bits.Mul64(fractions[i], inRadix)
			fractions[i], states[i] = rest, states[i]*inRadix+digit
		}
	}
	for i := range states {
		states[i] = uint64(entries[states[i]])
	}
	for n := range outputs {
		numbers := &outputs[n]
		for i := range numbers {
			numbers[i] = numbers[i]*outRadix + states[i]&fieldMask
			states[i] >>= fieldBits
		}
	}
}
