package report

import (
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Samples is the outcome of holding a dump against a model.
type Samples struct {
	*audit.SampleReport
	Dump  *audit.Dump
	Model string
}

// Text writes the outcome for people to read.
func (s Samples) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	outcome := p.styled(green, "every row agrees") + " with"
	if s.Wrong > 0 {
		outcome = p.styled(red, fmt.Sprintf("%s of %s", text.Grouped(s.Wrong), text.Count(s.Rows, "row"))+choose(s.Wrong == 1, " differs", " differ")) + " from"
	}
	fmt.Fprintf(p, "%s: %s %s on level %d\n", p.styled(bold, text.Safe(s.Dump.File)), outcome, text.Safe(s.Model), s.Level)
	if s.Wrong == 0 {
		fmt.Fprintf(p, "That is %s, which says nothing of the cells left out.\n", text.Count(s.Rows, "row"))
	}
	if s.Base != (audit.Base{}) {
		fmt.Fprintf(p, "Indices are counted from %d, and coordinates from %d.\n", s.Base.Index, s.Base.Cell)
	}
	for i, m := range s.First {
		fmt.Fprintf(p, "%s  %s: %s\n", choose(i == 0, "\n", ""), s.Dump.Place(m.Line), m.Message)
	}
	for _, cause := range s.Causes {
		p.WriteByte('\n')
		p.paragraph("", cause.Message)
	}
	return p.writeTo(w)
}

// JSON writes the outcome as one JSON object.
func (s Samples) JSON(w io.Writer) error {
	return WriteJSON(w, struct {
		Format    int              `json:"format"`
		Model     string           `json:"model"`
		Level     int              `json:"level"`
		Agrees    bool             `json:"agrees"`
		Rows      int              `json:"rows"`
		Wrong     int              `json:"wrong"`
		IndexBase uint64           `json:"index_base"`
		CellBase  uint64           `json:"coordinate_base"`
		First     []audit.Mismatch `json:"first_wrong"`
		Causes    []audit.Cause    `json:"causes"`
	}{
		jsonFormat, s.Model, s.Level, s.Wrong == 0, s.Rows, s.Wrong, s.Base.Index, s.Base.Cell,
		append([]audit.Mismatch{}, s.First...), append([]audit.Cause{}, s.Causes...),
	}, 2)
}
