package builtin_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/plugins/catalogue/builtin"
)

func ExampleCurves() {
	hilbert := builtin.Curves()[0]
	arguments, err := hilbert.Arguments("d=3")
	if err != nil {
		log.Fatal(err)
	}
	m, err := hilbert.Model(context.Background(), arguments)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hilbert.Name, m.Branching())
	// Output: hilbert 8
}
