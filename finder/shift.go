package finder

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// Periodic returns a finder for a grid whose two ends are joined along the given axes,
// and along no others. All its calls wrap, and those of its levels and cursors.
//
// On level 0 the root is then its own neighbour. A call that returns only positions cannot
// tell that from having none; [Finder.Wraps] does.
func (f *Finder) Periodic(axes ...int) (*Finder, error) {
	if !f.isZero() && tables.CubesOf(f.tables) != nil {
		return f.periodicCubes(axes)
	}
	if err := f.checkGrid(); err != nil {
		return nil, fmt.Errorf("no axis can be periodic: %w", err)
	}
	joined, err := tables.AxisSet(f.grid.Dimension, axes)
	if err != nil {
		return nil, err
	}
	periodic := New(f.tables)
	periodic.joined = joined
	return periodic, nil
}

// Wraps reports whether a facet lies across a periodic axis.
func (f *Finder) Wraps(facet int) bool {
	if f.cubes != nil {
		return f.cubes.Wraps(f.sideOf(f.cubes.tables.Root(), facet))
	}
	return facet >= 0 && f.joined>>(facet/2)&1 == 1
}

// exists reports whether an answer is a neighbour, where the cell's own position stands for
// none. Only the root can be its own neighbour.
func (l *Level) exists(neighbor, position uint64, facet int) bool {
	return neighbor != position || l.level == 0 && l.finder.Wraps(facet)
}

// wrap is [Finder.neighbor] for a facet on the border. The tables cannot serve, since the
// two states may never meet elsewhere.
func (f *Finder) wrap(level int, position uint64, facet int, moved *ancestry) (Cell, bool) {
	if f.cubes != nil {
		return f.wrapCubes(level, position, facet, moved)
	}
	if !f.Wraps(facet) {
		return Cell{State: None}, false
	}
	var a ancestry
	f.fromRoot(&a, level, position)
	grid, childAt := f.grid, tables.ChildAt(f.tables)
	c := Cell{Level: level, State: f.tables.Root()}
	for height := level - 1; height >= 0; height-- {
		own, subcube := grid.Cells[a.states[height+1]][a.children[height]], 0
		for axis, x := range slices.Backward(own) {
			if axis == facet/2 {
				x = grid.K - 1 - x
			}
			subcube = subcube*grid.K + x
		}
		child := childAt[c.State*f.tables.Branching()+subcube]
		c.Position = c.Position*f.branching + uint64(child)
		c.State = f.tables.ChildState(c.State, int(child))
		if moved != nil {
			moved.states[height], moved.children[height] = int32(c.State), child
			moved.known++
		}
	}
	return c, true
}

// pastBorder answers a query on the border of the grid.
func (l *Level) pastBorder(position uint64, facet int) uint64 {
	if cell, ok := l.finder.wrap(l.level, position, facet, nil); ok {
		return cell.Position
	}
	return position
}

// Shift returns the cell that lies at an offset from another on a grid, such as
// (1, -1, 0). It reports false if that is outside the grid.
func (l *Level) Shift(position uint64, offset []int) (uint64, bool, error) {
	if l.isZero() {
		return 0, false, errZeroLevel
	}
	if err := l.finder.checkDimension(len(offset)); err != nil {
		return 0, false, err
	}
	var room [deepest]uint64
	at := room[:len(offset)]
	if err := l.Coordinates(position, at); err != nil {
		return 0, false, err
	}
	for axis, step := range offset {
		var inside bool
		at[axis], inside = shifted(at[axis], step, l.lastCoordinate)
		if !inside && !l.finder.Wraps(2*axis) {
			return 0, false, nil
		}
	}
	found, err := l.Position(at)
	return found, err == nil, err
}

// shifted returns x + step modulo last + 1, and whether the sum itself is from 0 to last.
func shifted(x uint64, step int, last uint64) (uint64, bool) {
	if step < 0 {
		mirrored, inside := ahead(last-x, -uint64(step), last)
		return last - mirrored, inside
	}
	return ahead(x, uint64(step), last)
}

func ahead(x, step, last uint64) (uint64, bool) {
	if step <= last-x {
		return x + step, true
	}
	beyond := step - (last - x) - 1
	if beyond > last {
		beyond %= last + 1
	}
	return beyond, false
}

// Shift is like [Level.Shift]. The result is nil outside the grid.
func (w *WideLevel) Shift(position *big.Int, offset []int) (*big.Int, error) {
	if w.isZero() {
		return nil, errZeroWideLevel
	}
	if err := w.finder.checkDimension(len(offset)); err != nil {
		return nil, err
	}
	at, err := w.Coordinates(position)
	if err != nil {
		return nil, err
	}
	side := new(big.Int).Exp(big.NewInt(int64(w.finder.grid.K)), big.NewInt(int64(w.level)), nil)
	for axis, x := range at {
		x.Add(x, big.NewInt(int64(offset[axis])))
		if (x.Sign() < 0 || x.Cmp(side) >= 0) && !w.finder.Wraps(2*axis) {
			return nil, nil
		}
		x.Mod(x, side)
	}
	return w.Position(at)
}

// wrap is [Finder.wrap] for a position in range. It returns nil unless the axis is periodic.
func (w *WideLevel) wrap(position *big.Int, facet int) *big.Int {
	if f := w.finder; f.cubes != nil {
		grid := &WideLevel{f.cubes, w.level, w.last}
		state, _ := grid.State(position)
		return grid.wrap(position, f.sideOf(state, facet))
	}
	if !w.finder.Wraps(facet) {
		return nil
	}
	offset := make([]int, w.finder.grid.Dimension)
	offset[facet/2] = 2*(facet%2) - 1
	other, _ := w.Shift(position, offset)
	return other
}

// isOnBorder reports whether a facet of the cursor's cell lies on the border of a grid.
func (c *Cursor) isOnBorder(facet int) bool {
	for height := range c.level {
		if c.finder.tables.Sibling(int(c.states[height+1]), int(c.children[height]), facet) != None {
			return false
		}
	}
	return true
}
