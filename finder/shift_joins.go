package finder

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A cubeMeeting is a root that lies against a face of another.
type cubeMeeting struct {
	root int
	*coarse.CubeGluing
}

// A cornerSearch finds the roots round a root of a grid, and remembers them.
type cornerSearch struct {
	mu      sync.Mutex
	search  *coarse.Search
	gluings map[*coarse.Gluing]*coarse.CubeGluing
	byRoot  [][]cubeMeeting
}

// meetings returns those of a root.
func (f *Finder) meetings(root int) ([]cubeMeeting, error) {
	c := f.corners
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.search == nil {
		c.search = f.forest.Mesh.NewSearch()
		c.gluings = map[*coarse.Gluing]*coarse.CubeGluing{}
		c.byRoot = make([][]cubeMeeting, f.Roots())
	}
	if c.byRoot[root] == nil {
		meetings, err := c.search.Meetings(context.Background(), root) // one root takes little time
		if err != nil {
			return nil, err
		}
		c.byRoot[root] = make([]cubeMeeting, len(meetings))
		for i, m := range meetings {
			if c.gluings[m.Gluing] == nil {
				c.gluings[m.Gluing] = new(m.OfCubes(f.grid.Dimension))
			}
			c.byRoot[root][i] = cubeMeeting{m.Root, c.gluings[m.Gluing]}
		}
	}
	return c.byRoot[root], nil
}

// shiftAcrossJoins is [Level.Shift] from a cell of a root. It overwrites the cell.
func (l *Level) shiftAcrossJoins(root int, cell []uint64, offset []int) (uint64, bool, error) {
	var room [deepest]int
	leaving, leaves := room[:len(cell)], false
	for axis, step := range offset {
		if step < -1 || step > 1 {
			return 0, false, fmt.Errorf("a step of %d is %w: across joins it must be -1, 0 or 1", step, ErrRange)
		}
		if x, inside := shifted(cell[axis], step, l.lastCoordinate); inside {
			cell[axis] = x
		} else {
			leaving[axis], leaves = step, true
		}
	}
	if leaves {
		m, err := l.finder.meetingAt(root, leaving)
		if m.CubeGluing == nil {
			return 0, false, err
		}
		var image [deepest]uint64
		m.Apply(cell, image[:], l.lastCoordinate)
		copy(cell, image[:])
		root = m.root
	}
	found, err := l.PositionIn(root, cell)
	return found, err == nil, err
}

// meetingAt returns the one root that meets another in exactly the face at an offset. If there is
// none, the gluing is nil.
func (f *Finder) meetingAt(root int, offset []int) (found cubeMeeting, err error) {
	all, err := f.meetings(root)
	for _, m := range all {
		if !slices.Equal(m.Offset, offset) {
			continue
		}
		if found.CubeGluing != nil {
			return cubeMeeting{}, fmt.Errorf("%w at the offset (%s) from root %d, so no one cell lies there", ErrRoots, text.Ints(offset), root)
		}
		found = m
	}
	return found, err
}
