package keys

import (
	"math/bits"
	"sync"
)

// For the Hilbert curve in the plane, a look-up takes eight levels: a square of 256 by 256 cells. Each square is the
// root's with its axes swapped or mirrored, so all states share one table for each direction.

// A Turn takes the root's square to another one, and back. Turns combine by XOR.
type Turn uint16

const (
	swap   Turn = 8       // as the count of a rotation, it swaps two bytes
	mirror Turn = 1 << 15 // as a sign, it extends to a mask
)

// of turns a cell, which is x + 256y.
func (t Turn) of(cell uint16) uint16 {
	return bits.RotateLeft16(cell, int(t)) ^ uint16(int16(t)>>15)
}

// TopTurn pads a level to 16 or 32. Each first child on the way down swaps the axes.
func TopTurn(level int) Turn { return Turn(level&1) * swap }

var (
	byCell [1 << 16]struct {
		position uint16
		turn     Turn
	}
	byPosition [1 << 16]struct {
		cell uint16
		turn Turn
	}
	// SquaresFilled must have done [FillSquares] before a look-up.
	SquaresFilled sync.Once
)

// FillSquares fills the tables.
func FillSquares() { fillSquare(8, 0, 0, 0) }

// fillSquare enters the cells that lie so many levels below a cell.
func fillSquare(levels int, cell, position uint16, own Turn) {
	if levels == 0 {
		byCell[cell].position, byCell[cell].turn = position, own
		byPosition[position].cell, byPosition[position].turn = cell, own
		return
	}
	corners, turns := [4]uint16{0x0000, 0x0100, 0x0101, 0x0001}, [4]Turn{swap, 0, 0, swap | mirror}
	for j := range uint16(4) {
		fillSquare(levels-1, cell<<1|own.of(corners[j])&0x0101, position<<2|j, own^turns[j])
	}
}

// EncodeSquares goes down 16 levels, by the low bits of x and y. It also returns the cell's turn.
func EncodeSquares(above Turn, x, y uint16) (uint64, Turn) {
	high := &byCell[above.of(x>>8|y&0xFF00)]
	above ^= high.turn
	low := &byCell[above.of(x&0xFF|y<<8)]
	return uint64(high.position)<<16 | uint64(low.position), above ^ low.turn
}

// DecodeSquares is the inverse. It returns the cell within each of the two squares.
func DecodeSquares(above Turn, position uint32) (high, low uint16, own Turn) {
	first, second := &byPosition[position>>16], &byPosition[uint16(position)]
	return above.of(first.cell), (above ^ first.turn).of(second.cell), above ^ first.turn ^ second.turn
}

// JoinSquares joins two such cells.
func JoinSquares(high, low uint16) (x, y uint64) {
	return uint64(high<<8 | low&0xFF), uint64(high&0xFF00 | low>>8)
}
