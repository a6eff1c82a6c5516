package report

import (
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/checker"
)

// A Verification is a report, with where its model came from and what is asked of it.
type Verification struct {
	*checker.Report
	// Argument names the model on the command line, and File says that it is a path.
	Argument string
	File     bool
	SHA256   string
	Policy
}

// A Policy is what a team relies on.
type Policy struct {
	// Required holds names from [Requirements].
	Required []string
	// AcceptSoundTables lets an irregular model through if its tables are sound.
	AcceptSoundTables bool
}

// Requirements returns the names of what can be required.
func Requirements() (names []string) {
	for _, p := range properties {
		names = append(names, p.name)
	}
	return names
}

// A requirement is a required property, and how it came out.
type requirement struct {
	property
	checker.Condition
}

func (v Verification) requirements() (all []requirement) {
	for _, p := range properties {
		if !slices.Contains(v.Required, p.name) {
			continue
		}
		c := p.of(v.Report)
		// A model that is shown to lack a group or tables cannot have what needs them.
		lacks := p.name == "symmetric" && (v.Group == nil || v.Soundness == checker.Unsound) || p.name == "palindrome" && v.Soundness == checker.Unsound
		if c.Status == checker.Unknown && v.Stopped == nil && lacks {
			c.Status = checker.Fail
		}
		all = append(all, requirement{p, c})
	}
	return all
}

func (v Verification) accepted() bool {
	return v.AcceptSoundTables && v.Verdict == checker.Irregular && v.Soundness == checker.Sound
}

// Outcome says whether the model meets the policy: it is regular or accepted, and
// has all that is required.
func (v Verification) Outcome() checker.Status {
	var found []checker.Status
	for _, r := range v.requirements() {
		found = append(found, r.Status)
	}
	switch {
	case v.Verdict == checker.Irregular && !v.accepted(), slices.Contains(found, checker.Fail):
		return checker.Fail
	case v.Verdict == checker.Undecided, slices.Contains(found, checker.Unknown):
		return checker.Unknown
	}
	return checker.Pass
}

// policyFacts words how the model fares under the policy.
func (v Verification) policyFacts() (all []fact) {
	if v.accepted() {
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
