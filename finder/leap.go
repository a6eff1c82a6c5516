package finder

import (
	"math"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A leap answers most queries that miss the shortcut of a palindromic model. It
// asks the shortcut again, now for the block's own neighbour; within that, the
// palindrome formula gives the cell.
type leap struct {
	block divisor
	// onward is indexed like the shortcut's offsets. It holds the number of the
	// column in which to look the block up, or nowhere.
	onward []uint8
}

const nowhere = math.MaxUint8

// newLeap returns the leap for a shortcut of some depth, or nil if none applies.
func newLeap(f *Finder, s *shortcut, depth int) *leap {
	p := tables.PartsOf(f.tables)
	if !p.Palindrome || depth == 0 || len(s.offsets)/int(s.size) > nowhere {
		return nil
	}
	l := &leap{newDivisor(s.size), make([]uint8, len(s.offsets))}
	for state := range p.Names {
		for facet := 0; facet < p.Facets && (p.Symmetries == nil || state == p.Root); facet++ {
			onward := l.onward[s.starts[state*p.Facets+facet]:]
			for low := range s.size {
				column := uint8(nowhere)
				if blockState, blockFacet := f.exit(depth, low, state, facet); blockFacet != None {
					column = uint8(uint64(s.starts[blockState*p.Facets+blockFacet]) / s.size)
				}
				onward[s.slot(low)] = column
			}
		}
	}
	return l
}

// exit returns the state of the block around a cell, and the facet through which a
// query leaves that block. The facet is None if the query ends within it.
func (f *Finder) exit(depth int, low uint64, state, facet int) (blockState, blockFacet int) {
	for ; depth > 0 && facet != None; depth, low = depth-1, low/f.branching {
		child := low % f.branching
		state = int(f.parentState[uint64(state)*f.branching+child])
		if f.tables.Sibling(state, int(child), facet) != None {
			return state, None
		}
		facet = f.tables.ParentFacet(state, int(child), facet)
	}
	return state, facet
}

// beyond answers a query that has missed the shortcut.
func (l *Level) beyond(position uint64, state, facet int) uint64 {
	if l.leap != nil {
		block, low := l.leap.block.divide(position)
		if column := l.leap.onward[uint64(l.starts[state*l.facets+facet])+l.slot(position)]; column != nowhere {
			if offset := l.offsets[uint64(column)*l.size+l.slot(block)]; offset != elsewhere {
				return (block+uint64(offset)+1)*l.size - 1 - low
			}
		}
	}
	return l.climb(position, state, facet)
}
