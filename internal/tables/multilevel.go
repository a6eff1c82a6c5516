package tables

import (
	"cmp"
	"math"
	"slices"
)

// A MultiLevelTable is N, F^p and Ω for several levels at once, as if those were one
// level with a block's cells for children.
type MultiLevelTable struct {
	Block

	// Step is indexed by (state×Size + low)×facets + facet. An entry is the
	// neighbour's low part, or None, or Leaving(f) to go on through the block's f.
	Step []int16
	// Opponent is Ω, indexed like Step but with state×states + other for state.
	// It is nil for a palindromic model.
	Opponent []int16
}

// Leaving encodes the facet through which a step leaves its block, and decodes it
// again. None stays None.
func Leaving(facet int) int { return -2 - facet }

// Opposite returns Ω: the low part across a facet in a neighbouring block, or None.
func (m *MultiLevelTable) Opposite(state, other, states, facets int, low uint64, facet int) int {
	if m.Opponent == nil {
		return int(m.Size - 1 - low)
	}
	return int(m.Opponent[((state*states+other)*int(m.Size)+int(low))*facets+facet])
}

// MultiLevel returns the multi-level tables by depth, as deep as they stay small.
// It is nil if even the table of one level is too large.
func MultiLevel(t *Tables) []*MultiLevelTable {
	// These count entries. Few queries read the tables, and Ω only along the edge of a
	// block. One level may be large, since the alternative is to search.
	const (
		maxCells, maxSteps, maxOpponents = 1 << 10, 1 << 16, 1 << 19
		maxOfOneLevel                    = 1 << 22
	)
	return t.derived.multiLevel.get(func() []*MultiLevelTable {
		others := t.States()
		if t.parts.Palindrome {
			others = 1
		}
		stepsPerCell := t.States() * t.Facets()
		if t.Branching() > math.MaxInt16 || t.Branching()*stepsPerCell > maxOfOneLevel/others {
			return nil
		}
		deepest := DeepestBlock(t, min(maxCells, maxSteps/stepsPerCell, maxOpponents/(stepsPerCell*others)))
		all := []*MultiLevelTable{tableOfNoLevels(t)}
		for depth := range max(1, deepest) {
			all = append(all, all[depth].deeper(t, BlockOf(t, depth+1)))
		}
		return all
	})
}

// tableOfNoLevels returns the table in which every step leaves at once.
func tableOfNoLevels(t *Tables) *MultiLevelTable {
	m := &MultiLevelTable{Block: *BlockOf(t, 0), Step: make([]int16, t.States()*t.Facets())}
	for i := range m.Step {
		m.Step[i] = int16(Leaving(i % t.Facets()))
	}
	if !t.parts.Palindrome {
		m.Opponent = make([]int16, t.States()*len(m.Step))
	}
	return m
}

// deeper returns the table with one more level on top of m.
func (m *MultiLevelTable) deeper(t *Tables, block *Block) *MultiLevelTable {
	outer := &MultiLevelTable{Block: *block, Step: make([]int16, len(m.Step)*t.Branching())}
	if m.Opponent != nil {
		outer.Opponent = make([]int16, t.States()*len(outer.Step))
	}
	for state := range t.States() {
		for j := range t.Branching() {
			for entry := range int(m.Size) * t.Facets() {
				outer.fillStep(t, m, state, j, entry)
			}
		}
	}
	return outer
}

// fillStep sets Step and Opponent for one entry of the inner block of child j.
func (m *MultiLevelTable) fillStep(t *Tables, inner *MultiLevelTable, s, j, entry int) {
	states, facets, size := t.States(), t.Facets(), int(inner.Size)
	child := t.ChildState(s, j)
	at := j*size*facets + entry
	step := &m.Step[s*int(m.Size)*facets+at]
	// within returns the low part of the neighbour within the given child of a state.
	within := func(state, k int) int16 {
		if k == None {
			return None
		}
		low := inner.Opposite(child, t.ChildState(state, k), states, facets, uint64(entry/facets), entry%facets)
		if low == None {
			return None
		}
		return int16(k*size + low)
	}

	found := int(inner.Step[child*size*facets+entry])
	across := Leaving(found)
	switch {
	case found >= 0:
		*step = int16(j*size + found)
	case found == None:
		*step = None
	case t.Sibling(s, j, across) != None:
		*step = within(s, t.Sibling(s, j, across))
	default:
		*step = int16(Leaving(t.ParentFacet(s, j, across)))
		for other := 0; other < states && m.Opponent != nil; other++ {
			m.Opponent[(s*states+other)*int(m.Size)*facets+at] = within(other, t.Opponent(s, other, j, across))
		}
	}
}

// An Edge is the entries of a block whose step leaves it through one facet, or
// through None.
type Edge struct {
	Across  int
	Entries []EdgeEntry
}

// An EdgeEntry is a cell's low part, and its Index: Low×facets + facet.
type EdgeEntry struct{ Index, Low int32 }

// Edges returns, by state, the edges of the deepest of [MultiLevel], which must not
// be nil.
func Edges(t *Tables) [][]Edge {
	return t.derived.edges.get(func() [][]Edge {
		deepest := MultiLevel(t)[len(MultiLevel(t))-1]
		all := make([][]Edge, t.States())
		for state := range all {
			all[state] = edgesOf(row(deepest.Step, state, int(deepest.Size)*t.Facets()), t.Facets())
		}
		return all
	})
}

func edgesOf(steps []int16, facets int) (edges []Edge) {
	for index, step := range steps {
		if step >= 0 {
			continue
		}
		across := Leaving(int(step))
		i, found := slices.BinarySearchFunc(edges, across, func(e Edge, f int) int { return cmp.Compare(e.Across, f) })
		if !found {
			edges = slices.Insert(edges, i, Edge{Across: across})
		}
		edges[i].Entries = append(edges[i].Entries, EdgeEntry{int32(index), int32(index / facets)})
	}
	return edges
}
