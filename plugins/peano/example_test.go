package peano_test

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/plugins/peano"
)

func Example() {
	f, _ := peano.NewFinder(context.Background(), 2, 3)
	level, _ := f.Level(2)
	at := make([]uint64, 2)
	for position := range uint64(4) {
		_ = level.Coordinates(position, at)
		fmt.Println(at)
	}
	// Output:
	// [0 0]
	// [0 1]
	// [0 2]
	// [1 2]
}
