package mesh

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// Balance returns the coarsest refinement in which adjacent leaves differ by at most one
// level. Gaps stay gaps. The model's children must be proved to fill their parent.
//
// A cell must be split if it is adjacent to a leaf two or more levels finer. That makes
// inner nodes only on its own level and above, so one pass for each level, from the
// bottom up, settles all. Every split is forced, so the result is the coarsest.
func (m *Mesh) Balance(ctx context.Context, reach Reach) (*Mesh, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if !m.touching.Covers {
		return nil, fmt.Errorf("%w: a coarsest balance needs children that fill their parent", ErrModel)
	}
	t, err := m.tree()
	if err != nil {
		return nil, err
	}
	b := &balancer{
		ctx: ctx, automaton: m.contacts(reach), count: len(m.leaves),
		tree: t.clone(), near: make([][]nearCell, len(m.widths)),
	}
	deepest := 0
	for _, leaf := range m.leaves {
		deepest = max(deepest, leaf.Level)
	}
	for b.level = deepest - 2; b.level >= 0; b.level-- {
		for root := range b.roots {
			if err := b.visitRoot(root); err != nil {
				return nil, err
			}
		}
	}
	leaves := make([]Leaf, 0, b.count)
	for root, n := range b.roots {
		cell, state := m.root(root)
		leaves = m.appendLeaves(leaves, &b.tree, n, cell, state)
	}
	return m.newMesh(leaves), nil
}

// A balancer splits the leaves of its own copy of a tree, whose indices it does not keep.
type balancer struct {
	tree
	ctx       context.Context
	automaton *tables.ContactAutomaton
	count     int // of the leaves
	// level is that of the cells to split in this pass.
	level int
	// near holds, by level, the cells in contact with the current node's ancestor.
	near [][]nearCell
}

// A nearCell may lie inside a leaf. It is known by its slot in a near cell of the level above.
// On level 0, its slot is the number of its root.
type nearCell struct {
	// node is right if it is inner or a gap. What was a leaf may have been split since.
	node                  node
	contact, parent, slot int32
}

// anyLeaf stands for a leaf, or a cell within one.
const anyLeaf node = 0

func (b *balancer) visitRoot(root int) error {
	if !b.hasGrandchildren(b.roots[root]) {
		return nil
	}
	b.near[0] = b.near[0][:0]
	for _, other := range b.automaton.RootContacts[root] {
		if n := b.roots[other.Root]; n != gap {
			b.near[0] = append(b.near[0], nearCell{node: n, contact: other.Contact, slot: other.Root})
		}
	}
	return b.visit(b.roots[root], 0)
}

func (b *balancer) hasGrandchildren(n node) bool {
	return n.isInner() && slices.ContainsFunc(b.run(n, b.automaton.Branching), node.isInner)
}

func (b *balancer) visit(inner node, level int) error {
	if level == b.level {
		return b.splitAround(inner)
	}
	if b.ctx.Err() != nil {
		return context.Cause(b.ctx)
	}
	// A child that is split meanwhile may still show as a leaf. None of its leaves is fine
	// enough to matter in this pass.
	for entry, child := range b.run(inner, b.automaton.Branching) {
		if !b.hasGrandchildren(child) {
			continue
		}
		b.findNear(level+1, b.slotAt(inner, entry))
		if err := b.visit(child, level+1); err != nil {
			return err
		}
	}
	return nil
}

func (b *balancer) findNear(level int, slot int32) {
	near := b.near[level][:0]
	for i, outer := range b.near[level-1] {
		for _, step := range b.automaton.All[outer.contact].StepsOf(slot) {
			cell := nearCell{anyLeaf, step.Contact, int32(i), step.OtherSlot}
			if outer.node.isInner() {
				cell.node = *b.child(outer.node, step.OtherSlot)
			}
			if cell.node != gap {
				near = append(near, cell)
			}
		}
	}
	b.near[level] = near
}

func (b *balancer) splitAround(inner node) error {
	for i, other := range b.near[b.level] {
		if !other.node.isInner() && b.hasLeafAt(inner, other.contact, 2) {
			if _, err := b.split(b.level, int32(i)); err != nil {
				return err
			}
		}
	}
	return nil
}

// hasLeafAt reports whether a leaf at least so many levels below a node has a part in one
// of the node's contacts.
func (b *balancer) hasLeafAt(n node, contact int32, depth int) bool {
	if !n.isInner() {
		return n != gap && depth <= 0
	}
	for _, step := range b.automaton.All[contact].Own {
		if b.hasLeafAt(*b.child(n, step.Slot), step.Contact, depth-1) {
			return true
		}
	}
	return false
}

// split makes an inner node of a near cell, and so of its ancestors. None of those is a gap:
// a cell that was not seen to be one lies within what was a leaf.
func (b *balancer) split(level int, index int32) (node, error) {
	cell := &b.near[level][index]
	if cell.node.isInner() {
		return cell.node, nil
	}
	// Adding a node may move the others, so the cell's place is found anew each time.
	place := func() *node { return &b.roots[cell.slot] }
	if level > 0 {
		parent, err := b.split(level-1, cell.parent)
		if err != nil {
			return gap, err
		}
		place = func() *node { return b.child(parent, cell.slot) }
	}
	cell.node = *place()
	if cell.node.isInner() {
		return cell.node, nil
	}
	b.count += b.automaton.Branching - 1
	if b.count > MaxLeaves {
		return gap, ErrTooLarge
	}
	var err error
	cell.node, err = b.add(b.automaton.Branching, anyLeaf)
	*place() = cell.node
	return cell.node, err
}

func (s *space) appendLeaves(leaves []Leaf, t *tree, n node, cell Leaf, state int) []Leaf {
	if n == gap {
		return leaves
	}
	if !n.isInner() {
		return append(leaves, cell)
	}
	c := s.touching
	if t.isSparse() {
		for _, below := range s.inCurveOrder(t, n, state) {
			j := int(below.index)
			leaves = s.appendLeaves(leaves, t, below.node, s.child(cell, j), int(c.Next[state*c.Branching+j]))
		}
		return leaves
	}
	for j, slot := range c.Slot[state*c.Branching:][:c.Branching] {
		leaves = s.appendLeaves(leaves, t, t.children[int32(^n)+slot], s.child(cell, j), int(c.Next[state*c.Branching+j]))
	}
	return leaves
}
