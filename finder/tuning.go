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
	maxShortcut  = 3 << 16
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
	for depth, size := 0, 1; depth == 0 || f.parentState != nil && size <= maxBlock && size*columns <= maxShortcut; depth++ {
		tuned.shortcuts = append(tuned.shortcuts, sync.OnceValue(func() *shortcut { return newShortcut(f, tuned, depth, false) }))
		size *= p.Branching
	}
	return tuned
}
