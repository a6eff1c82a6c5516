package report

import (
	"errors"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/model"
)

// A SARIF gathers findings in the Static Analysis Results Interchange Format 2.1.0.
type SARIF struct {
	Version string // of sfccheck
	results []sarifResult
	// incomplete says that some model could not be checked to the end.
	incomplete bool
}

type (
	sarifText struct {
		Text string `json:"text"`
	}
	sarifRule struct {
		ID          string    `json:"id"`
		Description sarifText `json:"shortDescription"`
	}
	sarifResult struct {
		RuleID    string          `json:"ruleId"`
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations"`
		Related   []sarifLocation `json:"relatedLocations,omitempty"`
	}
	sarifLocation struct {
		ID       int            `json:"id,omitempty"`
		Physical *sarifPhysical `json:"physicalLocation,omitempty"`
		Logical  []sarifLogical `json:"logicalLocations,omitempty"`
		Message  *sarifText     `json:"message,omitempty"`
	}
	sarifLogical struct {
		Name string `json:"name"`
	}
	sarifPhysical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			Line   int `json:"startLine"`
			Column int `json:"startColumn"`
		} `json:"region"`
	}
)

// plain keeps a viewer from finding placeholders or links in users' text.
func plain(s string) sarifText {
	return sarifText{strings.NewReplacer("{", "{{", "}", "}}", "](", "] (").Replace(s)}
}

// sarifPlace returns a place in a file, or the name of a model that is no file.
func sarifPlace(argument string, isFile bool, at model.Location) sarifLocation {
	if !isFile {
		return sarifLocation{Logical: []sarifLogical{{argument}}}
	}
	// Code review knows files by their path within the checkout.
	path := filepath.Clean(argument)
	if here, err := os.Getwd(); err == nil {
		if within, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(within) {
			path = within
		}
	}
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme = "file"
		uri.Path = "/" + strings.TrimPrefix(uri.Path, "/")
	}
	physical := new(sarifPhysical)
	physical.Artifact.URI = uri.String()
	physical.Region.Line = max(1, at.Line)
	physical.Region.Column = max(1, at.Column)
	return sarifLocation{Physical: physical}
}

// Add adds all that is wrong with a model.
func (s *SARIF) Add(v Verification) {
	add := func(rule, level, message string, w *checker.Witness) *sarifResult {
		s.results = append(s.results, sarifResult{RuleID: rule, Level: level, Message: plain(message),
			Locations: []sarifLocation{sarifPlace(v.Argument, v.File, blame(v.Model, w))}})
		return &s.results[len(s.results)-1]
	}
	for _, f := range v.failures() {
		lines := []string{f.Condition + " fails: " + f.Headline + ". " + f.Cause}
		for _, detail := range f.Details {
			lines = append(lines, detail.Label+": "+detail.Text)
		}
		result := add(f.Condition, choose(v.Judgement.Accepted, "note", "error"), strings.Join(lines, "\n"), f.Witness)
		for i, c := range f.Cells {
			related := sarifPlace(v.Argument, v.File, c.Origin)
			related.ID = i + 1
			related.Message = new(plain(strings.TrimSpace(c.Role) + " at " + c.Place))
			result.Related = append(result.Related, related)
		}
	}
	for _, w := range warnings(v.Report) {
		if _, required := v.Judgement.Required[w.key()]; !required {
			add(w.name, "warning", w.Text, w.Witness)
		}
	}
	for _, r := range v.requirements() {
		if r.Status != checker.Pass {
			add(r.name, "error", r.name+" is required, but "+choose(r.Status == checker.Fail, "does not hold: ", "is not proved: ")+r.Message+".", r.Witness)
		}
	}
	if v.Verdict == checker.Undecided {
		s.incomplete = true
		add("undecided", "error", upshot(v.Report), nil)
	}
}

// AddUnreadable adds why a model could not be read.
func (s *SARIF) AddUnreadable(argument string, isFile bool, err error) {
	problems, located := errors.AsType[model.Problems](err)
	s.incomplete = true
	if !located || !isFile {
		problems = model.Problems{{Message: err.Error()}}
	}
	for _, p := range problems {
		s.results = append(s.results, sarifResult{RuleID: "input", Level: "error", Message: plain(strings.TrimSpace(p.Message + "\n" + p.Hint)),
			Locations: []sarifLocation{sarifPlace(argument, isFile, p.Location)}})
	}
}

// Write writes the log, with one run.
func (s *SARIF) Write(w io.Writer) error {
	type driver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Rules   []sarifRule `json:"rules"`
	}
	type invocation struct {
		Successful bool `json:"executionSuccessful"`
	}
	type run struct {
		Tool        object[driver] `json:"tool"`
		Invocations []invocation   `json:"invocations"`
		ColumnKind  string         `json:"columnKind"`
		Results     []sarifResult  `json:"results"`
	}
	rules := []sarifRule{{"input", plain("The model can be read.")}, {"undecided", plain("The check finishes.")}}
	for name := range new(checker.Report).Conditions() {
		rules = append(rules, sarifRule{name, plain(sentence(meaning[name]))})
	}
	for _, p := range properties {
		rules = append(rules, sarifRule{p.name, plain(sentence(p.meaning))})
	}
	return WriteJSON(w, struct {
		Schema  string `json:"$schema"`
		Version string `json:"version"`
		Runs    []run  `json:"runs"`
	}{
		"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json", "2.1.0",
		[]run{{object[driver]{{"driver", driver{"sfccheck", s.Version, rules}}}, []invocation{{!s.incomplete}}, "unicodeCodePoints", append([]sarifResult{}, s.results...)}},
	}, 6)
}
