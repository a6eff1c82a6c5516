package mesh

import (
	"context"
	"iter"
	"slices"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/parallel"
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
	if m.isZero() {
		return nil, errZeroMesh
	}
	return m.adjacency(ctx, reach, 0, len(m.leaves), threads)
}

func (m *Mesh) adjacency(ctx context.Context, reach Reach, first, end, threads int) (*Adjacency, error) {
	const leastWorthAThread = 1 << 8
	t, err := m.tree()
	if err != nil {
		return nil, err
	}
	a := &Adjacency{First: first, Starts: make([]int, end-first+1)}
	shares := evenStarts(end-first, max(1, min(threads, (end-first)/leastWorthAThread)))
	found := make([][]Neighbor, len(shares)-1)
	var workers parallel.Group
	for i := range found {
		workers.Go(func() {
			w := m.newWalk(t, reach)
			w.reserve(first+shares[i], first+shares[i+1])
			w.run(first+shares[i], first+shares[i+1], func(leaf int) bool {
				a.Starts[leaf-first+1] = len(w.found)
				return leaf%checkEvery != 0 || ctx.Err() == nil
			})
			found[i] = w.found
		})
	}
	workers.Wait()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}

	a.Neighbors = found[0]
	if len(found) > 1 {
		a.Neighbors = slices.Concat(found...)
	}
	for i := 1; i < len(found); i++ { // each share has counted from 0
		for row := shares[i]; row < shares[i+1]; row++ {
			a.Starts[row+1] += a.Starts[shares[i]]
		}
	}
	return a, nil
}
