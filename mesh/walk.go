package mesh

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/pages"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A walk goes down the tree with, for each node, the nodes that it has a contact with:
// itself first, others of its level, and coarser leaves. The work is linear in the contacts.
type walk struct {
	*Mesh
	nodes     *tree
	automaton *tables.ContactAutomaton
	// blanks holds, by contact, a Neighbor that lacks only its leaf.
	blanks []Neighbor
	// near holds the lists of the current node's children, by level.
	near []nearLists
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

// nearLists holds a list for each slot, which starts at slot×stride.
type nearLists struct {
	entries []nearNode
	ends    []int
	stride  int
}

func (l *nearLists) of(slot int32) []nearNode { return l.entries[int(slot)*l.stride : l.ends[slot]] }

func (l *nearLists) reset(slots, stride int) {
	l.stride = stride
	l.entries = slices.Grow(l.entries[:0], slots*stride)[:slots*stride]
	l.ends = slices.Grow(l.ends[:0], slots)[:slots]
	for slot := range l.ends {
		l.ends[slot] = slot * stride
	}
}

func (m *Mesh) newWalk(t *tree, reach Reach) *walk {
	w := &walk{Mesh: m, nodes: t, automaton: m.contacts(reach), near: make([]nearLists, len(m.widths))}
	for _, c := range w.automaton.All {
		w.blanks = append(w.blanks, Neighbor{Dimension: c.Dimension, Facet: c.Facet, BackFacet: c.OtherFacet})
	}
	return w
}

// run visits the leaves from first up to end, for as long as done returns true.
func (w *walk) run(first, end int, done func(leaf int) bool) {
	if first == end {
		return
	}
	w.from, w.to, w.done = w.first(w.leaves[first]), w.last(w.leaves[end-1]), done
	var near []nearNode
	for root := w.rootOf(w.leaves[first]); root <= w.rootOf(w.leaves[end-1]); root++ {
		near = near[:0]
		for _, other := range w.automaton.RootContacts[root] {
			if n := w.nodes.roots[other.Root]; n != gap {
				near = append(near, nearNode{n, other.Contact})
			}
		}
		cell, state := w.root(root)
		if n := w.nodes.roots[root]; n != gap && !w.visit(n, cell, state, near) {
			return
		}
	}
}

// reserve makes room for the contacts of some leaves, to judge by a sample. Clearing that
// memory is a third of the time, so it is cut close.
func (w *walk) reserve(first, end int) {
	const samples = 509 // a prime keeps out of step with the families
	if end-first < 16*samples {
		return
	}
	var counts []int
	for _, leaf := range evenStarts(end-first, samples)[:samples] {
		w.run(first+leaf, first+leaf+1, func(int) bool { return true })
		counts = append(counts, len(w.found))
		w.found = w.found[:0]
	}
	slices.Sort(counts)
	total := 0
	for _, count := range counts {
		total += min(count, 8*counts[samples/2]+8) // a coarse leaf beside very fine ones would mislead
	}
	w.found = make([]Neighbor, 0, int64(end-first)*int64(total)/samples*17/16)
	pages.PreferHuge(w.found)
}

func (w *walk) visit(n node, cell Leaf, state int, near []nearNode) bool {
	if !n.isInner() {
		w.found = w.appendContacts(w.found, near[1:])
		return w.done(int(n))
	}
	if w.nodes.isSparse() {
		return w.visitSparse(n, cell, state, near)
	}
	c := w.automaton
	children := w.nodes.children[^n:]
	lists := &w.near[cell.Level]
	w.fill(lists, near)
	for j, slot := range c.Slot[state*c.Branching:][:c.Branching] {
		below, child := children[slot], w.child(cell, j)
		if below == gap || w.last(child) < w.from || w.first(child) > w.to {
			continue
		}
		if !w.visit(below, child, int(c.Next[state*c.Branching+j]), lists.of(slot)) {
			return false
		}
	}
	return true
}

// fill finds what is near each child of a node.
func (w *walk) fill(lists *nearLists, near []nearNode) {
	all, stride := w.automaton.All, 0
	for _, other := range near {
		stride += int(all[other.contact].Widest)
	}
	lists.reset(w.automaton.Branching, stride)
	entries, ends := lists.entries, lists.ends
	for _, other := range near {
		if other.node.isInner() {
			spread(entries, ends, all[other.contact].Both, w.nodes.children[^other.node:])
			continue
		}
		for _, step := range all[other.contact].Own {
			entries[ends[step.Slot]] = nearNode{other.node, step.Contact}
			ends[step.Slot]++
		}
	}
}

// spread is the inner loop. On its own, it keeps all that it needs in registers.
//
//go:noinline
func spread(entries []nearNode, ends []int, steps []tables.ContactStep, children []node) {
	for _, step := range steps {
		if child := children[step.OtherSlot]; child != gap {
			end := &ends[step.Slot]
			entries[*end] = nearNode{child, step.Contact}
			*end++
		}
	}
}

// appendContacts appends those of a leaf, which descends alone into what is finer.
func (w *walk) appendContacts(found []Neighbor, near []nearNode) []Neighbor {
	for len(near) > 0 {
		found = slices.Grow(found, len(near))
		count := copyLeaves(found[len(found):cap(found)], near, w.blanks)
		found, near = found[:len(found)+count], near[count:]
		if len(near) > 0 {
			found = w.appendFiner(found, near[0].node, near[0].contact)
			near = near[1:]
		}
	}
	return found
}

// copyLeaves stops at the first inner node, and returns how far it came.
//
//go:noinline
func copyLeaves(out []Neighbor, near []nearNode, blanks []Neighbor) int {
	out = out[:len(near)]
	for i, other := range near {
		if other.node.isInner() {
			return i
		}
		out[i] = blanks[other.contact]
		out[i].Leaf = int32(other.node)
	}
	return len(near)
}

func (w *walk) appendFiner(found []Neighbor, inner node, contact int32) []Neighbor {
	for _, step := range w.automaton.All[contact].Other {
		if child := *w.nodes.child(inner, step.OtherSlot); child.isInner() {
			found = w.appendFiner(found, child, step.Contact)
		} else if child != gap {
			found = append(found, w.blanks[step.Contact])
			found[len(found)-1].Leaf = int32(child)
		}
	}
	return found
}
