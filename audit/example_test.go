package audit_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// An encoder that keeps its keys in 32 bits is right up to level 16.
func ExampleEncoder() {
	ctx := context.Background()
	f, err := hilbert.NewFinder(ctx, 2)
	if err != nil {
		log.Fatal(err)
	}
	for _, level := range []int{16, 17} {
		err := audit.Encoder(ctx, f, level, func(at []uint64) uint64 {
			return uint64(uint32(encode(level, at[0], at[1])))
		})
		fmt.Println(level, errors.Is(err, audit.ErrWrongRows))
	}
	// Output:
	// 16 false
	// 17 true
}
