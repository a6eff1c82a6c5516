package finder

import (
	"math/bits"

	"github.com/sfccheck/sfccheck/internal/inline"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A descent finds the state of a position from the root, several levels at a step.
type descent struct {
	scale tables.Scale
	// top holds the states of the cells some levels below the roots. From there, so many steps
	// go through body.
	top    []uint16
	body   tables.Transitions
	steps  int
	states uint64
}

// newDescent goes down so many levels towards a position of a level that ends at last.
func newDescent(f *Finder, levels int, last uint64) descent {
	const mostInTop = 1 << 18
	t, byDepth := f.tables, tables.TransitionsOf(f.tables)
	depth := len(byDepth) - 1
	steps := max(0, levels-1) / depth
	// Many roots leave room in the top for few levels. Steps of one level leave it none.
	for depth > 1 && len(byDepth[levels-steps*depth].Maps) > max(1, mostInTop/f.Roots()) {
		depth--
		steps = levels / depth
	}
	if depth == 1 && f.Roots() > 1 {
		steps = levels
	}
	d := descent{scale: tables.NewScale(last), body: *byDepth[depth], steps: steps, states: uint64(t.States())}
	top := byDepth[levels-steps*depth]
	for _, root := range f.rootStates {
		for _, number := range top.Maps {
			d.top = append(d.top, top.Next[int(number)*t.States()+int(root)])
		}
	}
	return d
}

// follow returns the state that is reached, and the position within that cell as a fraction
// of 2⁶⁴. A position out of range gets some state.
func (d *descent) follow(position uint64) (state, rest uint64) {
	inline.Do(func() {
		var low uint64
		low, rest = bits.Mul64(d.scale.Fraction(position), uint64(len(d.top)))
		state = uint64(d.top[low])
		for left := d.steps; left > 0; left-- {
			low, rest = bits.Mul64(rest, uint64(len(d.body.Maps)))
			state = uint64(d.body.Next[uint64(d.body.Maps[low])*d.states+state])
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

func newBlockFinder(f *Finder, level int) blockFinder {
	offsets := tables.BlockOffsetsOf(f.tables)
	return blockFinder{*offsets, newDescent(f, level-offsets.Depth, f.last[level])}
}

// offset returns the neighbour's position less the cell's, or 0 if it is not in the block. It
// takes what blocks.follow returns.
func (b *blockFinder) offset(state, rest uint64, facet int) int16 {
	low, _ := bits.Mul64(rest, b.Size)
	return b.Offsets[(uint64(facet)*b.Size+low)*b.blocks.states+state]
}
