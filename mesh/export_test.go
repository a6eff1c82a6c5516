package mesh

import "sync"

// WithSparseTree returns the same mesh on a sparse tree, which small models never choose.
func WithSparseTree(m *Mesh) *Mesh {
	sparse := m.newMesh(m.leaves)
	sparse.tree = sync.OnceValues(sparse.newSparseTree)
	return sparse
}
