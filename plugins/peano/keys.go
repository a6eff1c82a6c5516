package peano

import (
	"sync"

	"github.com/sfccheck/sfccheck/plugins/internal/proved"
)

// plane finds neighbours, and returns the range errors of the other calls.
var plane = proved.New("peano-2d")

// A look-up takes four levels: a square of 81 by 81 cells. A square is mirrored along one axis
// where the digits above it on the other axis have an odd sum. In base 3, that is where the number
// that they form is odd, so no state is carried along. The first square is never mirrored, and
// a cell has the same position on every level.
const (
	side     = 81
	area     = side * side
	maxLevel = 20
)

// A cell lies in the square that is not mirrored.
type cell struct{ x, y uint8 }

var (
	positions [side][side]uint16
	cells     [area]cell
	sides     [maxLevel + 1]uint64 // by level
	filled    sync.Once
)

func fill() {
	sides[0] = 1
	for level := range maxLevel {
		sides[level+1] = 3 * sides[level]
	}
	// A cell follows from its parent, which has the same place on the level above.
	for position := 1; position < area; position++ {
		parent := cells[position/9]
		x := 3*uint64(parent.x) + mirrored(uint64(position/3%3), 3, uint64(parent.y))
		y := 3*uint64(parent.y) + mirrored(uint64(position%3), 3, x)
		cells[position], positions[x][y] = cell{uint8(x), uint8(y)}, uint16(position)
	}
}

// mirrored counts a digit from the other end of its radix if other is odd. It has no branch,
// since that would be mispredicted half of the time.
func mirrored(digit, radix, other uint64) uint64 {
	return digit + -(other%2)&(radix-1-2*digit)
}

// Encode returns the position of the cell (x, y) for k = 3, on a level from 0 to 20.
// Like the other functions on one cell, it needs no set-up, and an argument out of range
// is an error that wraps finder.ErrRange.
func Encode(level int, x, y uint64) (uint64, error) {
	filled.Do(fill)
	if uint(level) > maxLevel || max(x, y) >= sides[level] {
		return plane.Encode(level, x, y)
	}
	position, weight := uint64(0), uint64(1)
	for ; level > 0; level -= 4 {
		aboveX, aboveY := uint64(uint32(x)/side), uint64(uint32(y)/side)
		position += weight * uint64(positions[mirrored(x-aboveX*side, side, aboveY)][mirrored(y-aboveY*side, side, aboveX)])
		x, y, weight = aboveX, aboveY, weight*area
	}
	return position, nil
}

// Decode is the inverse of [Encode].
func Decode(level int, position uint64) (x, y uint64, err error) {
	filled.Do(fill)
	if uint(level) > maxLevel || position >= sides[level]*sides[level] {
		_, _, _, err = plane.Decode(level, position)
		return 0, 0, err
	}
	var squares [maxLevel / 4]cell
	count := (level + 3) / 4
	for i := range count {
		squares[i], position = cells[position%area], position/area
	}
	for i := count - 1; i >= 0; i-- {
		x, y = x*side+mirrored(uint64(squares[i].x), side, y), y*side+mirrored(uint64(squares[i].y), side, x)
	}
	return x, y, nil
}

// Neighbor returns the position across a facet of a cell of the plane, and false if there is none.
// Facets 0 to 3 are the sides -x, +x, -y and +y.
func Neighbor(level int, position uint64, facet int) (uint64, bool, error) {
	return plane.Neighbor(level, position, facet)
}
