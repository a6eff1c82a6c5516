package finder

// Coordinates is like [Finder.Coordinates], at several levels per look-up.
func (l *Level) Coordinates(position uint64, coordinates []uint64) error {
	if l.codec.Coordinates(position, coordinates) {
		return nil
	}
	return l.refusePosition(position, coordinates)
}

// Position returns the position of the cell with the given grid coordinates.
func (l *Level) Position(coordinates []uint64) (uint64, error) {
	if position, ok := l.codec.Position(coordinates); ok {
		return position, nil
	}
	return 0, l.refuseCoordinates(coordinates)
}

// refusePosition returns the error for arguments that the codec has refused, with the limits
// in its message.
func (l *Level) refusePosition(position uint64, coordinates []uint64) error {
	if l.isZero() {
		return errZeroLevel
	}
	return l.finder.Coordinates(l.level, position, coordinates)
}

// refuseCoordinates is like refusePosition.
func (l *Level) refuseCoordinates(coordinates []uint64) error {
	if l.isZero() {
		return errZeroLevel
	}
	_, err := l.finder.CellAt(l.level, coordinates)
	return err
}
