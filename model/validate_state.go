package model

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
)

func (v *validator) checkState(s int) {
	state, at := v.spec.States[s], inState(s)
	name := quote(state.Name)
	n := len(state.Next)
	switch {
	case state.Next == nil:
		v.fail(at.field("next"), "list the state of each child, in curve order", "state %s has no next", name)
	case n < 2:
		v.fail(at.field("next"), "", "next lists %s, but a cell needs at least 2", text.Count(n, "child"))
	case n != v.branching && v.subcubes > 0:
		v.fail(at.field("next"), "", "next lists %s, but the grid has %s", text.Count(n, "child"), text.Count(v.subcubes, "subcube"))
	case n != v.branching:
		v.fail(at.field("next"), "every state must have the same number of children",
			"next lists %s here, but %d in other states", text.Count(n, "child"), v.branching)
	}
	if state.Points != nil {
		v.checkOwnPoints(s)
	}

	var given []string
	form := func(key string, present bool, entries int, check func(s int)) {
		if !present {
			return
		}
		given = append(given, key)
		if v.branching > 0 && entries != v.branching {
			v.fail(at.field(key), "give one for each entry of next", "%s has %s, but a cell has %s",
				key, text.Count(entries, "entry"), text.Count(v.branching, "child"))
		}
		check(s)
	}
	form("children", state.Children != nil, len(state.Children), v.checkChildren)
	form("matrices", state.Matrices != nil, len(state.Matrices), v.checkMatrices)
	form("cells", state.Cells != nil, len(state.Cells), v.checkCells)
	switch {
	case len(given) == 0:
		v.fail(at, "add children, matrices or cells", "state %s does not say where its children lie", name)
	case len(given) > 1:
		v.fail(at.field(given[1]), "keep one of them", "state %s has %s", name, text.List(given, "and"))
	case state.Points == nil && (state.Children != nil || state.Matrices != nil && v.isRoot[s]):
		v.fail(at.field("points"), "list the corners of its cell, such as points = [[0, 0], [1, 0], [0, 1]]",
			"state %s needs points", name)
	}
}

func (v *validator) checkOwnPoints(s int) {
	points, at := v.spec.States[s].Points, inState(s).field("points")
	switch {
	case len(points) == 0:
		v.fail(at, "", "points is empty")
	case len(points) > maxPoints:
		v.fail(at, "", "%s are more than the limit of %s", text.Count(len(points), "point"), text.Grouped(maxPoints))
	case v.dimension > maxDimension:
		v.fail(at, "", "dimension %d is more than the limit of %d", v.dimension, maxDimension)
	case v.dimension > len(points) && v.dimension == v.expectedPoints(s):
		v.fail(at, "it looks transposed: write one point per entry, not one coordinate",
			"points has %s of %s each", text.Count(len(points), "point"), text.Count(v.dimension, "coordinate"))
		v.pointCounts[s] = 0
	default:
		v.checkPoints(at, points)
	}
}

// expectedPoints returns how many points state s has by its matrices, or 0.
func (v *validator) expectedPoints(s int) int {
	if matrices := v.spec.States[s].Matrices; len(matrices) > 0 {
		return len(matrices[0])
	}
	return 0
}

func (v *validator) checkPoints(at place, points []Point) {
	for i, p := range points {
		if len(p) == 0 {
			v.fail(at.at(i), "", "this point has no coordinates")
		} else if v.dimension > 0 && len(p) != v.dimension {
			v.fail(at.at(i), "", "this point has %s, but the model's dimension is %d", text.Count(len(p), "coordinate"), v.dimension)
		}
		v.checkNumbers(at, i, p)
	}
}

func (v *validator) checkNumbers(at place, row int, numbers []Number) {
	for i, x := range numbers {
		if exact.Bits(x) > maxBits {
			v.fail(at.at(row, i), "", "this number is longer than the limit of %s", text.Count(maxBits, "bit"))
		}
	}
}

// childState returns the name of a child's state and its number of points, or 0
// points if that is not known.
func (v *validator) childState(s, j int) (name string, points int) {
	if j >= len(v.next[s]) || v.next[s][j] == unresolved {
		return "", 0
	}
	t := v.next[s][j]
	return v.spec.States[t].Name, v.pointCounts[t]
}

func (v *validator) checkChildren(s int) {
	for j, child := range v.spec.States[s].Children {
		at := inState(s).field("children").at(j)
		if name, want := v.childState(s, j); want > 0 && len(child) != want {
			hint := ""
			if len(child) == v.dimension && len(child[0]) == want {
				hint = "it looks transposed: write one point per entry, not one coordinate"
			}
			v.fail(at, hint, "child %d has %s, but its state %s has %d", j, text.Count(len(child), "point"), quote(name), want)
			continue
		}
		v.checkPoints(at, child)
	}
}

const transposedHint = "it looks transposed: write a row per point of the parent and a column per point of the child"

