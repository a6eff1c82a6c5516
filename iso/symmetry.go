package iso

import (
	"context"
	"fmt"
)

// Rerooted returns the isomorphism from t to the tree T_g that has the same
// tables but the given state at its root. Errors are as for [Compare].
func Rerooted(ctx context.Context, t *Tree, root int) (Isomorphism, error) {
	if err := checkTree(ctx, t); err != nil {
		return Isomorphism{}, err
	}
	if root < 0 || root >= t.States() {
		return Isomorphism{}, fmt.Errorf("the root %d is out of range: the tree has states 0 to %d", root, t.States()-1)
	}
	sides := [2]string{"the tree", "the tree with root " + stateName(t, root)}
	return (&comparison{a: t, b: t, sides: sides}).run(ctx, root)
}

// Symmetries decides the conditions of the thesis's "Exploiting Symmetry": that
// t is isomorphic to T_g for every state g. Where they hold, a wrong state only
// permutes a cell's neighbours, and Symmetries returns the facet isomorphism of
// each g. Errors are as for [Compare].
func Symmetries(ctx context.Context, t *Tree) ([]Permutation, error) {
	if err := checkTree(ctx, t); err != nil {
		return nil, err
	}
	facets := make([]Permutation, t.States())
	facets[t.Root()] = identity(t.Facets())

	// Isomorphisms compose, and each new one at least doubles the states reached.
	var generators []Permutation
	for o := newOrbit(t.States(), t.Root()); o.missing() >= 0; {
		found, err := Rerooted(ctx, t, o.missing())
		if err != nil {
			return nil, err
		}
		generators = append(generators, found.Facets)
		o.grow(found.States, func(from, to, g int) { facets[to] = facets[from].then(generators[g]) })
	}
	return facets, nil
}
