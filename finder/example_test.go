package finder_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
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
