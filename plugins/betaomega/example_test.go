package betaomega_test

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/plugins/betaomega"
)

func Example() {
	f, _ := betaomega.NewFinder(context.Background())
	// The curve is closed, so the last cell borders the first.
	cursor, _ := f.Cursor(3, 0)
	for facet := range 4 {
		if neighbor, ok, _ := cursor.Neighbor(facet); ok && neighbor.Position == 63 {
			fmt.Println("cell 63 is a neighbour of cell 0")
		}
	}
	// Output:
	// cell 63 is a neighbour of cell 0
}
