package sierpinski

import (
	"context"
	"math/bits"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/simd"
)

// NewGlobalFinder returns the finder for [GlobalModel]. It gets a state from two counts
// of bits, as arXiv:1710.06384 does for the Hilbert curve.
//
// Each child is a mirror image of its parent, and child 1 lies a quarter turn from child 0.
// The sense of that turn so alternates with the level. A state therefore follows from the
// level's parity and from the ones in even places less those in odd places, modulo 4.
func NewGlobalFinder(ctx context.Context) (finder.Batch, error) {
	m, err := GlobalModel()
	if err != nil {
		return nil, err
	}
	g := new(global)
	g.Finder, err = checker.NewFinder(ctx, m)
	if err != nil {
		return nil, err
	}
	for level := 4; level <= 5; level++ { // on which each number of turns occurs
		for position := range uint64(1) << level {
			cell, _ := g.Cell(level, position) // it is in range
			g.states[level%2][quarterTurns(position)] = uint16(cell.State)
		}
	}
	return g, nil
}

type global struct {
	*finder.Finder
	states [2][4]uint16
}

func quarterTurns(position uint64) int {
	const evenPlaces = 0x5555555555555555
	return (bits.OnesCount64(position&evenPlaces) - bits.OnesCount64(position&^evenPlaces)) & 3
}

// StatesOf leaves the errors to the tables.
func (g *global) StatesOf(level int, positions []uint64, out []uint16) error {
	if level < 0 || level > g.MaxLevel() || len(out) != len(positions) {
		return g.Finder.StatesOf(level, positions, out)
	}
	states, last := &g.states[level%2], uint64(1)<<level-1
	for i, position := range positions {
		if position > last {
			return g.Finder.StatesOf(level, positions, out)
		}
		out[i] = states[quarterTurns(position)]
	}
	return nil
}

// NeighborsOf implements [finder.Batch].
func (g *global) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	l, err := g.Level(level)
	if err != nil || len(facets) != len(positions) || len(out) != len(positions) {
		return g.Finder.NeighborsOf(level, positions, facets, out)
	}
	positions = simd.Apart(positions, out)
	var states [1024]uint16
	for from := 0; from < len(positions) && err == nil; from += len(states) {
		to := min(from+len(states), len(positions))
		err = g.StatesOf(level, positions[from:to], states[:to-from])
		if err == nil {
			err = l.Neighbors(positions[from:to], states[:to-from], facets[from:to], out[from:to])
		}
	}
	return err
}
