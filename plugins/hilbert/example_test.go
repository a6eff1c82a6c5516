package hilbert_test

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func Example() {
	f, _ := hilbert.NewFinder(context.Background(), 2)
	level, _ := f.Level(3)
	for facet := range 4 {
		fmt.Println(level.NeighborAt(28, facet))
	}
	// Output:
	// 29 true <nil>
	// 35 true <nil>
	// 31 true <nil>
	// 27 true <nil>
}

func ExampleEncode() {
	position, _ := hilbert.Encode(3, 3, 6)
	east, _, _ := hilbert.Neighbor(3, position, 1)
	fmt.Println(position, east)
	fmt.Println(hilbert.Decode(3, east))
	// Output:
	// 27 36
	// 4 6 <nil>
}
