package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
)

// Samples is the outcome of holding a dump against a model.
type Samples struct {
	*audit.SampleReport
	Provenance
	Model string
	// Curve, if set, is another that has the rows' cells.
	Curve Match
}

// readingFacts words how a dump was read, and which of its columns count.
func readingFacts(r audit.Reading) []fact {
	names := func(columns []string) string { return text.Safe(text.Clip(strings.Join(columns, ", "), 400)) }
	all := []fact{{"read as", strings.Join(r.How, "; ")}, {"checked", names(r.Checked)}}
	if r.Unchecked != nil {
		all = append(all, fact{"NOT checked", names(r.Unchecked) + "; to check one, name it with --columns"})
	}
	return all
}

func (s Samples) causes() []audit.Cause {
	if s.Curve.Curve == "" {
		return s.Causes
	}
	known := slices.DeleteFunc(slices.Clone(s.Causes), func(c audit.Cause) bool { return c.Kind == "common" })
	return append([]audit.Cause{{Kind: "curve", Message: "The rows have the cells of another curve: " + s.Curve.String() + "."}}, known...)
}

// Text writes the outcome for people to read.
func (s Samples) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	outcome := p.styled(green, "every row agrees") + " with"
	if s.Wrong > 0 {
		outcome = p.styled(red, fmt.Sprintf("%s of %s", text.Grouped(s.Wrong), text.Count(s.Rows, "row"))+choose(s.Wrong == 1, " differs", " differ")) + " from"
	}
	levels := choose(len(s.Levels) == 1, "level ", "levels ") + text.Clip(text.Ints(s.Levels), 60)
	fmt.Fprintf(p, "%s: %s %s on %s%s\n", p.styled(bold, text.Safe(s.File)), outcome, text.Safe(s.Model), levels,
		choose(s.Wrong == 0 && s.Reading.Unchecked != nil, ", in the columns that were checked", ""))
	if s.Wrong == 0 {
		fmt.Fprintf(p, "That is %s, which says nothing of the cells left out.\n", text.Count(s.Rows, "row"))
	}
	p.WriteByte('\n')
	facts := readingFacts(s.Reading)
	if s.Rounded > 0 {
		facts = append(facts, fact{"rounded", text.Count(s.Rounded, "point") + " within rounding error of a border, with the key of the cell on its other side; either cell is accepted"})
	}
	p.facts(facts)
	if s.Note != "" {
		p.WriteByte('\n')
		p.paragraph("", s.Note)
	}
	for i, m := range s.First {
		fmt.Fprintf(p, "%s  %s: %s\n", choose(i == 0, "\n", ""), m.Place, m.Message)
	}
	for _, cause := range s.causes() {
		p.WriteByte('\n')
		p.paragraph("", cause.Message)
	}
	p.signature(s.Provenance)
	return p.writeTo(w)
}

// JSON writes the outcome as one JSON object.
func (s Samples) JSON(w io.Writer) error {
	type mismatch struct {
		Line    int    `json:"line"`
		Message string `json:"message"`
	}
	first, causes := []mismatch{}, []causeJSON{}
	for _, m := range s.First {
		first = append(first, mismatch{m.Line, m.Message})
	}
	for _, c := range s.causes() {
		causes = append(causes, causeJSON(c))
	}
	return WriteJSON(w, struct {
		Format    int         `json:"format"`
		Model     string      `json:"model"`
		Level     int         `json:"level"`
		Levels    []int       `json:"levels"`
		Agrees    bool        `json:"agrees"`
		Rows      int         `json:"rows"`
		Wrong     int         `json:"wrong"`
		ReadAs    []string    `json:"read_as"`
		Checked   []string    `json:"checked"`
		Unchecked []string    `json:"unchecked"`
		IndexBase uint64      `json:"index_base"`
		CellBase  uint64      `json:"coordinate_base"`
		First     []mismatch  `json:"first_wrong"`
		Causes    []causeJSON `json:"causes"`
		Rounded   int         `json:"rounded,omitempty"`
		Note      string      `json:"note,omitempty"`
		Provenance
	}{
		jsonFormat, s.Model, slices.Max(s.Levels), s.Levels, s.Wrong == 0, s.Rows, s.Wrong,
		s.Reading.How, s.Reading.Checked, append([]string{}, s.Reading.Unchecked...), s.Reading.IndexBase, s.Reading.CoordinateBase, first, causes, s.Rounded, s.Note, s.Provenance,
	}, 2)
}
