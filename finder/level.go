package finder

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Level answers queries on one level of one model, as fast as the model allows:
// by one look-up in a multi-level table for nearly all cells, and by whichever of
// the thesis's shortcuts apply for the rest. It is safe for concurrent use.
//
// Methods that fill a slice mark a missing neighbour by the cell's own position,
// since at the top level every other value is a position too.
type Level struct {
	last uint64
	shortcut
	climber
	parity *parity
	tuning *tuning
}

// Level returns the tuned finder for one level. The first call for a model takes
// a few milliseconds to build tables; later ones for that level only look it up.
func (f *Finder) Level(level int) (*Level, error) {
	if err := f.check(level, 0); err != nil {
		return nil, err
	}
	if f.levels[level].Load() == nil {
		f.levels[level].Store(f.newLevel(level, len(f.tuning().shortcuts)-1))
	}
	return f.levels[level].Load(), nil
}

// LevelWithDepth is like [Finder.Level], but the first look-up spans only the
// given number of levels. That is for measuring what the table is worth.
func (f *Finder) LevelWithDepth(level, depth int) (*Level, error) {
	if err := firstError(f.check(level, 0), checkIndex("table depth", depth, len(f.tuning().shortcuts))); err != nil {
		return nil, err
	}
	return f.newLevel(level, depth), nil
}

func (f *Finder) newLevel(level, depth int) *Level {
	tuned := f.tuning()
	return &Level{
		last: f.last[level], shortcut: *tuned.shortcuts[min(level, depth)](),
		climber: newClimber(f, tuned, level), parity: newParity(f.tables, level), tuning: tuned,
	}
}

// Last returns the position of the level's last cell.
func (l *Level) Last() uint64 { return l.last }

// refuse returns the error for a query that is out of range.
func (l *Level) refuse(position uint64, state, facet int) error {
	return firstError(checkPosition(l.level, position, l.last), checkIndex("state", state, l.states), checkIndex("facet", facet, l.facets))
}

func (l *Level) offset(low uint64, state, facet int) uint64 {
	return uint64(l.offsets[uint64(l.columns[state*l.facets+facet])+low])
}

// Neighbor returns the position across a facet of the cell with the given
// position and state, which must be the cell's. It reports false if there is none.
func (l *Level) Neighbor(position uint64, state, facet int) (uint64, bool, error) {
	if position > l.last || uint(state) >= uint(l.states) || uint(facet) >= uint(l.facets) {
		return 0, false, l.refuse(position, state, facet)
	}
	_, low := l.block.divide(position)
	if offset := l.offset(low, state, facet); offset != 0 {
		return position + offset, true, nil
	}
	neighbor := l.climb(position, state, facet)
	return neighbor, neighbor != position, nil
}

// NeighborAt is like [Level.Neighbor], but computes the state itself.
func (l *Level) NeighborAt(position uint64, facet int) (uint64, bool, error) {
	return l.Neighbor(position, l.stateForClimb(position), facet)
}

// stateForClimb leaves out the work where climb would ignore its result. For a
// position out of range it returns some state.
func (l *Level) stateForClimb(position uint64) int {
	switch {
	case l.parity != nil:
		return int(l.parity.state(position))
	case position > l.last || l.finder.parentState == nil:
		return 0
	}
	return l.state(position)
}

// State returns the state of the cell at a position.
func (l *Level) State(position uint64) (int, error) {
	switch {
	case position > l.last:
		return 0, l.refuse(position, 0, 0)
	case l.parity != nil:
		return int(l.parity.state(position)), nil
	}
	return l.state(position), nil
}

// AllNeighbors writes the neighbour across each facet of a cell into out, which
// has an entry per facet.
func (l *Level) AllNeighbors(position uint64, state int, out []uint64) error {
	if position > l.last || uint(state) >= uint(l.states) || len(out) != l.facets {
		return firstError(l.refuse(position, state, 0), checkLength("out", len(out), l.facets))
	}
	_, low := l.block.divide(position)
	for facet, column := range l.columns[state*l.facets:][:len(out)] {
		if offset := l.offsets[uint64(column)+low]; offset != 0 {
			out[facet] = position + uint64(offset)
		} else {
			out[facet] = l.climb(position, state, facet)
		}
	}
	return nil
}

// Adjacent is like [Level.AllNeighbors], but in no particular order and without
// a state. On a symmetric model it does not even compute one.
func (l *Level) Adjacent(position uint64, out []uint64) error {
	if tables.PartsOf(l.finder.tables).Symmetries != nil {
		return l.AllNeighbors(position, l.root, out)
	}
	return l.AllNeighbors(position, l.stateForClimb(position), out)
}

func checkLength(what string, length, want int) error {
	if length != want {
		return fmt.Errorf("the length %d of %s is %w: it must be %d", length, what, ErrRange, want)
	}
	return nil
}
