package model_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/sfccheck/sfccheck/model"
)

func ExampleRead() {
	m, err := model.Read(strings.NewReader(`
		root = "G"
		[states.G]
		points = [[1, 0], [0, 1], [0, 0]]
		next = ["G", "G"]
		children = [
		  [[1, 0], [0, 0], ["1/2", "1/2"]],
		  [[0, 0], [0, 1], ["1/2", "1/2"]],
		]`), "sierpinski.toml")
	if err != nil {
		log.Fatal(err)
	}
	for cell := range m.Cells(2) {
		fmt.Println(m.Position(cell), cell.Points)
	}
	// Output:
	// 0 [[1 0] [1/2 1/2] [1/2 0]]
	// 1 [[1/2 1/2] [0 0] [1/2 0]]
	// 2 [[0 0] [1/2 1/2] [0 1/2]]
	// 3 [[1/2 1/2] [0 1] [0 1/2]]
}

func ExampleNew() {
	_, err := model.New(model.Spec{
		Root: "Z",
		Grid: &model.Grid{Dimension: 2, K: 2},
		States: []model.State{
			{Name: "Z", Next: []string{"Z", "Z", "Z", "Z"}, Cells: [][]int{{0, 0}, {1, 0}, {0, 1}, {0, 1}}},
		},
	})
	fmt.Println(err)
	// Output:
	// states.Z.cells[3]: subcube [0, 1] is listed twice, as child 2 and child 3
	//     subcube [1, 1] is missing
}
