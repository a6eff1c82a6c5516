package finder

import (
	"math/big"
)

// Shift returns the cell that lies at an offset from another on a grid, such as
// (1, -1, 0). It reports false if that is outside the grid.
//
// Across joins other than periodic axes, each step must be -1, 0 or 1. The result is then the cell
// that touches at that offset, as in [Touch]. Diagonally across a corner at which three roots meet
// there is none. Where five or more meet there are several, and the error wraps [ErrRoots].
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
	if l.finder.forest != nil && l.finder.periodic == 0 {
		root, _ := l.split(position)
		return l.shiftAcrossJoins(root, at, offset)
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
	if w.finder.forest != nil && w.finder.periodic == 0 {
		return w.shiftAcrossJoins(position, offset)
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

// shiftAcrossJoins serves only levels within 64 bits.
func (w *WideLevel) shiftAcrossJoins(position *big.Int, offset []int) (*big.Int, error) {
	l, err := w.finder.Level(w.level)
	if err != nil {
		return nil, err
	}
	found, ok, err := l.Shift(position.Uint64(), offset)
	if !ok {
		return nil, err
	}
	return new(big.Int).SetUint64(found), nil
}
