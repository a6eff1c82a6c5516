package finder

import "slices"

// Coordinates is like [Finder.Coordinates], at several levels per look-up.
func (l *Level) Coordinates(position uint64, coordinates []uint64) error {
	if _, err := l.finder.grid(len(coordinates)); err != nil || l.plain || position > l.last {
		return l.finder.Coordinates(l.level, position, coordinates)
	}
	var lows [deepest]uint16
	l.lows(position, &lows)
	clear(coordinates)
	state := uint64(l.root)
	for i, st := range slices.Backward(l.stages) {
		cell := state*st.size + uint64(lows[i])
		for axis, x := range st.corner[int(cell)*len(coordinates):][:len(coordinates)] {
			coordinates[axis] = coordinates[axis]*st.side.size + uint64(x)
		}
		state = uint64(st.next[cell])
	}
	return nil
}

// Position returns the position of the cell with the given grid coordinates.
func (l *Level) Position(coordinates []uint64) (uint64, error) {
	if _, err := l.finder.grid(len(coordinates)); err != nil || l.plain {
		cell, err := l.finder.CellAt(l.level, coordinates)
		return cell.Position, err
	}
	var corners [deepest]uint16
	for _, rest := range slices.Backward(coordinates) {
		for i, st := range l.stages {
			var x uint64
			rest, x = st.side.divide(rest)
			corners[i] = corners[i]*uint16(st.side.size) + uint16(x)
		}
		if rest != 0 {
			_, err := l.finder.CellAt(l.level, coordinates)
			return 0, err
		}
	}
	position, state := uint64(0), uint64(l.root)
	for i, st := range slices.Backward(l.stages) {
		low := uint64(st.lowAt[state*st.size+uint64(corners[i])])
		position, state = position*st.size+low, uint64(st.next[state*st.size+low])
	}
	return position, nil
}
