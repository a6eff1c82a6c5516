package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/samecurve"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A CurveComparison is the outcome of comparing two models' cells.
type CurveComparison struct {
	A, B *model.Model
	samecurve.Result
}

func (c CurveComparison) movement() string {
	axes := strings.Join(text.AxisNames(c.A.Dimension()), ", ")
	return fmt.Sprintf("with each (%s) of the first moved to %s", axes, c.Symmetry)
}

// message words the outcome as a sentence.
func (c CurveComparison) message() string {
	d := c.Difference
	switch {
	case d == nil && c.Symmetry == "":
		return "They visit the same cells in the same order, on every level."
	case d == nil:
		return "They visit the same cells in the same order, on every level, " + c.movement() + "."
	case d.Cause != "":
		return sentence(d.Cause)
	}
	first := fmt.Sprintf("first cell that differs is cell %s of level %d", c.A.Position(model.Cell{Path: d.Path}), len(d.Path))
	if c.Symmetry == "" {
		return "No symmetry takes one to the other. The " + first + "."
	}
	return "No symmetry takes one to the other. They agree longest " + c.movement() + ". Then the " + first + "."
}

// Text writes the comparison for people to read.
func (c CurveComparison) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	verdict := p.styled(red, "different curves")
	if c.Difference == nil {
		verdict = p.styled(green, "the same curve"+choose(c.Symmetry == "", "", ", after a symmetry"))
	}
	fmt.Fprintf(p, "%s and %s: %s\n", p.styled(bold, text.Safe(c.A.Name())), p.styled(bold, text.Safe(c.B.Name())), verdict)
	p.paragraph("", c.message())
	if d := c.Difference; d != nil && d.Cause == "" {
		p.WriteByte('\n')
		p.facts([]fact{{"in the first", d.Cells[0] + choose(c.Symmetry == "", "", ", before it is moved")}, {"in the second", d.Cells[1]}})
	}
	return p.writeTo(w)
}

// JSON writes the comparison as one JSON object.
func (c CurveComparison) JSON(w io.Writer) error {
	type cell struct {
		Level    int       `json:"level"`
		Position integer   `json:"position"`
		Cells    [2]string `json:"cells"`
	}
	var first *cell
	if d := c.Difference; d != nil && d.Cause == "" {
		first = &cell{len(d.Path), integer{c.A.Position(model.Cell{Path: d.Path})}, d.Cells}
	}
	return WriteJSON(w, struct {
		Format     int       `json:"format"`
		Models     [2]string `json:"models"`
		Same       bool      `json:"same_curve"`
		Symmetry   string    `json:"symmetry,omitempty"`
		Message    string    `json:"message"`
		Difference *cell     `json:"first_difference,omitempty"`
	}{jsonFormat, [2]string{c.A.Name(), c.B.Name()}, c.Difference == nil, c.Symmetry, c.message(), first}, 1)
}
