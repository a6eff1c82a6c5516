package mesh

import (
	"slices"
)

// A walk goes down the tree with, for each node, the nodes that it has a contact with:
// those of its ring, and coarser leaves. The work is linear in the contacts.
type walk struct {
	*Mesh
	rings
	nodes *tree
	// near holds, by level, what is near the current node's ancestor.
	near []nearNodes
	// from and to are the ends, on the deepest level, of the leaves that are wanted.
	from, to uint64
	// found gets the contacts of each leaf, and then done is called.
	found []Neighbor
	done  func(leaf int) bool
}

// nearNodes are those that one node has a contact with.
type nearNodes struct {
	ring *ring
	// nodes has an entry for each of the ring's. A cell within a coarser leaf counts as a gap.
	nodes []node
	// leaves holds the coarser leaves.
	leaves []nearLeaf

	// These are set once the node is opened. In a dense tree, runs holds where the children of each
	// of nodes start, and leavesAt the leaves that are coarser than the child in each slot.
	runs     []int32
	leavesAt [][]nearLeaf
}

type nearLeaf struct {
	leaf    node
	contact int32
}

func (m *Mesh) newWalk(t *tree, reach Reach) *walk {
	return &walk{Mesh: m, rings: newRings(m.contacts(reach)), nodes: t, near: make([]nearNodes, len(m.widths))}
}

// run visits the leaves from first up to end, for as long as done returns true.
func (w *walk) run(first, end int, done func(leaf int) bool) {
	if first == end {
		return
	}
	w.from, w.to, w.done = w.first(w.leaves[first]), w.last(w.leaves[end-1]), done
	var contacts []int32
	near := &w.near[0]
	for root := w.rootOf(w.leaves[first]); root <= w.rootOf(w.leaves[end-1]); root++ {
		if w.nodes.roots[root] == gap {
			continue
		}
		contacts, near.nodes, near.leaves = contacts[:0], near.nodes[:0], near.leaves[:0]
		for _, other := range w.automaton.RootContacts[root] {
			contacts = append(contacts, other.Contact)
			near.nodes = append(near.nodes, w.nodes.roots[other.Root])
		}
		near.ring = w.of(contacts)
		if !w.visit(w.root(root)) {
			return
		}
	}
}

// visit needs what is near the cell in w.near. It reports whether to go on.
func (w *walk) visit(cell Leaf, state int) bool {
	near := &w.near[cell.Level]
	own := near.nodes[0]
	if !own.isInner() {
		w.found = w.appendContacts(w.found, near)
		return w.done(int(own))
	}
	w.open(near)
	if w.nodes.isSparse() {
		return w.visitSparse(own, cell, state)
	}
	c, children := w.automaton, w.nodes.children[^own:]
	isWhole := w.from <= w.first(cell) && w.last(cell) <= w.to
	for j, slot := range c.Slot[state*c.Branching:][:c.Branching] {
		below, goesOn := children[slot], true
		switch {
		case below == gap || !isWhole && !w.isWanted(w.child(cell, j)):
		case below.isInner():
			goesOn = w.visitChild(cell, state, j)
		default:
			w.found = w.appendContactsOfChild(w.found, near, slot)
			goesOn = w.done(int(below))
		}
		if !goesOn {
			return false
		}
	}
	return true
}

func (w *walk) isWanted(cell Leaf) bool { return w.last(cell) >= w.from && w.first(cell) <= w.to }

// open prepares what is near an inner node for the visits to its children.
func (w *walk) open(near *nearNodes) {
	near.runs = slices.Grow(near.runs[:0], len(near.nodes))[:len(near.nodes)]
	for i, n := range near.nodes {
		near.runs[i] = runOfGaps
		if n.isInner() {
			near.runs[i] = int32(^n)
		} else if n != gap {
			near.leaves = append(near.leaves, nearLeaf{n, near.ring.contacts[i]})
		}
	}
	if w.nodes.isSparse() {
		return
	}
	if near.leavesAt == nil {
		near.leavesAt = make([][]nearLeaf, w.automaton.Branching)
	}
	bySlot := near.leavesAt
	for slot := range bySlot {
		bySlot[slot] = bySlot[slot][:0]
	}
	for _, other := range near.leaves {
		for _, step := range w.automaton.All[other.contact].Own {
			bySlot[step.Slot] = append(bySlot[step.Slot], nearLeaf{other.leaf, step.Contact})
		}
	}
}

