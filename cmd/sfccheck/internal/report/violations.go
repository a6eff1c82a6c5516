package report

import (
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/picture"
)

// A Violation is a witness that can be drawn. A Grave one is explained in the report.
type Violation struct {
	picture.Violation
	Grave bool
}

// Violations returns all witnesses of a report, in the report's own order.
func Violations(r *checker.Report) (all []Violation) {
	for _, f := range (Verification{Report: r}).failures() {
		all = append(all, Violation{f.violation(), true})
	}
	if r.Conflict != nil {
		all = append(all, Violation{Violation: picture.Violation{Name: "tables", Title: "No tables can give these neighbours", Witness: r.Conflict.Witness}})
	}
	for _, p := range properties {
		if w := p.of(r).Witness; w != nil {
			all = append(all, Violation{p.violation(w), p.grave()})
		}
	}
	return all
}

func (f failure) violation() picture.Violation {
	return picture.Violation{Name: f.Condition, Title: f.Condition + " fails: " + f.Headline, Witness: f.Witness}
}

func (p property) violation(w *checker.Witness) picture.Violation {
	return picture.Violation{Name: p.name, Title: p.name + " fails: " + p.denial, Witness: w}
}
