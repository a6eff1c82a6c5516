package finder_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

func Example() {
	m, err := model.ReadFile("../examples/hilbert-2d.toml")
	if err != nil {
		log.Fatal(err)
	}
	report := checker.Verify(context.Background(), m)
	if report.Soundness != checker.Sound {
		log.Fatal("the tables are not proved sound")
	}
	f := finder.New(report.Tables)

	cell, err := f.CellAt(3, []uint64{3, 5})
	if err != nil {
		log.Fatal(err)
	}
	const right = 1
	neighbor, ok, err := f.Neighbor(cell, right)
	fmt.Println(cell.Position, neighbor.Position, ok, err)
	// Output: 28 35 true <nil>
}

// On the sphere, a neighbour across a join may look back by any facet.
func ExampleLevel_Across() {
	m, err := catalogue.Model("s2")
	if err != nil {
		log.Fatal(err)
	}
	f, err := checker.NewFinder(context.Background(), m)
	if err != nil {
		log.Fatal(err)
	}
	level, err := f.Level(1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(level.Across(0, 0))
	// Output: 18 3 <nil>
}
