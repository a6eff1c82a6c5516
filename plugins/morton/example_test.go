package morton_test

import (
	"fmt"

	"github.com/sfccheck/sfccheck/plugins/morton"
)

func Example() {
	level, _ := morton.NewLevel(2, 2, 3)
	const right, up = 1, 3
	fmt.Println(level.Neighbor(0b00_01_01, right))
	fmt.Println(level.Neighbor(0b00_01_01, up))
	// Output:
	// 16 true <nil>
	// 7 true <nil>
}
