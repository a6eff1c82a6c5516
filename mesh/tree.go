package mesh

import (
	"math"
	"slices"
)

// A tree holds the ancestors of a mesh's leaves.
type tree struct {
	root node
	// children holds those of each inner node, by slot.
	children []node
}

// A node is the index of a leaf, or gap. An inner node is negative: it is the complement
// of where its children start.
type node int32

const gap node = math.MaxInt32

func (n node) isInner() bool { return n < 0 }

func (t *tree) child(inner node, slot int32) *node { return &t.children[int32(^inner)+slot] }

// add returns a new inner node whose children are all alike.
func (t *tree) add(branching int, children node) (node, error) {
	start := len(t.children)
	if start > math.MaxInt32-branching {
		return gap, ErrTooLarge
	}
	t.children = slices.Grow(t.children, branching)[:start+branching]
	for i := range t.children[start:] {
		t.children[start+i] = children
	}
	return ^node(start), nil
}

func (m *Mesh) newTree() (*tree, error) {
	switch {
	case len(m.leaves) == 0:
		return &tree{root: gap}, nil
	case m.leaves[0].Level == 0:
		return &tree{root: 0}, nil
	}
	b := m.touching.Branching
	builder := treeBuilder{Mesh: m, built: &tree{children: make([]node, 0, (len(m.leaves)/(b-1)+1)*b)}}
	var err error
	builder.built.root, err = builder.build(Leaf{}, m.touching.Root)
	return builder.built, err
}

type treeBuilder struct {
	*Mesh
	built *tree
	next  int // the first leaf that has no place yet
}

func (t *treeBuilder) build(cell Leaf, state int) (node, error) {
	c := t.touching
	inner, err := t.built.add(c.Branching, gap)
	for j := 0; j < c.Branching && t.next < len(t.leaves) && err == nil; j++ {
		child, leaf, entry := t.child(cell, j), t.leaves[t.next], state*c.Branching+j
		if leaf == child {
			*t.built.child(inner, c.Slot[entry]) = node(t.next)
			t.next++
		} else if t.first(leaf) <= t.last(child) {
			var below node
			below, err = t.build(child, int(c.Next[entry]))
			*t.built.child(inner, c.Slot[entry]) = below
		}
	}
	return inner, err
}
