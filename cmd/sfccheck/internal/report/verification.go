package report

import (
	"strings"

	"github.com/sfccheck/sfccheck/checker"
)

// A Verification is a report, with where its model came from and how it fares under a policy.
type Verification struct {
	*checker.Report
	// Argument names the model on the command line.
	Argument string
	Provenance
	Judgement checker.Judgement
}

// A requirement is a required property, and how it came out.
type requirement struct {
	property
	checker.Condition
}

func (v Verification) requirements() (all []requirement) {
	for _, p := range properties {
		if c, required := v.Judgement.Required[p.key()]; required {
			all = append(all, requirement{p, c})
		}
	}
	return all
}

// policyFacts words how the model fares under the policy.
func (v Verification) policyFacts() (all []fact) {
	if v.Judgement.Accepted {
		all = append(all, fact{"accepted", "irregular, but the tables are sound"})
	}
	var met []string
	for _, r := range v.requirements() {
		switch r.Status {
		case checker.Pass:
			met = append(met, r.name)
		case checker.Fail:
			all = append(all, fact{"REQUIRED", r.name + " does not hold: " + r.Message})
		default:
			all = append(all, fact{"REQUIRED", r.name + " is not proved: " + r.Message})
		}
	}
	if met != nil {
		all = append(all, fact{"required", "met: " + strings.Join(met, ", ")})
	}
	return all
}
