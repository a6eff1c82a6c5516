package mesh

import (
	"context"
	"iter"
	"slices"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A Reach says which leaves count as adjacent.
type Reach bool

// The two reaches.
const (
	Facets   Reach = false // those that meet in dimension d-1
	Touching Reach = true  // those that meet at all
)

func (s *space) contacts(reach Reach) *tables.ContactAutomaton {
	if reach == Facets {
		return s.facets()
	}
	return s.touching
}

// A Neighbor is one contact of a leaf. Across joins, two leaves may have several,
// and a leaf may have one with itself.
type Neighbor struct {
	// Leaf is the other leaf's index.
	Leaf int32
	// Dimension is that of their intersection.
	Dimension int8
	// Facet is the leaf's own, and BackFacet the one by which the other looks back. Both
	// are [finder.None] unless Dimension is d-1.
	Facet, BackFacet int8
	_                int8 // with this, the compiler copies a Neighbor as one word
}

// Neighbors returns an iterator over the leaves in order, each with its contacts. The slice
// lasts until the next leaf.
func (m *Mesh) Neighbors(reach Reach) (iter.Seq2[int, []Neighbor], error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	t, err := m.tree()
	if err != nil {
		return nil, err
	}
	return func(yield func(int, []Neighbor) bool) {
		w := m.newWalk(t, reach)
		w.run(0, len(m.leaves), func(leaf int) bool {
			row := w.found
			w.found = w.found[:0]
			return yield(leaf, slices.Clip(row))
		})
	}, nil
}

// An Adjacency is the contacts of some consecutive leaves, as compressed rows.
type Adjacency struct {
	// First is the index of the first row's leaf.
	First int
	// Starts has an entry more than there are rows. Row i is Neighbors[Starts[i]:Starts[i+1]].
	Starts    []int
	Neighbors []Neighbor
}

var errZeroAdjacency = misuse.Zero("mesh.Adjacency", "Mesh.Adjacency")

// Of returns the contacts of a leaf. Like a slice, it panics for one that a lacks.
func (a *Adjacency) Of(leaf int) []Neighbor {
	if a == nil || a.Starts == nil {
		panic(errZeroAdjacency)
	}
	return slices.Clip(a.Neighbors[a.Starts[leaf-a.First]:a.Starts[leaf-a.First+1]])
}

// Adjacency returns the contacts of all leaves. The work is shared among the given number
// of goroutines, which does not change the result.
func (m *Mesh) Adjacency(ctx context.Context, reach Reach, threads int) (*Adjacency, error) {
	a := new(Adjacency)
	if err := m.FillAdjacency(ctx, a, reach, threads); err != nil {
		return nil, err
	}
	return a, nil
}

// FillAdjacency is like [Mesh.Adjacency], but overwrites a, and reuses its arrays where they are large
// enough. A solver that adapts its mesh so saves getting new memory each time. After an error, a has no rows.
func (m *Mesh) FillAdjacency(ctx context.Context, a *Adjacency, reach Reach, threads int) error {
	if m.isZero() {
		return errZeroMesh
	}
	if a == nil {
		return misuse.Nil("a")
	}
	return m.fillAdjacency(ctx, a, reach, 0, len(m.leaves), threads)
}

func (m *Mesh) fillAdjacency(ctx context.Context, a *Adjacency, reach Reach, first, end, threads int) error {
	r := rows[Neighbor]{a.Starts, a.Neighbors}
	err := r.fill(ctx, m, reach, first, end, threads, takeNeighbors)
	*a = Adjacency{first, r.starts, r.entries}
	return err
}

// takeNeighbors copies only the first row. From then on, the walk appends to the same array.
func takeNeighbors(all []Neighbor, w *walk) []Neighbor {
	if len(all) == 0 {
		w.found = append(all, w.found...)
	}
	return w.found
}

// A Graph is an [Adjacency] of all leaves in half the memory. Of each contact it has only the other leaf.
type Graph struct {
	// Starts has an entry more than there are leaves. Leaf i meets Leaves[Starts[i]:Starts[i+1]].
	Starts []int
	Leaves []int32
}

// FillGraph is like [Mesh.FillAdjacency]. A zero Graph has no arrays yet.
func (m *Mesh) FillGraph(ctx context.Context, g *Graph, reach Reach, threads int) error {
	if m.isZero() {
		return errZeroMesh
	}
	if g == nil {
		return misuse.Nil("g")
	}
	r := rows[int32]{g.Starts, g.Leaves}
	err := r.fill(ctx, m, reach, 0, len(m.leaves), threads, takeLeaves)
	*g = Graph{r.starts, r.entries}
	return err
}

func takeLeaves(leaves []int32, w *walk) []int32 {
	start, row := len(leaves), w.found
	leaves = slices.Grow(leaves, len(row))[:start+len(row)]
	for i := range row {
		leaves[start+i] = row[i].Leaf
	}
	w.found = row[:0]
	return leaves
}
