package finder

// Coordinates is like [Finder.Coordinates], at several levels per look-up.
func (l *Level) Coordinates(position uint64, coordinates []uint64) error {
	if l.codec.Coordinates(position, coordinates) {
		return nil
	}
	if l.isZero() {
		return errZeroLevel
	}
	return l.finder.Coordinates(l.level, position, coordinates) // for the range error, with the limits in its message
}

// Position returns the position of the cell with the given grid coordinates.
func (l *Level) Position(coordinates []uint64) (uint64, error) {
	if position, ok := l.codec.Position(coordinates); ok {
		return position, nil
	}
	if l.isZero() {
		return 0, errZeroLevel
	}
	cell, err := l.finder.CellAt(l.level, coordinates) // for the range error, with the limits in its message
	return cell.Position, err
}
