package sierpinski_test

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func Example() {
	f, _ := sierpinski.NewFinder(context.Background(), 2)
	level, _ := f.Level(4)
	neighbors := make([]uint64, 3)
	_ = level.AllNeighbors(0b0101, 0, neighbors)
	fmt.Printf("%04b\n", neighbors)
	// Output:
	// [0110 0100 0010]
}
