package report

import (
	"io"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

type verifyJSON struct {
	Format            int                     `json:"format"`
	Model             string                  `json:"model"`
	Dimension         int                     `json:"dimension"`
	Branching         int                     `json:"branching"`
	States            []string                `json:"states"`
	Verdict           checker.Verdict         `json:"verdict"`
	Stopped           string                  `json:"stopped,omitempty"`
	Conditions        object[conditionJSON]   `json:"conditions"`
	Tables            checker.Soundness       `json:"tables"`
	Facets            object[[][]int]         `json:"facets"`
	Gluings           int                     `json:"gluings"`
	Depth             *depthJSON              `json:"depth"`
	Palindrome        *bool                   `json:"palindrome"`
	StateGroup        *groupJSON              `json:"state_group"`
	Symmetric         *bool                   `json:"symmetric"`
	FacetIsomorphisms object[iso.Permutation] `json:"facet_isomorphisms,omitempty"`
	Counterexamples   object[conditionJSON]   `json:"counterexamples,omitempty"`
}

type conditionJSON struct {
	Status  checker.Status `json:"status,omitempty"`
	Message string         `json:"message,omitempty"`
	Witness *witnessJSON   `json:"witness,omitempty"`
}

type witnessJSON struct {
	Cells []cellJSON `json:"cells"`
	Joins []joinJSON `json:"joins,omitempty"`
}

type cellJSON struct {
	Path     []int      `json:"path"`
	Level    int        `json:"level"`
	Position integer    `json:"position"`
	State    string     `json:"state"`
	Points   [][]string `json:"points"`
	Line     int        `json:"line,omitempty"`
}

type joinJSON struct {
	Facet      int      `json:"facet"`
	OtherFacet int      `json:"other_facet"`
	Corners    [][2]int `json:"corners,omitempty"`
}

type depthJSON struct {
	Ratio    float64 `json:"q"`
	Constant float64 `json:"c"`
	Average  float64 `json:"average_bound"`
}

type groupJSON struct {
	Order      integer         `json:"order"`
	Abelian    bool            `json:"abelian"`
	Name       *string         `json:"name"`
	Regular    bool            `json:"regular"`
	Generators []generatorJSON `json:"generators"`
}

type generatorJSON struct {
	Child  int    `json:"child"`
	Cycles string `json:"cycles"`
}

// VerifyJSON writes a report as JSON, on one line or indented.
func VerifyJSON(w io.Writer, r *checker.Report, oneLine bool) error {
	m, names := r.Model, r.Model.StateNames()
	doc := verifyJSON{
		Format: jsonFormat, Model: m.Name(), Dimension: m.Dimension(), Branching: m.Branching(), States: names,
		Verdict: r.Verdict, Tables: r.Soundness, Facets: named(names, r.Facets), Gluings: r.Gluings,
		Depth: (*depthJSON)(r.Depth), StateGroup: groupToJSON(r.Group, names),
		FacetIsomorphisms: named(names, r.FacetIsomorphisms),
	}
	if r.Stopped != nil {
		doc.Stopped = r.Stopped.Error()
	}
	for name, c := range r.Conditions() {
		doc.Conditions = append(doc.Conditions, member[conditionJSON]{name, conditionJSON{c.Status, c.Message, witnessToJSON(m, c.Witness)}})
	}
	property := func(name string, p *checker.Property) *bool {
		if p == nil {
			return nil
		}
		if !p.Holds {
			counterexample := conditionJSON{Message: p.Message, Witness: witnessToJSON(m, p.Witness)}
			doc.Counterexamples = append(doc.Counterexamples, member[conditionJSON]{name, counterexample})
		}
		return &p.Holds
	}
	property("tables", r.Conflict)
	doc.Palindrome, doc.Symmetric = property("palindrome", r.Palindrome), property("symmetric", r.Symmetric)
	if oneLine {
		return WriteJSON(w, doc, 0)
	}
	return WriteJSON(w, doc, 2)
}

func witnessToJSON(m *model.Model, w *checker.Witness) *witnessJSON {
	if w == nil {
		return nil
	}
	out := new(witnessJSON)
	for _, c := range w.Cells {
		points := make([][]string, len(c.Points))
		for i, p := range c.Points {
			for _, x := range p {
				points[i] = append(points[i], x.String())
			}
		}
		out.Cells = append(out.Cells, cellJSON{c.Path, c.Level(), integer{m.Position(c)}, m.States()[c.State].Name, points, origin(m, c).Line})
	}
	for _, join := range w.Joins {
		out.Joins = append(out.Joins, joinJSON(join))
	}
	return out
}

func groupToJSON(g *iso.Group, names []string) *groupJSON {
	if g == nil {
		return nil
	}
	out := &groupJSON{Order: integer{g.Order}, Abelian: g.Abelian, Regular: g.Regular, Generators: []generatorJSON{}}
	if g.Name != "" {
		out.Name = &g.Name
	}
	for _, generator := range g.Generators {
		out.Generators = append(out.Generators, generatorJSON{generator.Child, cycles(generator, names)})
	}
	return out
}

func cycles(g iso.Generator, names []string) string {
	return g.Permutation.Cycles(func(s int) string { return text.Name(names[s]) })
}