// visitChild finds what is near a child of the opened cell, and visits it.
func (w *walk) visitChild(parent Leaf, state, j int) bool {
	entry := state*w.automaton.Branching + j
	outer, inner, slot := &w.near[parent.Level], &w.near[parent.Level+1], w.automaton.Slot[entry]
	d := w.descend(outer.ring, slot)
	inner.ring = d.ring
	inner.nodes = slices.Grow(inner.nodes[:0], len(d.sources))[:len(d.sources)]
	if w.nodes.isSparse() {
		w.gatherSparse(outer, inner, d, slot)
	} else {
		nodes, runs, children := inner.nodes[:len(d.sources)], outer.runs, w.nodes.children
		for i := range d.sources {
			nodes[i] = children[runs[d.sources[i].entry]+d.sources[i].slot]
		}
		inner.leaves = append(inner.leaves[:0], outer.leavesAt[slot]...)
	}
	return w.visit(w.child(parent, j), int(w.automaton.Next[entry]))
}

// appendContacts appends those of a leaf.
func (w *walk) appendContacts(found []Neighbor, near *nearNodes) []Neighbor {
	for i := 1; i < len(near.nodes); i++ {
		if other, contact := near.nodes[i], near.ring.contacts[i]; other.isInner() {
			found = w.appendFiner(found, other, contact)
		} else if other != gap {
			found = w.appendLeaf(found, other, contact)
		}
	}
	for _, other := range near.leaves {
		found = w.appendLeaf(found, other.leaf, other.contact)
	}
	return found
}

func (w *walk) appendLeaf(found []Neighbor, leaf node, contact int32) []Neighbor {
	found = append(found, w.blanks[contact])
	found[len(found)-1].Leaf = int32(leaf)
	return found
}

// appendFiner appends a leaf's contacts with an inner node, into which it descends alone.
func (w *walk) appendFiner(found []Neighbor, inner node, contact int32) []Neighbor {
	for _, step := range w.automaton.All[contact].Other {
		if child := *w.nodes.child(inner, step.OtherSlot); child.isInner() {
			found = w.appendFiner(found, child, step.Contact)
		} else if child != gap {
			found = w.appendLeaf(found, child, step.Contact)
		}
	}
	return found
}

// appendContactsOfChild finds what visitChild would, for a leaf of a dense tree.
func (w *walk) appendContactsOfChild(found []Neighbor, parent *nearNodes, slot int32) []Neighbor {
	d := w.descend(parent.ring, slot)
	for next := 1; next < len(d.sources); next++ {
		found = slices.Grow(found, len(d.sources))
		passed, written := gatherLeaves(found[len(found):cap(found)], d.sources[next:], parent.runs, w.nodes.children)
		found = found[:len(found)+written]
		next += passed
		if next < len(d.sources) {
			s := &d.sources[next]
			found = w.appendFiner(found, w.nodes.children[parent.runs[s.entry]+s.slot], d.ring.contacts[next])
		}
	}
	for _, other := range parent.leavesAt[slot] {
		found = w.appendLeaf(found, other.leaf, other.contact)
	}
	return found
}

// gatherLeaves is the inner loop. It passes over gaps, and stops at an inner node. On its own, it
// keeps all that it needs in registers.
//
//go:noinline
func gatherLeaves(out []Neighbor, sources []source, runs []int32, children []node) (passed, written int) {
	for i := range sources {
		s := &sources[i]
		child := children[runs[s.entry]+s.slot]
		if child.isInner() {
			return i, written
		}
		out[written] = s.blank
		out[written].Leaf = int32(child)
		if child != gap {
			written++
		}
	}
	return len(sources), written
}
