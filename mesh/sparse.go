package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// In a sparse tree, a run is its length and then the children that are no gaps, with their
// rising slots beside them in tree.slots. Memory and time then follow the leaves, however many
// children a cell has. The tree's first entry is a gap, which stands for all that are left out.

// A placedChild is a child of an inner node, with its slot and its index along the curve.
type placedChild struct {
	slot, index int32
	node        node
}

func (t *tree) sparseRun(inner node) (children []node, slots []int32) {
	start := int(^inner) + 1
	end := start + int(t.children[^inner])
	return t.children[start:end], t.slots[start:end]
}

func (t *tree) sparseChild(inner node, slot int32) *node {
	children, slots := t.sparseRun(inner)
	if i, found := slices.BinarySearch(slots, slot); found {
		return &children[i]
	}
	return &t.children[0]
}

// addSparse returns a new inner node with some children, which it sorts.
func (t *tree) addSparse(children []placedChild) (node, error) {
	start := len(t.children)
	if start >= math.MaxInt32-len(children) {
		return gap, ErrTooLarge
	}
	slices.SortFunc(children, func(a, b placedChild) int { return cmp.Compare(a.slot, b.slot) })
	t.children = append(t.children, node(len(children)))
	t.slots = append(t.slots, tables.None)
	for _, child := range children {
		t.children = append(t.children, child.node)
		t.slots = append(t.slots, child.slot)
	}
	return ^node(start), nil
}

// inCurveOrder returns the children of an inner node whose cell has the given state.
func (s *space) inCurveOrder(t *tree, inner node, state int) []placedChild {
	children, slots := t.sparseRun(inner)
	placed := make([]placedChild, len(children))
	for i, slot := range slots {
		placed[i] = placedChild{slot, s.touching.Child[state*s.touching.Branching+int(slot)], children[i]}
	}
	slices.SortFunc(placed, func(a, b placedChild) int { return cmp.Compare(a.index, b.index) })
	return placed
}

func (m *Mesh) newSparseTree() (*tree, error) {
	builder := treeBuilder{Mesh: m, built: &tree{children: []node{gap}, slots: []int32{tables.None}}}
	return builder.buildRoots(builder.buildSparse)
}

func (t *treeBuilder) buildSparse(cell Leaf, state int) (node, error) {
	c := t.touching
	var children []placedChild
	for t.next < len(t.leaves) && t.first(t.leaves[t.next]) <= t.last(cell) {
		leaf := t.leaves[t.next]
		j := int((t.first(leaf) - t.first(cell)) / t.widths[cell.Level+1])
		entry := state*c.Branching + j
		below := node(t.next)
		if leaf.Level == cell.Level+1 {
			t.next++
		} else {
			var err error
			below, err = t.buildSparse(t.child(cell, j), int(c.Next[entry]))
			if err != nil {
				return gap, err
			}
		}
		children = append(children, placedChild{slot: c.Slot[entry], node: below})
	}
	return t.built.addSparse(children)
}

// visitSparse is [walk.visit] for an inner node that has been opened.
func (w *walk) visitSparse(inner node, cell Leaf, state int) bool {
	for _, below := range w.inCurveOrder(w.nodes, inner, state) {
		if j := int(below.index); w.isWanted(w.child(cell, j)) && !w.visitChild(cell, state, j) {
			return false
		}
	}
	return true
}

// gatherSparse sets the nodes and leaves that are near an opened node's child in one slot.
func (w *walk) gatherSparse(outer, inner *nearNodes, d *descent, slot int32) {
	for i, s := range d.sources {
		inner.nodes[i] = gap
		if other := outer.nodes[s.entry]; other.isInner() {
			inner.nodes[i] = *w.nodes.sparseChild(other, s.slot)
		}
	}
	inner.leaves = inner.leaves[:0]
	for _, other := range outer.leaves {
		for _, step := range w.automaton.All[other.contact].Own {
			if step.Slot == slot {
				inner.leaves = append(inner.leaves, nearLeaf{other.leaf, step.Contact})
			}
		}
	}
}
