package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// A Comparison is the outcome of comparing two models' neighbour trees.
type Comparison struct {
	A, B *model.Model
	// Isomorphism holds if there is no Difference.
	Isomorphism iso.Isomorphism
	Difference  *iso.Difference
	// SameCurve says that models with a Difference are proved to be one curve all the same.
	SameCurve bool
}

// Text writes the comparison for people to read.
func (c Comparison) Text(w io.Writer, colour bool) error {
	p := &page{colour: colour}
	fmt.Fprintf(p, "%s and %s: ", p.styled(bold, text.Safe(c.A.Name())), p.styled(bold, text.Safe(c.B.Name())))
	if c.Difference != nil {
		fmt.Fprintln(p, p.styled(red, "not isomorphic"))
		p.paragraph("", sentence(c.Difference.Message))
		if c.SameCurve {
			p.paragraph("", "But they are the same curve: only their states or facets differ. To see that, add --curves.")
		}
		return p.writeTo(w)
	}
	fmt.Fprintln(p, p.styled(green, "isomorphic"))
	p.WriteString("Under these maps, every position has the same state and neighbours in both.\n\n")
	var states, facets []string
	for s, image := range c.Isomorphism.States {
		states = append(states, stateName(c.A, s)+"→"+stateName(c.B, image))
	}
	for f, image := range c.Isomorphism.Facets {
		facets = append(facets, fmt.Sprintf("%d%s→%d%s", f, SidesOf(c.A).suffix(f), image, SidesOf(c.B).suffix(image)))
	}
	p.facts([]fact{{"states", strings.Join(states, ", ")}, {"facets", strings.Join(facets, ", ")}})
	return p.writeTo(w)
}

// JSON writes the comparison as one JSON object.
func (c Comparison) JSON(w io.Writer) error {
	type difference struct {
		Kind    string `json:"kind"`
		Message string `json:"message"`
	}
	var images []string
	for _, image := range c.Isomorphism.States {
		images = append(images, c.B.States()[image].Name)
	}
	return WriteJSON(w, struct {
		Format     int            `json:"format"`
		Models     [2]string      `json:"models"`
		Isomorphic bool           `json:"isomorphic"`
		States     object[string] `json:"states,omitempty"`
		Facets     []int          `json:"facets,omitempty"`
		Difference *difference    `json:"difference,omitempty"`
		SameCurve  bool           `json:"same_curve,omitempty"`
	}{
		jsonFormat, [2]string{c.A.Name(), c.B.Name()}, c.Difference == nil,
		named(c.A.StateNames(), images), c.Isomorphism.Facets, (*difference)(c.Difference), c.SameCurve,
	}, 1)
}
