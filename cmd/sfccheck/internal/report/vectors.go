package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Vectors are test cases: some cells of a level, with the right answers.
type Vectors struct {
	Model string
	Level int
	Cases []audit.Case
	// Roots and Neighbors say that those are printed too.
	Roots, Neighbors bool
	// Offsets are diagonals of a grid, and Diagonals the cell at each, by case.
	Offsets   [][]int
	Diagonals [][]*big.Int
}

// diagonalNames are compass points in the plane, and else such as "x-z+". A sign in front
// would make a formula of the name in a spreadsheet.
func (v Vectors) diagonalNames() (names []string) {
	for _, offset := range v.Offsets {
		var name strings.Builder
		for axis, step := range offset {
			if step != 0 {
				name.WriteString(text.AxisNames(len(offset))[axis] + choose(step < 0, "-", "+"))
			}
		}
		if len(offset) == 2 {
			names = append(names, choose(offset[1] < 0, "s", "n")+choose(offset[0] < 0, "w", "e"))
		} else {
			names = append(names, name.String())
		}
	}
	return names
}

type vector struct {
	Index       integer       `json:"index"`
	Root        *int          `json:"root,omitempty"`
	Coordinates []integer     `json:"coordinates,omitempty"`
	Point       []json.Number `json:"point,omitempty"`
	Neighbors   []integer     `json:"neighbors,omitempty"`
	Diagonals   []integer     `json:"diagonals,omitempty"`
}

func (v Vectors) rows() (rows []vector) {
	for i, c := range v.Cases {
		row := vector{Index: integer{c.Position}, Coordinates: integers(c.Coordinates)}
		for _, x := range c.Point {
			row.Point = append(row.Point, json.Number(x))
		}
		if v.Roots {
			row.Root = &c.Root
		}
		if v.Neighbors {
			row.Neighbors = integers(c.Neighbors)
		}
		if v.Offsets != nil {
			row.Diagonals = integers(v.Diagonals[i])
		}
		rows = append(rows, row)
	}
	return rows
}

func integers(numbers []*big.Int) (all []integer) {
	for _, n := range numbers {
		all = append(all, integer{n})
	}
	return all
}

// CSV writes a header, and a row per cell.
func (v Vectors) CSV(w io.Writer) error {
	rows := v.rows()
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, strings.Join(slices.Concat([]string{choose(v.Roots, "index,root", "index")}, text.AxisNames(len(rows[0].Coordinates)), facetHeadings(len(rows[0].Neighbors)), v.diagonalNames()), ","))
	for _, row := range rows {
		fmt.Fprint(out, row.Index)
		if v.Roots {
			fmt.Fprint(out, ",", *row.Root)
		}
		for _, x := range row.Point { // which stands in place of the cell
			fmt.Fprint(out, ",", x)
			row.Coordinates = nil
		}
		for _, n := range slices.Concat(row.Coordinates, row.Neighbors, row.Diagonals) {
			fmt.Fprint(out, ",")
			if n.Int != nil {
				fmt.Fprint(out, n)
			}
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

// JSON writes one JSON object, with a line per cell.
func (v Vectors) JSON(w io.Writer) error {
	rows := v.rows()
	return WriteJSON(w, struct {
		Format  int      `json:"format"`
		Model   string   `json:"model"`
		Level   int      `json:"level"`
		Offsets [][]int  `json:"offsets,omitempty"`
		Cells   []vector `json:"cells"`
	}{jsonFormat, v.Model, v.Level, v.Offsets, rows}, 2)
}
