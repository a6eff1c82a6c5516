package finder

import (
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A descent finds the state of a position from the root, several levels at a step.
type descent struct {
	root  uint64
	steps []descentStep // from the top
	// binary says that all sizes are powers of two.
	binary bool
}

type descentStep struct {
	// below divides by the number of positions within one cell of this step's block.
	below tables.Divisor
	shift uint8 // does the same in a binary descent
	size  uint64
	next  []uint16
}

// newDescent needs tables whose block of one level is small enough to build.
func newDescent(t *Tables, level int) descent {
	const entriesInCache = 1 << 17
	d := descent{root: uint64(t.Root()), binary: bits.OnesCount(uint(t.Branching())) == 1}
	depth := tables.DeepestBlock(t, max(t.Branching(), entriesInCache/t.States()))
	for below := uint64(1); level > 0; level -= depth {
		block := tables.BlockOf(t, min(level, depth))
		d.steps = slices.Insert(d.steps, 0, descentStep{tables.NewDivisor(below), uint8(bits.TrailingZeros64(below)), block.Size, block.Next})
		below *= block.Size
	}
	return d
}

func (d *descent) state(position uint64) int {
	state := d.root
	if d.binary {
		for i := range d.steps {
			step := &d.steps[i]
			state = uint64(step.next[state*step.size+position>>(step.shift&63)&(step.size-1)])
		}
		return int(state)
	}
	for i := range d.steps {
		step := &d.steps[i]
		var low uint64
		low, position = step.below.Divide(position)
		state = uint64(step.next[state*step.size+low])
	}
	return int(state)
}

// A blockFinder answers the queries that stay within a block, on a model without a state group.
type blockFinder struct {
	*tables.BlockOffsets
	blocks descent
}

// newBlockFinder returns nil where there is a group, or no such table serves.
func newBlockFinder(f *Finder, level int) *blockFinder {
	depth := tables.DeepestBlockOffsets(f.tables)
	if f.parentState != nil || depth == 0 || level < depth {
		return nil
	}
	return &blockFinder{tables.BlockOffsetsOf(f.tables), newDescent(f.tables, level-depth)}
}
