package hull_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/model"
)

func Example() {
	ctx := context.Background()
	// A triangle, with a fourth point in the middle of its lower side.
	triangle, err := hull.New(ctx, []hull.Point{model.Pt(0, 0), model.Pt(2, 0), model.Pt(0, 2), model.Pt(1, 0)})
	if err != nil {
		log.Fatal(err)
	}
	for _, facet := range triangle.Facets() {
		fmt.Println("facet", facet.Points)
	}
	segment, err := hull.New(ctx, []hull.Point{model.Pt(1, 1), model.Pt(3, 3)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hull.IntersectionDimension(ctx, triangle, segment))
	// Output:
	// facet [0 1 3]
	// facet [0 2]
	// facet [1 2]
	// 0 <nil>
}
