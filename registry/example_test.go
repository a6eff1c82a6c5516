package registry_test

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/registry"
)

var zOrder = registry.Curve{
	Name:       "zorder",
	Parameters: []registry.Parameter{registry.Int("d", "dimension", 2, 1, 4)},
	Model: func(_ context.Context, a registry.Arguments) (*model.Model, error) {
		return morton.Model(a.Int("d"), 2)
	},
	Finder: func(ctx context.Context, a registry.Arguments) (finder.Batch, error) {
		return morton.NewFinder(ctx, a.Int("d"), 2)
	},
}

// This is the whole main function of sfccheck-curve-zorder.
func ExampleServe() {
	registry.Serve(zOrder)
}

func ExampleCurve_Arguments() {
	arguments, _ := zOrder.Arguments("d=3")
	m, _ := zOrder.Model(context.Background(), arguments)
	fmt.Println(m.Branching(), "children")

	_, err := zOrder.Arguments("d=9")
	fmt.Println(err)
	// Output:
	// 8 children
	// d must be a whole number from 1 to 4, not 9
}
