package audit_test

import (
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// leaning is a right finder, but for one thing that it takes for granted.
type leaning struct {
	*finder.Finder
	on        string
	lastLevel int
}

func (l *leaning) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	positions, facets = slices.Clone(positions), slices.Clone(facets)
	for i := range positions {
		switch {
		case l.on == "facets in turn" && facets[i] < 4:
			facets[i] = uint16(i % 4)
		case l.on == "a check in the tail" && i < len(positions)&^15:
			facets[i] %= 4
		}
	}
	err := l.Finder.NeighborsOf(level, positions, facets, out)
	if n := len(out); l.on == "whole vectors" && n > 8 && n%4 != 0 {
		out[n-1] = 0
	}
	if l.on == "one chunk" && len(out) > 1<<16 {
		clear(out[1<<16:])
	}
	return err
}

func (l *leaning) StatesOf(level int, positions []uint64, out []uint16) error {
	if l.on == "some queries" && len(positions) == 0 {
		return finder.ErrRange
	}
	if l.on == "rising levels" && level < l.lastLevel && l.lastLevel < 20 && len(out) > 0 {
		level, l.lastLevel = l.lastLevel, level
	} else {
		l.lastLevel = level
	}
	err := l.Finder.StatesOf(level, positions, out)
	for i := 1; i < len(out); i++ {
		if l.on == "sorted positions" && positions[i] < positions[i-1] || l.on == "no repeats" && positions[i] == positions[i-1] {
			out[i] ^= 1
		}
	}
	return err
}

func (l *leaning) PositionsOf(level int, coordinates, out []uint64) error {
	before := slices.Clone(out)
	err := l.Finder.PositionsOf(level, coordinates, out)
	for i := 0; i < len(out) && l.on == "zeros in out"; i++ {
		out[i] |= before[i]
	}
	return err
}

func (l *leaning) MaxLevel() int { return 6 }

func TestWhatAFinderLeansOnIsFoundWithTheSmallestBatch(t *testing.T) {
	right, err := hilbert.NewFinder(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	const alone = -1
	for on, want := range map[string]struct {
		kind   audit.FaultKind
		length int
	}{
		"facets in turn":      {audit.WrongNeighbor, alone},
		"whole vectors":       {audit.WrongNeighbor, 9},
		"one chunk":           {audit.WrongNeighbor, 1<<16 + 1},
		"a check in the tail": {audit.MissingRefusal, alone},
		"some queries":        {audit.WrongRefusal, 0},
		"sorted positions":    {audit.WrongState, 2},
		"no repeats":          {audit.WrongState, 2},
		"rising levels":       {audit.WrongState, 1},
		"zeros in out":        {audit.WrongPosition, alone},
		"nothing":             {},
	} {
		r, err := audit.Finder(t.Context(), audit.Tables(right), &leaning{Finder: right, on: on}, audit.Options{})
		if err != nil || (r.Fault == nil) != (on == "nothing") {
			t.Fatalf("%s: got %+v, %v", on, r, err)
		}
		if r.Fault == nil {
			continue
		}
		length := alone
		if r.Fault.Batch != nil {
			length = len(r.Fault.Batch.Positions)
		}
		if r.Fault.Kind != want.kind || length != want.length {
			t.Errorf("%s: got %v, in a batch of %d", on, r.Fault, length)
		}
	}
}