func (v *validator) checkMatrices(s int) {
	state, rows := v.spec.States[s], v.pointCounts[s]
	for j, matrix := range state.Matrices {
		at := inState(s).field("matrices").at(j)
		if len(matrix) == 0 || len(matrix[0]) == 0 {
			v.fail(at, "", "matrix %d is empty", j)
			continue
		}
		ragged := slices.IndexFunc(matrix, func(row []Number) bool { return len(row) != len(matrix[0]) })
		child, columns := v.childState(s, j)
		hint := ""
		if ragged < 0 && slices.ContainsFunc(columnSums(matrix), isNotOne) && sumsToOne(matrix) {
			hint = transposedHint
		}
		switch {
		case ragged >= 0:
			v.fail(at.at(ragged), "", "row %d of matrix %d has %s, but row 0 has %d",
				ragged, j, text.Count(len(matrix[ragged]), "entry"), len(matrix[0]))
		case len(matrix) > maxPoints:
			v.fail(at, "", "%s are more than the limit of %s", text.Count(len(matrix), "row"), text.Grouped(maxPoints))
		case rows > 0 && len(matrix) != rows:
			v.fail(at, hint, "matrix %d has %s, but state %s has %s",
				j, text.Count(len(matrix), "row"), quote(state.Name), text.Count(rows, "point"))
		case columns > 0 && len(matrix[0]) != columns:
			v.fail(at, hint, "matrix %d has %s, but the child's state %s has %s",
				j, text.Count(len(matrix[0]), "column"), quote(child), text.Count(columns, "point"))
		case hint != "":
			v.fail(at, hint, "the rows of matrix %d sum to 1, but its columns must", j)
		default:
			v.checkColumns(at, j, matrix)
		}
	}
}

func sum(numbers []Number) (total Number) {
	for _, x := range numbers {
		total = total.Add(x)
	}
	return total
}

func sumsToOne(rows Matrix) bool {
	return !slices.ContainsFunc(rows, func(row []Number) bool { return isNotOne(sum(row)) })
}

func isNotOne(x Number) bool { return !x.Equal(exact.One) }

func columnSums(matrix Matrix) []Number {
	sums := make([]Number, len(matrix[0]))
	for _, row := range matrix {
		exact.AddScaled(sums, exact.One, row)
	}
	return sums
}

func (v *validator) checkColumns(at place, j int, matrix Matrix) {
	for i, row := range matrix {
		v.checkNumbers(at, i, row)
	}
	for c, total := range columnSums(matrix) {
		if total.Equal(exact.One) {
			continue
		}
		blamed := 0
		hint := "each column holds the weights that make one point of the child from the parent's points"
		for i := len(matrix) - 1; i >= 0 && !v.Full(); i-- {
			if meant, ok := roundedFrom(matrix[i][c]); ok {
				blamed = i
				hint = roundingHint(matrix[i][c], meant)
			}
		}
		v.fail(at.at(blamed, c), hint, "column %d of matrix %d sums to %s, not 1", c, j, text.Clip(total.String(), 60))
	}
}

func (v *validator) checkCells(s int) {
	state, at := v.spec.States[s], inState(s).field("cells")
	if v.spec.Grid == nil {
		if !v.source.refused(atKey("grid")) {
			v.fail(at, "add [grid] with dimension and k, above the states", "cells needs a grid")
		}
		return
	}
	if v.subcubes == 0 {
		return
	}
	grid := *v.spec.Grid
	if state.Points != nil && !exact.EqualRows(state.Points, Cube(grid.Dimension)) {
		v.fail(inState(s).field("points"), "remove points, or use children in place of cells",
			"a state with cells is the unit cube, so it cannot have other points")
	}

	listedAs := make([]int, v.subcubes) // the child's index plus 1
	var repeats [][2]int
	for j, cell := range state.Cells {
		outside := slices.IndexFunc(cell, func(x int) bool { return x < 0 || x >= grid.K })
		switch {
		case len(cell) != grid.Dimension:
			v.fail(at.at(j), "", "this subcube has %s, but the grid's dimension is %d", text.Count(len(cell), "coordinate"), grid.Dimension)
		case outside >= 0:
			v.fail(at.at(j, outside), fmt.Sprintf("coordinates count from 0 to k-1 = %d", grid.K-1),
				"coordinate %d lies outside the grid", cell[outside])
		case listedAs[cubes.Number(cell, grid.K)] > 0:
			repeats = append(repeats, [2]int{listedAs[cubes.Number(cell, grid.K)] - 1, j})
		default:
			listedAs[cubes.Number(cell, grid.K)] = j + 1
		}
	}
	missing := 0
	for _, repeat := range repeats {
		hint := ""
		if gap := slices.Index(listedAs[missing:], 0); gap >= 0 {
			hint = fmt.Sprintf("subcube [%s] is missing", text.Ints(cubes.Digits(missing+gap, grid.K, grid.Dimension)))
			missing += gap + 1
		}
		v.fail(at.at(repeat[1]), hint, "subcube [%s] is listed twice, as child %d and child %d",
			text.Ints(state.Cells[repeat[1]]), repeat[0], repeat[1])
	}
	for j := range state.Cells {
		if name, points := v.childState(s, j); points > 0 && points != 1<<grid.Dimension {
			v.fail(inState(s).field("next").at(j), "", "child %d is a cube with %s, but its state %s has %d",
				j, text.Count(1<<grid.Dimension, "point"), quote(name), points)
		}
	}
}
