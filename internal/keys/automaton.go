package keys

import (
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// An automaton encodes or decodes on any grid. It reads numbers as fractions, so that a
// multiplication yields the next digit.
type automaton struct {
	last  uint64 // of the numbers that it reads
	scale tables.Scale
	root  uint64
	steps []*tables.DigitTable // from the top
}

func newAutomaton(t *tables.Tables, level int, way tables.Way, last uint64) *automaton {
	const entriesInCache = 1 << 15
	a := &automaton{last: last, scale: tables.NewScale(last), root: uint64(t.Root())}
	depth := tables.DeepestBlock(t, max(t.Branching(), entriesInCache/t.States()))
	for ; level > 0; level -= depth {
		a.steps = append(a.steps, tables.DigitTableOf(t, min(level, depth), way))
	}
	slices.Reverse(a.steps)
	return a
}

// encode reports false if a coordinate is out of range.
func (a *automaton) encode(coordinates []uint64) (position uint64, ok bool) {
	var room [maxDimension]uint64
	fractions := room[:len(coordinates)]
	for axis, x := range coordinates {
		if x > a.last {
			return 0, false
		}
		fractions[axis] = a.scale.Fraction(x)
	}
	return a.encodeFractions(fractions), true
}

// encodeFractions takes each coordinate as a fraction, and overwrites those.
func (a *automaton) encodeFractions(fractions []uint64) (position uint64) {
	state := a.root
	for _, step := range a.steps {
		index := state
		for axis, fraction := range fractions {
			var digit uint64
			digit, fractions[axis] = bits.Mul64(fraction, step.InRadix)
			index = index*step.InRadix + digit
		}
		entry := uint64(step.Entries[index])
		position = position*step.OutRadix + entry&step.FieldMask
		state = entry >> (step.FieldBits & 63)
	}
	return position
}

// decode needs a position in range.
func (a *automaton) decode(position uint64, coordinates []uint64) {
	clear(coordinates)
	state, fraction := a.root, a.scale.Fraction(position)
	for _, step := range a.steps {
		var digit uint64
		digit, fraction = bits.Mul64(fraction, step.InRadix)
		entry := uint64(step.Entries[state*step.InRadix+digit])
		for axis, x := range coordinates {
			coordinates[axis] = x*step.OutRadix + entry&step.FieldMask
			entry >>= step.FieldBits & 63
		}
		state = entry
	}
}

// encodeEach is [Encode] in plain Go, a cell at a time.
func encodeEach[K simd.Key](a *automaton, dimension int, coordinates, out []K) int {
	if dimension == 2 && len(a.steps) > 0 {
		return encodeInPlane(a, coordinates, out)
	}
	var room [maxDimension]uint64
	fractions := room[:dimension]
	for i := range out {
		for axis, x := range coordinates[i*dimension:][:dimension] {
			if uint64(x) > a.last {
				return i
			}
			fractions[axis] = a.scale.Fraction(uint64(x))
		}
		out[i] = K(a.encodeFractions(fractions))
	}
	return len(out)
}

// encodeInPlane keeps all in registers. Every step but the first has the same table.
func encodeInPlane[K simd.Key](a *automaton, coordinates, out []K) int {
	top, body := a.steps[0], a.steps[len(a.steps)-1]
	side, size, entries := body.InRadix, body.OutRadix, body.Entries
	for i := range out {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		if max(x, y) > a.last {
			return i
		}
		digitX, x := bits.Mul64(a.scale.Fraction(x), top.InRadix)
		digitY, y := bits.Mul64(a.scale.Fraction(y), top.InRadix)
		entry := uint64(top.Entries[(a.root*top.InRadix+digitX)*top.InRadix+digitY])
		position, state := entry&top.FieldMask, entry>>(top.FieldBits&63)
		for range len(a.steps) - 1 {
			digitX, x = bits.Mul64(x, side)
			digitY, y = bits.Mul64(y, side)
			entry = uint64(entries[state*size+digitX*side+digitY])
			position, state = position*size+entry&body.FieldMask, entry>>(body.FieldBits&63)
		}
		out[i] = K(position)
	}
	return len(out)
}

// decodeInPlane is [Decode] for two dimensions in plain Go.
func decodeInPlane[K simd.Key](a *automaton, positions, out []K) int {
	for i, position := range positions {
		if uint64(position) > a.last {
			return i
		}
		var x, y uint64
		state, fraction := a.root, a.scale.Fraction(uint64(position))
		for _, step := range a.steps {
			var digit uint64
			digit, fraction = bits.Mul64(fraction, step.InRadix)
			entry := uint64(step.Entries[state*step.InRadix+digit])
			x = x*step.OutRadix + entry&step.FieldMask
			entry >>= step.FieldBits & 63
			y = y*step.OutRadix + entry&step.FieldMask
			state = entry >> (step.FieldBits & 63)
		}
		out[2*i], out[2*i+1] = K(x), K(y)
	}
	return len(positions)
}

// runInBulk reads so many numbers of in for each cell, and writes so many of out. It returns
// the number of cells that it has done, as [Encode] does.
func runInBulk[K simd.Key](a *automaton, in []K, reads int, out []K, writes int) (done int) {
	cells := len(in) / reads
	if cells < simd.KeysAtOnce {
		return 0
	}
	var planes [maxDimension + 1]simd.Plane
	var states simd.Plane
	inputs, outputs := planes[:reads], planes[reads:][:writes]
	for ; cells-done >= simd.KeysAtOnce; done += simd.KeysAtOnce {
		for i := range inputs {
			if !scaleInto(&inputs[i], a, in[done*reads+i:], reads) {
				return done
			}
		}
		clear(outputs)
		for i := range states {
			states[i] = a.root
		}
		for _, step := range a.steps {
			simd.Advance(step, inputs, outputs, &states)
		}
		for i := range outputs {
			scatter(out[done*writes+i:], writes, &outputs[i])
		}
	}
	return done
}

// scaleInto fills a plane with the fractions of numbers that lie a stride apart, if all are in range.
func scaleInto[K simd.Key](plane *simd.Plane, a *automaton, numbers []K, stride int) bool {
	scale, last := a.scale, a.last
	for i := range plane {
		n := uint64(numbers[i*stride])
		if n > last {
			return false
		}
		plane[i] = scale.Fraction(n)
	}
	return true
}

func scatter[K simd.Key](numbers []K, stride int, plane *simd.Plane) {
	for i, n := range plane {
		numbers[i*stride] = K(n)
	}
}
