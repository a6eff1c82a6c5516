package mesh

import "sync"

// WithSparseTree returns the same mesh on a sparse tree, which small models never choose.
func WithSparseTree(m *Mesh) *Mesh {
	sparse := m.newMesh(m.leaves)
	if len(m.leaves) > 0 && m.leaves[0].Level > 0 {
		sparse.tree = sync.OnceValues(sparse.newSparseTree)
	}
	return sparse
}
