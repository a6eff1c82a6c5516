package finder

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// Surrounding writes the 3^d - 1 cells round each cell of a grid, which is eight in the plane. They
// come in the order of their offsets, with axis 0 running fastest from -1 to 1:
//
//	(-1,-1) (0,-1) (1,-1) (-1,0) (1,0) (-1,1) (0,1) (1,1)
//
// Each is what [Level.Shift] gives, or the cell's own position where there is none.
func (l *Level) Surrounding(positions, out []uint64) error {
	if l.isZero() {
		return errZeroLevel
	}
	if err := l.finder.checkGrid(); err != nil {
		return err
	}
	if d := l.finder.grid.Dimension; d > tables.MaxSurroundedDimension {
		return fmt.Errorf("dimension %d is %w: past %d, use a Neighborhood", d, ErrRange, tables.MaxSurroundedDimension)
	}
	s := l.surroundings()
	width := len(s.Offsets)
	if err := checkLength("out", len(out), len(positions)*width); err != nil {
		return err
	}
	positions = simd.Apart(positions, out)
	for from := 0; from < len(positions); from += chunk {
		to := min(from+chunk, len(positions))
		if err := s.fillChunk(positions[from:to], out[from*width:to*width]); err != nil {
			return err
		}
	}
	return nil
}

// surroundings answers Surrounding on one level, from the table of a block.
type surroundings struct {
	level *Level
	*tables.Surroundings
	// blocks is the level of the blocks. It is nil if those would be single cells.
	blocks *Level
}

func (l *Level) newSurroundings() *surroundings {
	t := l.finder.tables
	s := &surroundings{level: l, Surroundings: tables.SurroundingsOf(t, min(l.level, tables.DeepestSurroundings(t)))}
	if s.Depth > 0 {
		s.blocks, _ = l.finder.Level(l.level - s.Depth) // it is a level above l
	}
	return s
}

// fillChunk first takes the look-up for all cells, and then mends those at the edge of their block.
func (s *surroundings) fillChunk(positions, out []uint64) error {
	var blocks [chunk]uint64
	var states [chunk]uint16
	var atEdge missSet
	for i, position := range positions {
		if position > s.level.last {
			return s.level.refuse(position, 0, 0)
		}
		blocks[i], _ = s.Divide(position)
	}
	if s.blocks == nil {
		for i := range positions {
			atEdge.add(i, true)
		}
	} else {
		_ = s.blocks.States(blocks[:len(positions)], states[:len(positions)]) // they are in range
		s.lookUp(positions, states[:], out, &atEdge)
	}
	for i := range atEdge.all {
		row := out[i*len(s.Offsets):][:len(s.Offsets)]
		if s.blocks != nil && s.mend(positions[i], int(states[i]), row) {
			continue
		}
		if err := s.shiftEach(positions[i], row); err != nil {
			return err
		}
	}
	return nil
}

// lookUp takes the states of the cells' blocks. It writes what is right within each block.
func (s *surroundings) lookUp(positions []uint64, states []uint16, out []uint64, atEdge *missSet) {
	width := len(s.Offsets)
	for i, position := range positions {
		_, low := s.Divide(position)
		cell := uint64(states[i])*s.Size + low
		row := out[i*width:][:width]
		for n, step := range s.Steps[cell*uint64(width):][:width] {
			row[n] = position + uint64(step)
		}
		atEdge.add(i, s.AtEdge[cell])
	}
}

// mend writes the cells that lie in other blocks. It reports false if one of those may lie in another root.
func (s *surroundings) mend(position uint64, state int, row []uint64) bool {
	block, low := s.Divide(position)
	var other, lowRow uint64
	lastDirection := None
	for _, exit := range s.ExitsOf(state, low) {
		if direction := int(exit.Direction); direction != lastDirection {
			var inRoot bool
			other, inRoot = s.blocks.surroundings().step(block, direction)
			if !inRoot {
				return false
			}
			otherState, _ := s.blocks.State(other)
			lowRow, lastDirection = uint64(otherState)*s.Size, direction
		}
		row[exit.Entry] = other*s.Size + uint64(s.LowAt[lowRow+uint64(exit.Corner)])
	}
	return true
}

// step returns the cell in one direction, if that lies in the same root.
func (s *surroundings) step(position uint64, direction int) (uint64, bool) {
	if s.blocks == nil {
		return 0, false
	}
	block, low := s.Divide(position)
	state, _ := s.blocks.State(block)
	if step := s.Steps[(uint64(state)*s.Size+low)*uint64(len(s.Offsets))+uint64(direction)]; step != 0 {
		return position + uint64(step), true
	}
	exits := s.ExitsOf(state, low)
	exit := exits[slices.IndexFunc(exits, func(e tables.Exit) bool { return int(e.Entry) == direction })]
	other, inRoot := s.blocks.surroundings().step(block, int(exit.Direction))
	otherState, _ := s.blocks.State(other)
	return other*s.Size + uint64(s.LowAt[uint64(otherState)*s.Size+uint64(exit.Corner)]), inRoot
}

// shiftEach serves any cell.
func (s *surroundings) shiftEach(position uint64, row []uint64) error {
	for n, offset := range s.Offsets {
		found, ok, err := s.level.Shift(position, offset)
		if err != nil {
			return err
		}
		row[n] = position
		if ok {
			row[n] = found
		}
	}
	return nil
}
