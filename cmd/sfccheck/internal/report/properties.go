package report

import (
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/model"
)

// A property is something beyond regularity that a report decides.
type property struct {
	name string
	// meaning says in plain words that it holds, and denial that it does not.
	meaning, denial string
}

// curveProperties say whether a model is a space-filling curve at all.
var curveProperties = []property{
	{"covers", "the children fill their parent", "the children leave a gap in their parent"},
	{"continuous", "the cells shrink to points, and the curve never jumps", "the limit is no continuous curve"},
	{"face_connected", "consecutive cells share a facet", "consecutive cells share no facet"},
	{"closed", "the curve ends where it starts", "the curve does not end where it starts"},
}

// tableProperties say which optimisations a finder may take.
var tableProperties = []property{
	{"palindrome", "the curve runs along each shared facet and back", "the curve does not run back along a shared facet"},
	{"symmetric", "a wrong state only permutes a cell's neighbours", "a query needs the cell's true state"},
}

var conforming = property{"conforming", "cells meet in a whole face of each, or not at all", "two cells meet in less than a face"}

// properties lists all. A report has the last only if it was asked for.
var properties = slices.Concat(tableProperties, curveProperties, []property{conforming})

func (p property) of(r *checker.Report) checker.Condition { return r.Property(p.key()) }

func (p property) key() checker.PropertyName { return checker.PropertyName(p.name) }

// grave reports whether a model without the property is no space-filling curve.
func (p property) grave() bool { return p.name == "covers" || p.name == "continuous" }

// fact words the outcome on one line.
func (p property) fact(r *checker.Report) fact {
	c := p.of(r)
	switch {
	case c.Status == checker.Pass:
		return fact{p.name, "yes: " + p.meaning}
	case c.Status == checker.Unknown:
		return fact{p.name, "unknown: " + c.Message}
	case p.grave():
		return fact{p.name, "NO: see above"}
	case c.Witness == nil:
		return fact{p.name, "no: " + p.denial}
	default:
		return fact{p.name, "no: " + c.Message}
	}
}

// A warning says that a model, whatever its verdict, is no space-filling curve.
type warning struct {
	property
	Headline, Text string
	Witness        *checker.Witness
}

func warnings(r *checker.Report) (all []warning) {
	for _, p := range curveProperties {
		c := p.of(r)
		if !p.grave() || c.Status != checker.Fail {
			continue
		}
		w := warning{p, "NOT CONTINUOUS", sentence(c.Message), c.Witness}
		advice := " That is by design in Morton's order; elsewhere, check the order and the states of the children."
		switch {
		case p.name == "covers" && r.R2.Status == checker.Fail:
			w.Headline = "DOES NOT FILL ITS CELLS"
			advice = " Where children stick out, as Gosper's do, the limit may fill another shape."
		case p.name == "covers":
			w.Headline, advice = "DOES NOT FILL ITS CELLS", ""
		case c.Witness.Points == nil:
			advice = ""
		case c.Witness.Cells[0].Root != c.Witness.Cells[1].Root:
			advice = " That is usual on a coarse mesh, and neighbours do not depend on it; if it is not meant, check the order, states and labels of the roots."
		}
		if at := blame(r.Model, c.Witness); at.Line > 0 {
			advice += " See " + at.String() + "."
		}
		w.Text += advice
		all = append(all, w)
	}
	return all
}

// blame returns the place in the file that a witness points to.
func blame(m *model.Model, w *checker.Witness) model.Location {
	switch {
	case w == nil:
		return m.StateLocation(m.RootState(0))
	case len(w.Cells) == 1 && len(w.Points) == 1: // it is this cell's children that leave a gap
		return m.StateLocation(w.Cells[0].State)
	}
	return origin(m, w.Cells[len(w.Cells)-1])
}
