package finder

import "slices"

// Coordinates is like [Finder.Coordinates], at several levels per look-up.
func (l *Level) Coordinates(position uint64, coordinates []uint64) error {
	if c := l.codec; c != nil && len(coordinates) == c.Dimension && position <= l.last {
		if c.Dimension == 2 {
			coordinates[0], coordinates[1] = c.Decode2(position)
		} else {
			coordinates[0], coordinates[1], coordinates[2] = c.Decode3(position)
		}
		return nil
	}
	return l.coordinatesOnAnyGrid(position, coordinates)
}

func (l *Level) coordinatesOnAnyGrid(position uint64, coordinates []uint64) error {
	if _, err := l.finder.grid(len(coordinates)); err != nil || l.plain || position > l.last {
		return l.finder.Coordinates(l.level, position, coordinates)
	}
	var lows [deepest]uint16
	l.lows(position, &lows)
	clear(coordinates)
	state := uint64(l.root)
	for i, table := range slices.Backward(l.multiLevel) {
		cell := state*table.Size + uint64(lows[i])
		for axis, x := range table.Corner[int(cell)*len(coordinates):][:len(coordinates)] {
			coordinates[axis] = coordinates[axis]*table.Side.Size + uint64(x)
		}
		state = uint64(table.Next[cell])
	}
	return nil
}

// Position returns the position of the cell with the given grid coordinates.
func (l *Level) Position(coordinates []uint64) (uint64, error) {
	c := l.codec
	switch {
	case c == nil || len(coordinates) != c.Dimension:
	case len(coordinates) == 2 && coordinates[0]|coordinates[1] <= c.LastCoordinate:
		return c.Encode2(coordinates[0], coordinates[1]), nil
	case len(coordinates) == 3 && coordinates[0]|coordinates[1]|coordinates[2] <= c.LastCoordinate:
		return c.Encode3(coordinates[0], coordinates[1], coordinates[2]), nil
	}
	return l.positionOnAnyGrid(coordinates)
}

func (l *Level) positionOnAnyGrid(coordinates []uint64) (uint64, error) {
	if _, err := l.finder.grid(len(coordinates)); err != nil || l.plain {
		cell, err := l.finder.CellAt(l.level, coordinates)
		return cell.Position, err
	}
	var corners [deepest]uint16
	for _, rest := range slices.Backward(coordinates) {
		for i, table := range l.multiLevel {
			var x uint64
			rest, x = table.Side.Divide(rest)
			corners[i] = corners[i]*uint16(table.Side.Size) + uint16(x)
		}
		if rest != 0 {
			_, err := l.finder.CellAt(l.level, coordinates)
			return 0, err
		}
	}
	position, state := uint64(0), uint64(l.root)
	for i, table := range slices.Backward(l.multiLevel) {
		low := uint64(table.LowAt[state*table.Size+uint64(corners[i])])
		position = position*table.Size + low
		state = uint64(table.Next[state*table.Size+low])
	}
	return position, nil
}
