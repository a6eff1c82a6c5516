package infer

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A tree is a level, read as the leaves of a recursive subdivision.
type tree struct {
	dimension, k, branching int
	// orders holds, for each level above the leaves, the subcube of each child of each
	// cell, as four bytes. So the descendants of a cell are one run of each level.
	orders [][]byte
}

const entryBytes = 4

// newTree reads a level with a side of k^depth. The indices of each block must fill
// one subcube.
func newTree(ctx context.Context, l *level, k, depth int) (*tree, error) {
	branching, err := cubes.Subcubes(l.Dimension, k)
	if err != nil {
		return nil, err
	}
	t := &tree{l.Dimension, k, branching, make([][]byte, depth)}
	corners := make([]uint32, 0, l.cells*l.Dimension)
	for index := range l.cells {
		corners = append(corners, l.cell(int(l.entryOf[index]))...)
	}
	for level, block := depth-1, 1; level >= 0; level, block = level-1, block*branching {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		var parents []uint32
		var strays []int
		for cell := range len(corners) / l.Dimension {
			subcube := uint32(0)
			own := corners[cell*l.Dimension:][:l.Dimension]
			for axis, x := range slices.Backward(own) {
				subcube, own[axis] = subcube*uint32(k)+x%uint32(k), x/uint32(k)
			}
			t.orders[level] = binary.LittleEndian.AppendUint32(t.orders[level], subcube)
			if cell%branching == 0 {
				parents = append(parents, own...)
			} else if !slices.Equal(own, parents[len(parents)-l.Dimension:]) {
				strays = append(strays, cell)
				if len(strays) == mostRowsShown {
					break
				}
			}
		}
		if strays != nil {
			return nil, l.notRecursive(k, branching, block, strays)
		}
		corners = parents
	}
	return t, nil
}

// notRecursive blames blocks of so many indices that lie apart from their first sibling.
func (l *level) notRecursive(k, branching, block int, strays []int) error {
	fault := &Fault{Headline: fmt.Sprintf("%s is not recursive: with k = %d, each run of %s must fill one block of the grid",
		text.Safe(l.File), k, text.Count(block*branching, "index"))}
	for _, cell := range strays {
		stray := int(l.entryOf[cell*block])
		first := int(l.entryOf[cell/branching*branching*block])
		fault.Rows = append(fault.Rows, fmt.Sprintf("%s: index %s at %s lies in another block than index %s at %s, on line %d",
			l.Place(l.line(stray)), l.writeKey(stray), l.writeCell(stray), l.writeKey(first), l.writeCell(first), l.line(first)))
	}
	return fault
}

// A node is a cell of the tree.
type node struct{ level, position int }

// behavior returns all that the tree shows of a node down to so many levels.
func (t *tree) behavior(n node, levels int) string {
	var seen []byte
	for i, width := 0, entryBytes*t.branching; i < levels; i, width = i+1, width*t.branching {
		seen = append(seen, t.orders[n.level+i][n.position*width:][:width]...)
	}
	return string(seen)
}

// A machine has a node to stand for each state, and each state's next states.
type machine struct {
	states []node
	next   [][]int
}

// machine returns the smallest that reproduces the top levels, or nil if those do
// not settle it.
//
// Children of known states are taken breadth first. One that behaves like no known
// state is a new one, so no machine has fewer. One that behaves like exactly one is
// that state, since it can be no other of so few.
func (t *tree) machine(depth int) *machine {
	m := &machine{states: []node{{}}}
	const several = -1
	var known map[string]int
	for s, level := 0, 0; s < len(m.states); s++ {
		parent := m.states[s]
		left := depth - parent.level - 1
		if left <= 0 {
			return nil
		}
		if level <= parent.level { // the children are on a new level, and show less
			level, known = parent.level+1, map[string]int{}
			for state, n := range m.states {
				behavior := t.behavior(n, left)
				if _, taken := known[behavior]; taken {
					state = several
				}
				known[behavior] = state
			}
		}
		next := make([]int, t.branching)
		for j := range next {
			child := node{level, parent.position*t.branching + j}
			behavior := t.behavior(child, left)
			state, ok := known[behavior]
			if !ok {
				state = len(m.states)
				known[behavior] = len(m.states)
				m.states = append(m.states, child)
			}
			next[j] = state
			if state == several {
				return nil
			}
		}
		m.next = append(m.next, next)
	}
	return m
}

// cells returns the subcubes of a node's children.
func (t *tree) cells(n node) (cells [][]int) {
	for entry := range slices.Chunk([]byte(t.behavior(n, 1)), entryBytes) {
		cells = append(cells, cubes.Digits(int(binary.LittleEndian.Uint32(entry)), t.k, t.dimension))
	}
	return cells
}
