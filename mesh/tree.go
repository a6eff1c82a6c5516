package mesh

import (
	"errors"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/internal/inline"
)

// A tree holds the ancestors of a mesh's leaves. It is dense unless the leaves lie scattered
// on a model with many children, where nearly all entries would be gaps; see sparse.go.
type tree struct {
	roots []node
	// children holds a run for each inner node. In a dense tree, that is its children by slot.
	children []node
	// slots is nil in a dense tree.
	slots []int32
}

// A node is the index of a leaf, or gap. An inner node is negative: it is the complement
// of where its run starts.
type node int32

const gap node = math.MaxInt32

// runOfGaps is where a dense tree has a run that is no node's, and holds only gaps.
const runOfGaps = 0

func (n node) isInner() bool { return n < 0 }

func (t *tree) isSparse() bool { return t.slots != nil }

func (t *tree) clone() tree {
	return tree{slices.Clone(t.roots), slices.Clone(t.children), slices.Clone(t.slots)}
}

// child returns where the child in a slot is kept. A gap must not be written.
func (t *tree) child(inner node, slot int32) (child *node) {
	inline.Do(func() {
		if t.isSparse() {
			child = t.sparseChild(inner, slot)
		} else {
			child = &t.children[int32(^inner)+slot]
		}
	})
	return child
}

// run returns the children of an inner node in the order of their slots. A sparse tree leaves
// out the gaps.
func (t *tree) run(inner node, branching int) []node {
	if t.isSparse() {
		children, _ := t.sparseRun(inner)
		return children
	}
	return t.children[^inner:][:branching]
}

// slotAt returns the slot of an entry of a run.
func (t *tree) slotAt(inner node, entry int) int32 {
	if t.isSparse() {
		_, slots := t.sparseRun(inner)
		return slots[entry]
	}
	return int32(entry)
}

// add returns a new inner node whose children are all alike.
func (t *tree) add(branching int, children node) (node, error) {
	if t.isSparse() {
		all := make([]placedChild, branching)
		for slot := range all {
			all[slot] = placedChild{slot: int32(slot), node: children}
		}
		return t.addSparse(all)
	}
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
	dense, err := m.newDenseTree()
	if errors.Is(err, errMostlyGaps) {
		return m.newSparseTree()
	}
	return dense, err
}

var errMostlyGaps = errors.New("a dense tree would be mostly gaps")

// newDenseTree gives up once it has many more entries than there are leaves.
func (m *Mesh) newDenseTree() (*tree, error) {
	// With so few children, a sparse run would be no shorter than a few dense entries.
	const fewChildren, entriesPerLeaf = 16, 16
	b := m.touching.Branching
	builder := treeBuilder{Mesh: m, built: &tree{children: make([]node, 0, (len(m.leaves)/(b-1)+2)*b)}, mostEntries: math.MaxInt64}
	if b > fewChildren {
		builder.mostEntries = entriesPerLeaf * int64(len(m.leaves))
	}
	builder.built.children = append(builder.built.children, slices.Repeat([]node{gap}, b)...)
	return builder.buildRoots(builder.build)
}

type treeBuilder struct {
	*Mesh
	built       *tree
	next        int // the first leaf that has no place yet
	mostEntries int64
}

// buildRoots takes the function that builds an inner node.
func (t *treeBuilder) buildRoots(build func(cell Leaf, state int) (node, error)) (_ *tree, err error) {
	t.built.roots = slices.Repeat([]node{gap}, len(t.touching.RootStates))
	for t.next < len(t.leaves) && err == nil {
		root := t.rootOf(t.leaves[t.next])
		if t.leaves[t.next].Level == 0 {
			t.built.roots[root] = node(t.next)
			t.next++
		} else {
			t.built.roots[root], err = build(t.root(root))
		}
	}
	return t.built, err
}

func (t *treeBuilder) build(cell Leaf, state int) (node, error) {
	if int64(len(t.built.children)) > t.mostEntries {
		return gap, errMostlyGaps
	}
	c := t.touching
	inner, err := t.built.add(c.Branching, gap)
	if err == nil && t.startsFamily(cell) {
		children := t.built.children[^inner:]
		for j, slot := range c.Slot[state*c.Branching:][:c.Branching] {
			children[slot] = node(t.next + j)
		}
		t.next += c.Branching
		return inner, nil
	}
	for j := 0; j < c.Branching && t.next < len(t.leaves) && err == nil; j++ {
		child, leaf, entry := t.child(cell, j), t.leaves[t.next], state*c.Branching+j
		if leaf == child {
			t.built.children[int32(^inner)+c.Slot[entry]] = node(t.next)
			t.next++
		} else if t.first(leaf) <= t.last(child) {
			var below node
			below, err = t.build(child, int(c.Next[entry]))
			t.built.children[int32(^inner)+c.Slot[entry]] = below
		}
	}
	return inner, err
}

// startsFamily reports whether the next leaves are all the children of a cell, as most are.
func (t *treeBuilder) startsFamily(cell Leaf) bool {
	b := t.touching.Branching
	if t.next+b > len(t.leaves) {
		return false
	}
	family := t.leaves[t.next:][:b]
	return family[0] == t.child(cell, 0) && family[b-1] == t.child(cell, b-1) && !slices.ContainsFunc(family, func(l Leaf) bool { return l.Level != cell.Level+1 })
}
