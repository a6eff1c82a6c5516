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

// digits returns one for each level, the highest first, and what stands before them.
func (l Level) digits(w word.Word, base int) (above word.Word, digits []word.Word) {
	digits = make([]word.Word, l.Number)
	for i := l.Number - 1; i >= 0; i-- {
		w, digits[i] = l.Divide(w, number(base))
	}
	return w, digits
}

// path returns the root of a position, and the child indices that lead from there.
func (l Level) path(position word.Word) (root word.Word, path []word.Word) {
	root, path = l.digits(position, l.Tables.Branching())
	if l.Tables.Roots() == 1 {
		return number(0), path
	}
	return root, path
}

// byRoot applies a table to the number of a root, which may not fit in a field.
func (l Level) byRoot(root word.Word, table func(root int) int) word.Word {
	return l.Lookup(root, l.Valid, func(root uint64) word.Word { return number(table(int(root))) })
}

func (l Level) stateOfRoot(root word.Word) word.Word {
	states := tables.RootStates(l.Tables)
	return l.byRoot(root, func(root int) int { return int(states[root]) })
}

// appendDigit returns w × base + digit.
func (l Level) appendDigit(w word.Word, base int, digit word.Word) word.Word {
	return l.Apply(word.Add, 64, l.Apply(word.Mul, 64, w, number(base)), digit)
}

// states returns those of a cell's ancestors, from the root to the cell itself.
func (l Level) states(root word.Word, path []word.Word) []word.Word {
	t, states := l.Tables, []word.Word{l.stateOfRoot(root)}
	for i, child := range path {
		next := l.lookup(func(in fields) fields { return fields{t.ChildState(in[0], in[1])} }, states[i], child)
		states = append(states, next[0])
	}
	return states
}

// Encode returns the position of a cell of a grid model.
func (l Level) Encode(root word.Word, coordinates []word.Word) word.Word {
	t, k := l.Tables, tables.GridOf(l.Tables).K
	subcubes := make([]word.Word, l.Number)
	for _, x := range slices.Backward(coordinates) {
		_, digits := l.digits(x, k)
		for i, digit := range digits {
			subcubes[i] = l.appendDigit(subcubes[i], k, digit)
		}
	}
	position, state, childAt := root, l.stateOfRoot(root), tables.ChildAt(t)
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
func (l Level) Decode(position word.Word) (root word.Word, coordinates []word.Word) {
	grid := tables.GridOf(l.Tables)
	root, path := l.path(position)
	states := l.states(root, path)
	coordinates = make([]word.Word, grid.Dimension)
	for i, child := range path {
		for axis, above := range coordinates {
			digit := l.lookup(func(in fields) fields { return fields{grid.Cells[in[0]][in[1]][axis]} }, states[i], child)
			coordinates[axis] = l.appendDigit(above, grid.K, digit[0])
		}
	}
	return root, coordinates
}
