package finder

import (
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/sfccheck/sfccheck/internal/digits"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// MaxWideBits is the most bits that the positions of a [WideLevel] can have.
const MaxWideBits = 4096

// A WideLevel answers queries on a level whose positions may need more than 64 bits.
// Each takes a step per level, and allocates. It is safe for concurrent use.
type WideLevel struct {
	finder *Finder
	level  int
	last   *big.Int
}

// WideLevel returns the finder for any level whose positions fit in [MaxWideBits].
func (f *Finder) WideLevel(level int) (*WideLevel, error) {
	if f.isZero() {
		return nil, errZeroFinder
	}
	last, err := WideLastPosition(f.tables.Branching(), level)
	if err != nil {
		return nil, err
	}
	return &WideLevel{f, level, last}, nil
}

// WideLastPosition is like [LastPosition], for positions of up to [MaxWideBits].
func WideLastPosition(branching, level int) (*big.Int, error) {
	last := func(level int) *big.Int {
		count := new(big.Int).Exp(big.NewInt(int64(branching)), big.NewInt(int64(level)), nil)
		return count.Sub(count, big.NewInt(1))
	}
	if level >= 0 && level <= MaxWideBits {
		if found := last(level); found.BitLen() <= MaxWideBits {
			return found, nil
		}
	}
	top := sort.Search(MaxWideBits, func(level int) bool { return last(level+1).BitLen() > MaxWideBits })
	return nil, fmt.Errorf("level %d is %w: positions fit in %d bits from level 0 to %d", level, ErrRange, MaxWideBits, top)
}

// Last returns the position of the level's last cell.
func (w *WideLevel) Last() *big.Int {
	if w.isZero() {
		panic(errZeroWideLevel)
	}
	return new(big.Int).Set(w.last)
}

// descend returns the path to a position, and the state of each cell from the root to it.
func (w *WideLevel) descend(position *big.Int) (path, states []int, err error) {
	if w.isZero() {
		return nil, nil, errZeroWideLevel
	}
	t := w.finder.tables
	path, fits := digits.Of(position, t.Branching(), w.level)
	if !fits {
		return nil, nil, fmt.Errorf("position %v is %w: level %d has positions 0 to %v", position, ErrRange, w.level, w.last)
	}
	states = append(make([]int, 0, w.level+1), t.Root())
	for i, j := range path {
		states = append(states, t.ChildState(states[i], j))
	}
	return path, states, nil
}

// State returns the state of the cell at a position.
func (w *WideLevel) State(position *big.Int) (int, error) {
	_, states, err := w.descend(position)
	if err != nil {
		return 0, err
	}
	return states[w.level], nil
}

// Neighbors returns the position across each facet of a cell, or nil where there is none. Where
// positions fit in 64 bits, [Level.NeighborAt] is much faster.
func (w *WideLevel) Neighbors(position *big.Int) ([]*big.Int, error) {
	path, states, err := w.descend(position)
	if err != nil {
		return nil, err
	}
	neighbors := make([]*big.Int, w.finder.tables.Facets())
	for facet := range neighbors {
		if other := slices.Clone(path); w.cross(other, states, facet) != None {
			neighbors[facet] = digits.Number(other, w.finder.tables.Branching())
		} else {
			neighbors[facet] = w.wrap(position, facet)
		}
	}
	return neighbors, nil
}

// cross turns a path into that of its neighbour, and returns that one's state, or None.
func (w *WideLevel) cross(path, states []int, facet int) int {
	t, parent := w.finder.tables, len(path)-1
	if parent < 0 || facet == None {
		return None
	}
	own, j := states[parent], path[parent]
	other, child := own, t.Sibling(own, j, facet)
	if child == None {
		other = w.cross(path[:parent], states, t.ParentFacet(own, j, facet))
		if other == None {
			return None
		}
		child = t.Opponent(own, other, j, facet)
	}
	if child == None {
		return None
	}
	path[parent] = child
	return t.ChildState(other, child)
}

// Coordinates returns the grid coordinates of a position.
func (w *WideLevel) Coordinates(position *big.Int) ([]*big.Int, error) {
	if w.isZero() {
		return nil, errZeroWideLevel
	}
	if err := w.finder.checkGrid(); err != nil {
		return nil, err
	}
	grid := w.finder.grid
	path, states, err := w.descend(position)
	if err != nil {
		return nil, err
	}
	coordinates := make([]*big.Int, grid.Dimension)
	along := make([]int, w.level)
	for axis := range coordinates {
		for i, j := range path {
			along[i] = grid.Cells[states[i]][j][axis]
		}
		coordinates[axis] = digits.Number(along, grid.K)
	}
	return coordinates, nil
}

// Position returns the position of the cell with the given grid coordinates.
func (w *WideLevel) Position(coordinates []*big.Int) (*big.Int, error) {
	if w.isZero() {
		return nil, errZeroWideLevel
	}
	if err := w.finder.checkDimension(len(coordinates)); err != nil {
		return nil, err
	}
	t, grid := w.finder.tables, w.finder.grid
	path := make([]int, w.level) // at first, the subcube on each level
	for _, x := range slices.Backward(coordinates) {
		along, fits := digits.Of(x, grid.K, w.level)
		if !fits {
			return nil, fmt.Errorf("coordinate %v is %w: level %d has coordinates 0 to %d^%[3]d-1", x, ErrRange, w.level, grid.K)
		}
		for i, digit := range along {
			path[i] = path[i]*grid.K + digit
		}
	}
	childAt, state := tables.ChildAt(t), t.Root()
	for i, subcube := range path {
		path[i] = int(childAt[state*t.Branching()+subcube])
		state = t.ChildState(state, path[i])
	}
	return digits.Number(path, t.Branching()), nil
}
