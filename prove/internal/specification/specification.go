// Package specification runs a model's proved tables on all inputs at once. That gives the
// diagrams which the code's must equal.
//
// Each level is one look-up, whose index and entry are a few fields of 16 bits.
package specification

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A Level is one level of a model. Its results mean something only where Valid holds.
type Level struct {
	word.Arithmetic
	Tables *tables.Tables
	Number int
	// Valid says where the inputs name a cell of the level.
	Valid bdd.Node
}

const fieldBits = 16

// fields are the numbers of one index or entry.
type fields [64 / fieldBits]int

// lookup applies a table to some words, and returns the fields of its entry.
func (l Level) lookup(table func(fields) fields, index ...word.Word) (entry [len(fields{})]word.Word) {
	joined := l.Lookup(word.Join(fieldBits, index...), l.Valid, func(index uint64) word.Word {
		var in fields
		for i := range in {
			in[i] = int(uint16(index >> (i * fieldBits)))
		}
		var out uint64
		for i, n := range table(in) {
			out |= uint64(n) << (i * fieldBits)
		}
		return word.Of(out)
	})
	for i := range entry {
		entry[i] = joined.Field(i*fieldBits, fieldBits)
	}
	return entry
}

func number(n int) word.Word { return word.Of(uint64(n)) }

// digits returns one for each level, the highest first.
func (l Level) digits(w word.Word, base int) []word.Word {
	digits := make([]word.Word, l.Number)
	for i := l.Number - 1; i >= 0; i-- {
		w, digits[i] = l.Divide(w, number(base))
	}
	return digits
}

// appendDigit returns w × base + digit.
func (l Level) appendDigit(w word.Word, base int, digit word.Word) word.Word {
	return l.Apply(word.Add, 64, l.Apply(word.Mul, 64, w, number(base)), digit)
}

// states returns those of a cell's ancestors in some tables, from the root to the cell itself.
func (l Level) states(t *tables.Tables, path []word.Word) []word.Word {
	states := []word.Word{number(t.Root())}
	for i, child := range path {
		next := l.lookup(func(in fields) fields { return fields{t.ChildState(in[0], in[1])} }, states[i], child)
		states = append(states, next[0])
	}
	return states
}

// Encode returns the position of a cell of a grid model.
func (l Level) Encode(coordinates []word.Word) (position word.Word) {
	t, k := l.Tables, tables.GridOf(l.Tables).K
	subcubes := make([]word.Word, l.Number)
	for _, x := range slices.Backward(coordinates) {
		for i, digit := range l.digits(x, k) {
			subcubes[i] = l.appendDigit(subcubes[i], k, digit)
		}
	}
	state, childAt := number(t.Root()), tables.ChildAt(t)
	for _, subcube := range subcubes {
		entry := l.lookup(func(in fields) fields {
			child := int(childAt[in[0]*t.Branching()+in[1]])
			return fields{child, t.ChildState(in[0], child)}
		}, state, subcube)
		position, state = l.appendDigit(position, t.Branching(), entry[0]), entry[1]
	}
	return position
}

// Decode is the inverse of Encode.
func (l Level) Decode(position word.Word) []word.Word {
	grid := tables.GridOf(l.Tables)
	path := l.digits(position, l.Tables.Branching())
	states := l.states(l.Tables, path)
	coordinates := make([]word.Word, grid.Dimension)
	for i, child := range path {
		for axis, above := range coordinates {
			digit := l.lookup(func(in fields) fields { return fields{grid.Cells[in[0]][in[1]][axis]} }, states[i], child)
			coordinates[axis] = l.appendDigit(above, grid.K, digit[0])
		}
	}
	return coordinates
}
