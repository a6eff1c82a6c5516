package report

import (
	"fmt"
	"io"
	"math/big"

	"github.com/sfccheck/sfccheck/audit"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An Audit is the outcome of holding a finder against a model.
type Audit struct {
	*checker.AuditReport
	Provenance
	Subject  string
	Verified *checker.Report
	// OwnFinder says that the finder was a plugin's, not that on the model's tables.
	OwnFinder bool
	Seed      uint64
	// Repeat is the command that shows the fault again.
	Repeat string
}

// Text writes the audit for people to read.
func (a Audit) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	fmt.Fprintf(p, "%s: ", p.styled(bold, text.Safe(a.Subject)))
	if f := a.Fault; f == nil {
		fmt.Fprint(p, p.styled(green, "the finder agrees"), " with the model on everything tried\n\n")
	} else {
		fmt.Fprint(p, p.styled(red, "the finder is wrong"), "\n\n")
		query := f.Query
		if f.Kind == checker.WrongNeighbor {
			query += SidesOf(a.Verified.Model).suffix(f.Facet)
		}
		facts := []fact{{"query", query + choose(f.InBatchOnly, ", but not when it is asked alone", "")}, {"finder", f.Got}, {"model", f.Want}}
		p.facts(append(facts, batchFacts(f.Batch)...))
		fmt.Fprintf(p, "  repeat  %s\n\nTried up to there:\n", a.Repeat)
	}
	p.facts(a.coverage())
	p.signature(a.Provenance)
	return p.writeTo(w)
}

func batchFacts(b *audit.FaultyBatch) []fact {
	if b == nil {
		return nil
	}
	const width = 400
	about := fmt.Sprintf("it is query %d, from 0, of %s", b.Index, text.Count(len(b.Positions), "query"))
	if b.AfterLevel != nil {
		about += fmt.Sprint(", after a call on level ", *b.AfterLevel)
	}
	all := []fact{{"batch", about}, {"cells", text.Clip(text.Ints(b.Positions), width)}}
	if b.Facets != nil {
		all = append(all, fact{"facets", text.Clip(text.Ints(b.Facets), width)})
	}
	return all
}

func (a Audit) coverage() []fact {
	r := a.Verified
	asked := "the state and all neighbours of each cell" + choose(a.Coordinates, ", and its coordinates"+choose(r.Model.Roots() == 1, " both ways", ""), "")
	all := []fact{
		{"verified", fmt.Sprintf("%s is %s; tables: %s", text.Safe(r.Model.Name()), r.Verdict, r.Soundness)},
		{"tested", choose(a.OwnFinder, "the plugin's finder", "sfccheck's own tuned finder, since no plugin serves one for this model")},
		{"against", choose(a.Geometric, "the exact geometry, since the tables are not proved sound", "the plain algorithm, on tables proved to match the geometry")},
		{"asked", asked},
	}
	unsettled := 0
	for from := 0; from < len(a.Levels); {
		sum, to := a.Levels[from], from
		for ; to+1 < len(a.Levels) && a.Levels[to+1].AllCells == sum.AllCells && a.Levels[to+1].AllEntries == sum.AllEntries; to++ {
			next := a.Levels[to+1]
			sum.Cells += next.Cells
			sum.Boundary += next.Boundary
			sum.Unsettled += next.Unsettled
			sum.Depths = max(sum.Depths, next.Depths)
		}
		label := choose(from == to, fmt.Sprint("level ", sum.Level), fmt.Sprintf("levels %d-%d", sum.Level, a.Levels[to].Level))
		all = append(all, fact{label, a.describe(sum, to == len(a.Levels)-1)})
		unsettled += sum.Unsettled
		from = to + 1
	}
	if a.Fault == nil {
		all = append(all, fact{"batches", "some of those again: at lengths from 0 to 262,145, in any order, with repeats, any facets, and the levels mixed"})
	}
	if unsettled > 0 {
		all = append(all, fact{"not judged", text.Count(unsettled, "answer") + " on which the geometry has no last word"})
	}
	deepest := a.Levels[len(a.Levels)-1].Level
	switch {
	case a.OutOfReach:
		all = append(all, fact{"not tried", fmt.Sprintf("the levels past %d, to which the geometry could not be followed", deepest)})
	case a.Fault == nil && len(a.Levels) > 1 && deepest < len(tables.LastPositions(r.Model.Roots(), r.Model.Branching()))-1:
		all = append(all, fact{"not tried", fmt.Sprintf("the levels past %d, which the finder does not serve", deepest)})
	}
	return all
}

