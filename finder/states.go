package finder

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/internal/inline"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A descent finds the state of a position from the root, several levels at a step.
type descent struct {
	scale tables.Scale
	// top holds the states of the cells some levels below the root. From there, so many steps
	// go through next, whose blocks have size cells.
	top, next    []uint16
	size, states uint64
	steps        int
}

// newDescent goes down so many levels towards a position of a level that ends at last. It
// needs tables whose block of one level is small enough to build.
func newDescent(t *Tables, levels int, last uint64) descent {
	const entriesInCache = 1 << 14 // the first-level one
	depth := tables.DeepestBlock(t, max(t.Branching(), entriesInCache/t.States()))
	steps := max(0, levels-1) / depth
	top, body := tables.BlockOf(t, levels-steps*depth), tables.BlockOf(t, min(levels, depth))
	return descent{
		scale: tables.NewScale(last),
		top:   top.Next[uint64(t.Root())*top.Size:][:top.Size],
		next:  tables.NextByLow(t, min(levels, depth)), size: body.Size, states: uint64(t.States()), steps: steps,
	}
}

// follow returns the state that is reached, and the position within that cell as a fraction
// of 2⁶⁴. A position out of range gets some state.
func (d *descent) follow(position uint64) (state, rest uint64) {
	inline.Do(func() {
		var low uint64
		low, rest = bits.Mul64(d.scale.Fraction(position), uint64(len(d.top)))
		state = uint64(d.top[low])
		for left := d.steps; left > 0; left-- {
			low, rest = bits.Mul64(rest, d.size)
			state = uint64(d.next[low*d.states+state])
		}
	})
	return state, rest
}

func (d *descent) state(position uint64) int {
	state, _ := d.follow(position)
	return int(state)
}

// A blockFinder answers the queries that stay within a block, on a model without a state group.
type blockFinder struct {
	tables.BlockOffsets
	blocks descent
}

// newBlockFinder returns nil where there is a group, or no such table serves.
func newBlockFinder(f *Finder, level int) *blockFinder {
	depth := tables.DeepestBlockOffsets(f.tables)
	if f.parentState != nil || depth == 0 || level < depth {
		return nil
	}
	return &blockFinder{*tables.BlockOffsetsOf(f.tables), newDescent(f.tables, level-depth, f.last[level])}
}

// offset returns the neighbour's position less the cell's, or 0 if it is not in the block. It
// takes what blocks.follow returns.
func (b *blockFinder) offset(state, rest uint64, facet int) int16 {
	low, _ := bits.Mul64(rest, b.Size)
	return b.Offsets[(uint64(facet)*b.Size+low)*b.blocks.states+state]
}
