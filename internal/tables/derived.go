package tables

import (
	"math"
	"slices"
	"sync"

	"github.com/sfccheck/sfccheck/internal/cubes"
)

// maxDepth is the most levels that one table spans. Its entries are 16 bits wide.
const maxDepth = 16

// derived holds the tables that follow from Parts. Each is built on first use.
type derived struct {
	parentStates lazy[[]int32]
	childAt      lazy[[]int32]
	blocks       [maxDepth + 1]lazy[*Block]
	transitions  lazy[[]*Transitions]
	multiLevel   lazy[[]*MultiLevelTable]
	edges        lazy[[][]Edge]
	rewriting    [2][maxDepth + 1]lazy[[]uint32]
	digitTables  [2][maxDepth + 1]lazy[*DigitTable]
	keyTables    [2][maxDepth + 1]lazy[*KeyTable]
	surroundings [maxDepth + 1]lazy[*Surroundings]
	blockOffsets lazy[*BlockOffsets]
	offsets      [maxDepth + 1]lazy[*OffsetTable]
}

type lazy[T any] struct {
	once  sync.Once
	value T
	built bool
}

func (l *lazy[T]) get(build func() T) T {
	l.once.Do(func() {
		l.value = build()
		l.built = true
	})
	if !l.built { // a zero value would pass for a table that does not apply
		panic("an earlier attempt to build this table panicked")
	}
	return l.value
}

// ParentStates returns S^p, by state×b + child. It is nil if some σ_j is no
// bijection, so that a cell's state does not tell its parent's.
func ParentStates(t *Tables) []int32 {
	return t.derived.parentStates.get(func() []int32 {
		b := t.Branching()
		parents := slices.Repeat([]int32{None}, len(t.parts.Next))
		for i, state := range t.parts.Next {
			parents[int(state)*b+i%b] = int32(i / b)
		}
		if slices.Contains(parents, None) {
			return nil
		}
		return parents
	})
}

// ChildAt returns the child in each subcube of a grid model, by state×b + the
// subcube's coordinates read as a number in base k, axis 0 last.
func ChildAt(t *Tables) []int32 {
	return t.derived.childAt.get(func() []int32 {
		grid := GridOf(t)
		childAt := make([]int32, len(t.parts.Next))
		for state, cells := range grid.Cells {
			for j, cell := range cells {
				childAt[state*t.Branching()+cubes.Number(cell, grid.K)] = int32(j)
			}
		}
		return childAt
	})
}

// DeepestBlock returns the largest depth whose blocks have at most so many cells.
func DeepestBlock(t *Tables, cells int) (depth int) {
	for size := int64(t.Branching()); size <= int64(min(cells, math.MaxUint16+1)); size *= int64(t.Branching()) {
		depth++
	}
	return depth
}
