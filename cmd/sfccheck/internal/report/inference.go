package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An Inference is a model that was found, and the curve that it is.
type Inference struct {
	*audit.Inference
	// Curve is empty if it is none. Turn takes that curve's cells to the model's.
	Curve string
	Turn  cubes.Turn
}

// Findings words what was found, a line each.
func (n Inference) Findings() []string {
	grid, _ := n.Model.Grid()
	lines := []string{fmt.Sprintf("Inferred from level %d: d = %d, k = %d, %s; no smaller model reproduces the rows.",
		n.Level, grid.Dimension, grid.K, text.Count(len(n.Model.States()), "state"))}
	if spare := n.Level - n.Settled; spare > 0 {
		lines = append(lines, fmt.Sprintf("Level %d settles it, and %s it.", n.Settled, text.Count(spare, "more level")+choose(spare == 1, " confirms", " confirm")))
	} else {
		lines = append(lines, fmt.Sprintf("Level %d settles it, but 0 more levels confirm it; try level %d too.", n.Level, n.Level+1))
	}
	if n.IndicesFromOne || n.CellsFromOne {
		lines = append(lines, fmt.Sprintf("The rows count indices from %s and coordinates from %s; the model counts from 0.",
			choose(n.IndicesFromOne, "1", "0"), choose(n.CellsFromOne, "1", "0")))
	}
	names := text.AxisNames(grid.Dimension)
	turned := n.Turn.Describe(names)
	switch {
	case n.Curve == "":
		return append(lines, "It equals no registered curve, under any symmetry of the cube.")
	case turned == "":
		return append(lines, "It equals the curve "+n.Curve+", at every level.")
	default:
		return append(lines, fmt.Sprintf("It equals the curve %s at every level, with each cell (%s) moved to %s.", n.Curve, strings.Join(names, ", "), turned))
	}
}

// Write writes the model's file, with the findings as comments.
func (n Inference) Write(w io.Writer) error {
	if _, err := fmt.Fprintf(w, "# %s\n", strings.Join(n.Findings(), "\n# ")); err != nil {
		return err
	}
	return n.Model.Write(w)
}
