package iso_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// The state group of the Hilbert curve is the Klein four-group.
func ExampleStateGroup() {
	m, err := model.ReadFile("../examples/hilbert-2d.toml")
	if err != nil {
		log.Fatal(err)
	}
	group, err := iso.StateGroup(context.Background(), len(m.States()), m.Branching(), m.ChildState)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(group.Name, "of order", group.Order)
	for _, g := range group.Generators {
		fmt.Printf("σ%d = %s\n", g.Child, g.Permutation.Cycles(func(s int) string { return m.States()[s].Name }))
	}
	// Output:
	// Z2 x Z2 of order 4
	// σ0 = (H A)(B R)
	// σ3 = (H B)(A R)
}

func ExampleEquivalent() {
	square := model.Cube(2)
	slanted := []iso.Point{model.Pt(0, 0), model.Pt(2, 0), model.Pt(1, 1), model.Pt(3, 1)}
	trapezoid := []iso.Point{model.Pt(0, 0), model.Pt(2, 0), model.Pt(0, 1), model.Pt(1, 1)}
	fmt.Println(iso.Equivalent(square, slanted), iso.Equivalent(square, trapezoid))
	// Output: true false
}
