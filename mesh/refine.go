package mesh

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/misuse"
)

// Build returns the mesh that comes of splitting each root, and then each child in turn,
// for as long as split says so.
func Build(ctx context.Context, contacts *finder.Contacts, split func(Leaf) bool) (*Mesh, error) {
	s, err := newSpace(contacts)
	if err != nil {
		return nil, err
	}
	roots := make([]Leaf, len(s.touching.RootStates))
	for root := range roots {
		roots[root], _ = s.root(root)
	}
	return s.newMesh(roots).Refine(ctx, split)
}

// Refine splits each leaf for which split is true, and asks again of its children. To split
// a cell of the deepest level is an error.
func (m *Mesh) Refine(ctx context.Context, split func(Leaf) bool) (*Mesh, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if split == nil {
		return nil, misuse.Nil("split")
	}
	leaves := make([]Leaf, 0, len(m.leaves))
	var visit func(Leaf) error
	visit = func(cell Leaf) error {
		switch {
		case len(leaves) == MaxLeaves:
			return ErrTooLarge
		case len(leaves)%checkEvery == 0 && ctx.Err() != nil:
			return context.Cause(ctx)
		case !split(cell):
			leaves = append(leaves, cell)
			return nil
		case cell.Level == len(m.widths)-1:
			return fmt.Errorf("splitting cell %d of level %d: %w", cell.Position, cell.Level, m.check(m.child(cell, 0)))
		}
		for j := range m.touching.Branching {
			if err := visit(m.child(cell, j)); err != nil {
				return err
			}
		}
		return nil
	}
	for _, leaf := range m.leaves {
		if err := visit(leaf); err != nil {
			return nil, err
		}
	}
	return m.newMesh(leaves), nil
}

// checkEvery is the number of leaves between two looks at a context.
const checkEvery = 1 << 10

// Coarsen puts a cell in place of its children if all are leaves and merge is true for the
// cell, and then asks again of its parent.
func (m *Mesh) Coarsen(ctx context.Context, merge func(parent Leaf) bool) (*Mesh, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if merge == nil {
		return nil, misuse.Nil("merge")
	}
	b := m.touching.Branching
	leaves := make([]Leaf, 0, len(m.leaves))
	endsInFamily := func() bool {
		if len(leaves) < b || leaves[len(leaves)-1].Level == 0 || leaves[len(leaves)-1].Position%uint64(b) != uint64(b-1) {
			return false
		}
		last := leaves[len(leaves)-1]
		for i := range b {
			if leaves[len(leaves)-1-i] != (Leaf{last.Level, last.Position - uint64(i)}) {
				return false
			}
		}
		return true
	}
	for i, leaf := range m.leaves {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		leaves = append(leaves, leaf)
		for endsInFamily() {
			leaf = Leaf{leaf.Level - 1, leaf.Position / uint64(b)}
			if !merge(leaf) {
				break
			}
			leaves = append(leaves[:len(leaves)-b], leaf)
		}
	}
	return m.newMesh(leaves), nil
}