func (a Audit) describe(c checker.Coverage, last bool) string {
	cells := text.Count(c.Cells, "cell")
	switch {
	case c.AllCells:
		return "every cell (" + text.Grouped(c.Cells) + ")"
	case c.Cells == 1 || last && a.Fault != nil && !c.AllEntries:
		return cells
	}
	entries := choose(c.AllEntries, "every table entry", "as many pairs of states as the budget allows")
	return fmt.Sprintf("%s: %s, neighbours of %s, %s on the boundary, the first and last positions, the top bits, and random cells from seed %d",
		cells, entries, text.Count(c.Depths, "depth"), text.Count(c.Boundary, "facet"), a.Seed)
}

type coverageJSON struct {
	Level      int  `json:"level"`
	Cells      int  `json:"cells"`
	AllCells   bool `json:"all_cells"`
	AllEntries bool `json:"all_entries"`
	Boundary   int  `json:"boundary"`
	Unsettled  int  `json:"unsettled"`
	Depths     int  `json:"depths"`
}

type faultJSON struct {
	Kind     checker.FaultKind `json:"kind"`
	Level    int               `json:"level"`
	Position *integer          `json:"position,omitempty"`
	Facet    *int              `json:"facet,omitempty"`
	Query    string            `json:"query"`
	Got      string            `json:"got"`
	Want     string            `json:"want"`
	Repeat   string            `json:"repeat"`
	Batch    *batchJSON        `json:"batch,omitempty"`
}

type batchJSON struct {
	Positions  []integer `json:"positions"`
	Facets     []int     `json:"facets,omitempty"`
	Index      int       `json:"index"`
	AfterLevel *int      `json:"after_level,omitempty"`
}

// JSON writes the audit as one JSON object.
func (a Audit) JSON(w io.Writer) error {
	var levels []coverageJSON
	for _, c := range a.Levels {
		levels = append(levels, coverageJSON(c))
	}
	var fault *faultJSON
	if f := a.Fault; f != nil {
		fault = &faultJSON{Kind: f.Kind, Level: f.Level, Query: f.Query, Got: f.Got, Want: f.Want, Repeat: a.Repeat}
		if f.Kind != checker.MissingRefusal {
			fault.Position = new(unsigned(f.Position))
		}
		if f.Kind == checker.WrongNeighbor {
			fault.Facet = &f.Facet
		}
		if b := f.Batch; b != nil {
			fault.Batch = &batchJSON{[]integer{}, b.Facets, b.Index, b.AfterLevel}
			for _, position := range b.Positions {
				fault.Batch.Positions = append(fault.Batch.Positions, unsigned(position))
			}
		}
	}
	return WriteJSON(w, struct {
		Format      int               `json:"format"`
		Model       string            `json:"model"`
		Verdict     checker.Verdict   `json:"verdict"`
		Tables      checker.Soundness `json:"tables"`
		Agrees      bool              `json:"agrees"`
		Fault       *faultJSON        `json:"fault"`
		Finder      string            `json:"finder"`
		Reference   string            `json:"reference"`
		Coordinates bool              `json:"coordinates"`
		Seed        integer           `json:"seed"`
		Levels      []coverageJSON    `json:"levels"`
		Provenance
	}{
		jsonFormat, a.Verified.Model.Name(), a.Verified.Verdict, a.Verified.Soundness, fault == nil, fault,
		choose(a.OwnFinder, "plugin", "tables"), choose(a.Geometric, "geometry", "tables"), a.Coordinates, unsigned(a.Seed), levels, a.Provenance,
	}, 2)
}

func unsigned(n uint64) integer { return integer{new(big.Int).SetUint64(n)} }
