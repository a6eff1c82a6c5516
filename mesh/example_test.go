package mesh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// One quarter of the square is split again. The last quarter then has two leaves to its left.
func Example() {
	ctx := context.Background()
	m, err := hilbert.Model(2)
	if err != nil {
		log.Fatal(err)
	}
	contacts, err := checker.NewContacts(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	leaves, err := mesh.Build(ctx, contacts, func(cell mesh.Leaf) bool { return cell.Level < 2 && cell.Position == 0 })
	if err != nil {
		log.Fatal(err)
	}
	adjacency, err := leaves.Adjacency(ctx, mesh.Facets, 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, n := range adjacency.Of(6) {
		fmt.Printf("facet %d: %+v\n", n.Facet, leaves.Leaves()[n.Leaf])
	}
	// Unordered output:
	// facet 0: {Level:2 Position:1}
	// facet 0: {Level:2 Position:2}
	// facet 3: {Level:1 Position:2}
}
