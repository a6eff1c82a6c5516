package meshfile

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Doubts returns what is valid in the mesh, but probably not meant. Of each kind it gives the first.
func (m *Mesh) Doubts() (doubts []Error) {
	if m.periodicLine > 0 {
		doubts = append(doubts, Error{m.periodicLine, "the mesh's periodic links are not read, so those sides stay borders", "export the model, and add joins"})
	}
	if first, again, found := m.findRepeat(); found {
		doubts = append(doubts, Error{int(m.Lines[again]), fmt.Sprintf("this element has the same nodes as the one on line %d", m.Lines[first]), "the two are joined on every side"})
	}
	for i, line := range m.Lines {
		if m.crossesItself(m.element(i)) {
			return append(doubts, Error{int(line), "the sides of this element cross each other", "list its nodes going round it; as it stands, it may miss its neighbours"})
		}
	}
	return doubts
}

func (m *Mesh) element(i int) []int {
	corners := len(m.Corners) / len(m.Lines)
	return m.Corners[i*corners:][:corners]
}

// findRepeat returns two elements with the same nodes.
func (m *Mesh) findRepeat() (first, again int, found bool) {
	seen := make(map[[8]int]int, len(m.Lines))
	for again := range m.Lines {
		var nodes [8]int
		slices.Sort(nodes[:copy(nodes[:], m.element(again))])
		if first, found := seen[nodes]; found {
			return first, again, true
		}
		seen[nodes] = again
	}
	return 0, 0, false
}

// crossesItself reports whether a quadrilateral, or the first face of a hexahedron, turns one way at
// two corners and the other way at the other two.
func (m *Mesh) crossesItself(nodes []int) bool {
	if m.shape != Quadrilateral && m.shape != Hexahedron {
		return false
	}
	var corners [4]r3.Vec
	for i := range corners {
		at := m.Nodes[nodes[i]]
		corners[i] = r3.Vec{X: at[0], Y: at[1], Z: at[2]}
	}
	turnAt := func(i int) r3.Vec {
		return r3.Cross(r3.Sub(corners[(i+1)%4], corners[i]), r3.Sub(corners[(i+3)%4], corners[i]))
	}
	return r3.Dot(turnAt(0), turnAt(2)) < 0 && r3.Dot(turnAt(1), turnAt(3)) < 0
}
