package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Match is a registered curve that has some cells. Curve is empty if there is none.
type Match struct {
	Curve string
	// Moved, unless empty, says where each of its cells must go.
	Moved     string
	Dimension int
}

func (m Match) movement() string {
	if m.Moved == "" {
		return ""
	}
	return fmt.Sprintf(", with each cell (%s) moved to %s", strings.Join(text.AxisNames(m.Dimension), ", "), m.Moved)
}

// String words the curve and its symmetry.
func (m Match) String() string { return m.Curve + m.movement() }

// Unsettled words why a dump gives no model, and names the curves that fit it.
func Unsettled(e *audit.UnsettledError, fitting []Match) string {
	var message strings.Builder
	message.WriteString(e.Error())
	for _, m := range fitting {
		message.WriteString("\n    the rows fit " + m.String())
	}
	if fitting != nil {
		message.WriteString("\n    to test deeper levels against that, use: sfccheck audit --samples")
		if strings.Contains(e.Advice, "--shape") {
			message.WriteString(", with --shape if keys must have no gaps")
		}
	}
	return message.String()
}

// An Inference is a model that was found, and the curve that it is.
type Inference struct {
	*audit.Inference
	Match Match
}

// Findings words what was found, a line each.
func (n Inference) Findings() []string {
	grid, _ := n.Model.Grid()
	lines := []string{fmt.Sprintf("Inferred from level %d: d = %d, k = %d, %s; no smaller model reproduces the rows.",
		n.Level, grid.Dimension, grid.K, text.Count(len(n.Model.States()), "state"))}
	if spare := n.Level - n.Settled; spare > 0 {
		lines = append(lines, fmt.Sprintf("Level %d settles it, and %s it.", n.Settled, text.Count(spare, "more level")+choose(spare == 1, " confirms", " confirm")))
	} else {
		lines = append(lines, fmt.Sprintf("Level %d settles it, but 0 more levels confirm it; test deeper ones with audit --samples.", n.Level))
	}
	if n.Match.Curve == "" {
		lines = append(lines, "It equals no registered curve, under any symmetry of the cube.")
	} else {
		lines = append(lines, "It equals the curve "+n.Match.Curve+", at every level"+n.Match.movement()+".")
	}
	for _, f := range readingFacts(n.Reading) {
		lines = append(lines, sentence(f.Label+": "+f.Text))
	}
	return lines
}

// Write writes the model's file, with the findings as comments.
func (n Inference) Write(w io.Writer) error {
	if _, err := fmt.Fprintf(w, "# %s\n", strings.Join(n.Findings(), "\n# ")); err != nil {
		return err
	}
	return n.Model.Write(w)
}
