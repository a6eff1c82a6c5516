package finder

import (
	"math"
	"sync"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// The sizes of the tables, in entries of two bytes. A shortcut is read by every
// query and must stay in the second-level cache; a stage is read by few, and its
// Ω only along the edge of a block.
const (
	maxShortcut  = 1 << 16
	maxStageSize = 1 << 10
	maxSteps     = 1 << 16
	maxOpponents = 1 << 19
	// A stage of one level may be this large, since the alternative is to search.
	maxFirstStage = 1 << 22
)

// A tuning is the derived tables of a finder, which its levels share.
type tuning struct {
	// stages is indexed by depth. It is nil if even one level is too large, and
	// queries that miss the shortcut then take the plain algorithm.
	stages []*stage
	// shortcuts is indexed by depth, and builds each on first use.
	shortcuts []func() *shortcut
	edges     func() [][]edge // of the deepest stage
}

func newTuning(f *Finder) *tuning {
	p := tables.PartsOf(f.tables)
	states := len(p.Names)
	opponents := states
	if p.Palindrome {
		opponents = 1
	}

	tuned := new(tuning)
	if steps := states * p.Branching * p.Facets; p.Branching <= math.MaxInt16 && steps <= maxFirstStage/opponents {
		tuned.stages = []*stage{emptyStage(p)}
		for size := p.Branching; size == p.Branching || size <= maxStageSize && steps <= maxSteps && steps*opponents <= maxOpponents; {
			tuned.stages = append(tuned.stages, tuned.stages[len(tuned.stages)-1].deeper(f.tables, f.parentState != nil))
			size, steps = size*p.Branching, steps*p.Branching
		}
		tuned.edges = sync.OnceValue(func() [][]edge { return tuned.stages[len(tuned.stages)-1].edges(states, p.Facets) })
	}

	columns := states * p.Facets
	if p.Symmetries != nil {
		columns = p.Facets
	}
	for depth, size := 0, 1; depth == 0 || f.parentState != nil && size <= math.MaxInt16 && size*columns <= maxShortcut; depth++ {
		tuned.shortcuts = append(tuned.shortcuts, sync.OnceValue(func() *shortcut { return newShortcut(f, tuned, depth) }))
		size *= p.Branching
	}
	return tuned
}

// A shortcut answers a query in one look-up if the neighbour lies in the same
// block, which is nearly always. It goes by the cell's own state, so that the
// first step of the algorithm needs no ancestor.
type shortcut struct {
	block divisor
	// columns holds, by state×facets + facet, where that pair's offsets start. In
	// a symmetric model all states share the root's columns, so that the table is
	// deeper by as much as there are states.
	columns []uint32
	// offsets holds, by column + low, the neighbour's position less the cell's, or
	// 0 if it is not in the block. One spare entry lets vector code read pairs.
	offsets []int16
}

func newShortcut(f *Finder, tuned *tuning, depth int) *shortcut {
	p := tables.PartsOf(f.tables)
	s := &shortcut{block: newDivisor(power(f.branching, depth)), columns: make([]uint32, len(p.Names)*p.Facets)}
	if depth == 0 {
		s.offsets = make([]int16, 2)
		return s
	}
	block := newClimber(f, tuned, depth)
	for state := range p.Names {
		if p.Symmetries != nil && state != p.Root {
			continue
		}
		for facet := range p.Facets {
			s.columns[state*p.Facets+facet] = uint32(len(s.offsets))
			for low := range s.block.size {
				s.offsets = append(s.offsets, int16(block.climb(low, state, facet)-low))
			}
		}
	}
	for state, facets := range p.Symmetries {
		for facet, image := range facets {
			s.columns[state*p.Facets+image] = uint32(facet) * uint32(s.block.size)
		}
	}
	s.offsets = append(s.offsets, 0)
	return s
}
