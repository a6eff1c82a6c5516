package prove

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// unknowns are the variables of one level: the bits of the cell, and of what the outputs hold
// before the call.
type unknowns struct {
	word.Arithmetic
	cell, before []word.Word
	// last is the largest value of each number of the cell, and cellBits counts their variables.
	last     []uint64
	cellBits int
}

// newUnknowns orders the variables from the top level down, with the axes interleaved. A curve
// is an automaton over digits in that order, so each bit of an answer then has a diagram of about
// states × levels nodes. A bit that an output holds before goes beside those of the same weight,
// since code may add to it.
func (c *Claim) newUnknowns(ctx context.Context, level int) *unknowns {
	type variable struct {
		weight int // the place of a position's bit that it goes with
		bit    *bdd.Node
	}
	var variables []variable
	newBits := func(item call.Item, count int) *word.Bits {
		all := new(word.Bits)
		for i := range count {
			weight := i
			switch item.Role {
			case call.Coordinate:
				weight = i*c.grid.Dimension + item.Axis
			case call.Root:
				weight = i + level*bits.Len(uint(c.finder.Tables().Branching()-1))
			default:
			}
			variables = append(variables, variable{weight, &all[i]})
		}
		return all
	}

	u := new(unknowns)
	var cell, before []*word.Bits
	for _, item := range c.cellItems() {
		last := c.largest(item, level)
		u.last = append(u.last, last.Uint64())
		cell = append(cell, newBits(item, last.BitLen()))
	}
	u.cellBits = len(variables)
	for _, s := range c.outputs {
		count := s.bits
		if s.address == 0 {
			count = 0
		}
		before = append(before, newBits(s.Item, count))
	}

	slices.SortStableFunc(variables, func(a, b variable) int { return cmp.Compare(b.weight, a.weight) })
	u.Manager = bdd.New(ctx, len(variables), c.budget.diagrams)
	for number, v := range variables {
		*v.bit = u.Variable(number)
	}
	for _, bits := range cell {
		u.cell = append(u.cell, word.FromBits(bits))
	}
	for _, bits := range before {
		u.before = append(u.before, word.FromBits(bits))
	}
	return u
}

// valid returns where the variables name a cell.
func (u *unknowns) valid() bdd.Node {
	valid := bdd.True
	for i, w := range u.cell {
		valid = u.And(valid, u.Less(word.Of(u.last[i]), w).Not())
	}
	return valid
}

// allBefore returns the conjunction of the variables for what the outputs hold.
func (u *unknowns) allBefore() bdd.Node {
	all := bdd.True
	for _, w := range u.before {
		for _, bit := range w.Diagrams() {
			all = u.And(all, bit)
		}
	}
	return all
}

// least returns the least values of some words within a set that is not empty, the first word first.
func (u *unknowns) least(words []word.Word, set bdd.Node) (values []uint64) {
	for _, w := range words {
		c := u.Least(w, set)
		values, set = append(values, c.Value), c.Where
	}
	return values
}
