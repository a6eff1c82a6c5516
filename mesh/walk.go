package mesh

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A walk goes down the tree with, for each node, the nodes that it has a contact with:
// itself, others of its level, and coarser leaves. The work is linear in the contacts.
type walk struct {
	*Mesh
	nodes     *tree
	automaton *tables.Contacts
	// near holds the lists of the current node's children, by level and slot.
	near [][][]nearNode
	// from and to are the ends, on the deepest level, of the leaves that are wanted.
	from, to uint64
	// found gets the contacts of each leaf, and then done is called.
	found []Neighbor
	done  func(leaf int) bool
}

type nearNode struct {
	node    node
	contact int32
}

func (m *Mesh) newWalk(t *tree, reach Reach) *walk {
	return &walk{Mesh: m, nodes: t, automaton: m.contacts(reach), near: make([][][]nearNode, len(m.widths))}
}

// run visits the leaves from first up to end, for as long as done returns true.
func (w *walk) run(first, end int, done func(leaf int) bool) {
	if first == end {
		return
	}
	w.from, w.to, w.done = w.first(w.leaves[first]), w.last(w.leaves[end-1]), done
	var near []nearNode
	for _, contact := range w.automaton.Roots {
		near = append(near, nearNode{w.nodes.root, contact})
	}
	w.visit(w.nodes.root, Leaf{}, w.automaton.Root, near)
}

// reserve makes room for the contacts of some leaves, to judge by a sample. The median
// is not misled by a coarse leaf beside very fine ones.
func (w *walk) reserve(first, end int) {
	const samples = 31
	if end-first < checkEvery {
		return
	}
	var counts []int
	for _, leaf := range evenStarts(end-first, samples)[:samples] {
		w.run(first+leaf, first+leaf+1, func(int) bool { return true })
		counts = append(counts, len(w.found))
		w.found = w.found[:0]
	}
	slices.Sort(counts)
	w.found = make([]Neighbor, 0, (end-first)*(counts[samples/2]+1)*5/4)
}

func (w *walk) visit(n node, cell Leaf, state int, near []nearNode) bool {
	if !n.isInner() {
		w.found = w.appendContacts(w.found, near)
		return w.done(int(n))
	}
	c := w.automaton
	lists := w.listsBelow(cell.Level, near)
	for j, slot := range c.Slot[state*c.Branching:][:c.Branching] {
		below, child := *w.nodes.child(n, slot), w.child(cell, j)
		if below == gap || w.last(child) < w.from || w.first(child) > w.to {
			continue
		}
		if !w.visit(below, child, int(c.Next[state*c.Branching+j]), lists[slot]) {
			return false
		}
	}
	return true
}

// listsBelow returns, by slot, what is near each child of a node.
func (w *walk) listsBelow(level int, near []nearNode) [][]nearNode {
	if w.near[level] == nil {
		w.near[level] = make([][]nearNode, w.automaton.Branching)
	}
	lists := w.near[level]
	for slot := range lists {
		lists[slot] = lists[slot][:0]
	}
	for _, other := range near {
		contact := &w.automaton.All[other.contact]
		if !other.node.isInner() {
			for _, step := range contact.Own {
				list := &lists[step.Slot]
				*list = append(*list, nearNode{other.node, step.Contact})
			}
			continue
		}
		children := w.nodes.children[^other.node:]
		for _, step := range contact.Both {
			if child := children[step.OtherSlot]; child != gap {
				list := &lists[step.Slot]
				*list = append(*list, nearNode{child, step.Contact})
			}
		}
	}
	return lists
}

// appendContacts appends those of a leaf, which descends alone into what is finer.
func (w *walk) appendContacts(found []Neighbor, near []nearNode) []Neighbor {
	all, itself := w.automaton.All, int8(w.automaton.Dimension)
	for _, other := range near {
		contact := &all[other.contact]
		if other.node.isInner() {
			found = w.appendFiner(found, other.node, contact)
		} else if contact.Dimension != itself {
			found = append(found, Neighbor{int32(other.node), contact.Dimension, contact.Facet, contact.OtherFacet})
		}
	}
	return found
}

func (w *walk) appendFiner(found []Neighbor, inner node, outer *tables.Contact) []Neighbor {
	for _, step := range outer.Other {
		child, contact := *w.nodes.child(inner, step.OtherSlot), &w.automaton.All[step.Contact]
		if child.isInner() {
			found = w.appendFiner(found, child, contact)
		} else if child != gap {
			found = append(found, Neighbor{int32(child), contact.Dimension, contact.Facet, contact.OtherFacet})
		}
	}
	return found
}
