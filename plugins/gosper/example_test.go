package gosper_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/plugins/gosper"
)

func Example() {
	f, _ := gosper.NewFinder(context.Background())
	level, _ := f.Level(1)
	neighbors := make([]uint64, 6)
	_ = level.Adjacent(2, neighbors) // the hexagon in the middle
	slices.Sort(neighbors)
	fmt.Println(neighbors)
	// Output:
	// [0 1 3 4 5 6]
}
