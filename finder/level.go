package finder

import (
	"fmt"
	"math/bits"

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
	parity *tables.Parity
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
	l := &Level{last: f.last[level], climber: newClimber(f, tuned, level), parity: tables.ParityOf(f.tables, level), tuning: tuned}
	for !newSlots(power(f.branching, depth)).serves(l.last) {
		depth--
	}
	if level <= depth {
		l.shortcut = *newShortcut(f, tuned, level, true)
	} else {
		l.shortcut = *tuned.shortcuts[depth]()
	}
	if level < 2*depth {
		l.leap = nil // a block of blocks would reach past the root
	}
	return l
}

// Last returns the position of the level's last cell.
func (l *Level) Last() uint64 { return l.last }

// refuse returns the error for a query that is out of range.
func (l *Level) refuse(position uint64, state, facet int) error {
	return firstError(checkPosition(l.level, position, l.last), checkIndex("state", state, l.states), checkIndex("facet", facet, l.facets))
}

// Step returns the position across a facet of the cell with the given position and
// state, or the cell's own position if it has no neighbour there. It is for inner
// loops: the compiler inlines it, and like a slice it panics on an argument out of
// range. [Level.Neighbor] returns an error instead.
func (l *Level) Step(position uint64, state, facet int) uint64 {
	return l.step(position, state, facet, (*Level).stepFar)
}

// step takes its slow path as an argument, and spells out slot, since only so is
// it small enough to be inlined.
func (l *Level) step(position uint64, state, facet int, far func(*Level, uint64, int, int) uint64) uint64 {
	slot, _ := bits.Mul64(position*l.multiplier, l.size)
	if offset := l.columns[state][facet][slot]; offset != elsewhere && position <= l.last {
		return position + uint64(offset)
	}
	return far(l, position, state, facet)
}

func (l *Level) stepFar(position uint64, state, facet int) uint64 {
	if position > l.last {
		panic(l.refuse(position, state, facet))
	}
	return l.beyond(position, state, facet)
}

// Neighbor returns the position across a facet of the cell with the given
// position and state, which must be the cell's. It reports false if there is none.
func (l *Level) Neighbor(position uint64, state, facet int) (uint64, bool, error) {
	if position <= l.last && uint(state) < uint(len(l.columns)) && uint(facet) < uint(len(l.columns[state])) {
		if offset := l.columns[state][facet][l.slot(position)]; offset != elsewhere {
			return position + uint64(offset), offset != 0, nil
		}
	}
	return l.neighborFar(position, state, facet)
}

func (l *Level) neighborFar(position uint64, state, facet int) (uint64, bool, error) {
	if position > l.last || uint(state) >= uint(l.states) || uint(facet) >= uint(l.facets) {
		return 0, false, l.refuse(position, state, facet)
	}
	neighbor := l.Step(position, state, facet)
	return neighbor, neighbor != position, nil
}

// NeighborAt is like [Level.Neighbor], but computes the state itself.
func (l *Level) NeighborAt(position uint64, facet int) (uint64, bool, error) {
	if l.parity == nil {
		return l.neighborFar(position, l.stateForClimb(position), facet)
	}
	state := int(l.parity.State(position))
	if columns := l.columns[state]; position <= l.last && uint(facet) < uint(len(columns)) {
		if offset := columns[facet][l.slot(position)]; offset != elsewhere {
			return position + uint64(offset), offset != 0, nil
		}
	}
	return l.neighborFar(position, state, facet)
}

// stateForClimb leaves out the work where climb would ignore its result. For a
// position out of range it returns some state.
func (l *Level) stateForClimb(position uint64) int {
	switch {
	case l.parity != nil:
		return int(l.parity.State(position))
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
		return int(l.parity.State(position)), nil
	}
	return l.state(position), nil
}

// AllNeighbors writes the neighbour across each facet of a cell into out, which
// has an entry per facet.
func (l *Level) AllNeighbors(position uint64, state int, out []uint64) error {
	if position > l.last || uint(state) >= uint(l.states) || len(out) != l.facets {
		return firstError(l.refuse(position, state, 0), checkLength("out", len(out), l.facets))
	}
	for facet := range out {
		out[facet] = l.Step(position, state, facet)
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
