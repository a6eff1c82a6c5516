package report

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/model"
)

// A SARIF gathers findings in the Static Analysis Results Interchange Format 2.1.0,
// with all that GitHub's code scanning requires of it.
type SARIF struct {
	Version   string // of sfccheck
	artifacts []sarifArtifact
	results   []sarifResult
}

type (
	sarifText struct {
		Text string `json:"text"`
	}
	sarifRule struct {
		ID    string    `json:"id"`
		Short sarifText `json:"shortDescription"`
		Full  sarifText `json:"fullDescription"`
		Help  sarifText `json:"help"`
	}
	sarifResult struct {
		RuleID       string          `json:"ruleId"`
		Level        string          `json:"level"`
		Message      sarifText       `json:"message"`
		Locations    []sarifLocation `json:"locations"`
		Related      []sarifLocation `json:"relatedLocations,omitempty"`
		Fingerprints struct {
			LineHash string `json:"primaryLocationLineHash"`
		} `json:"partialFingerprints"`
	}
	sarifLocation struct {
		ID       int            `json:"id,omitempty"`
		Physical sarifPhysical  `json:"physicalLocation"`
		Logical  []sarifLogical `json:"logicalLocations,omitempty"`
		Message  *sarifText     `json:"message,omitempty"`
	}
	sarifArtifact struct {
		Location struct {
			URI string `json:"uri"`
		} `json:"location"`
		Hashes struct {
			SHA256 string `json:"sha-256"`
		} `json:"hashes"`
	}
	sarifLogical struct {
		Name string `json:"name"`
	}
	sarifPhysical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			Line      int `json:"startLine"`
			Column    int `json:"startColumn"`
			EndLine   int `json:"endLine"`
			EndColumn int `json:"endColumn"`
		} `json:"region"`
	}
)

// plain keeps a viewer from finding placeholders or links in users' text.
func plain(s string) sarifText {
	return sarifText{strings.NewReplacer("{", "{{", "}", "}}", "](", "] (").Replace(s)}
}

func (s *SARIF) addResult(rule, level, message string, source *Source, at model.Location) *sarifResult {
	result := sarifResult{RuleID: rule, Level: level, Message: plain(message), Locations: []sarifLocation{source.location(at)}}
	result.Fingerprints.LineHash = source.fingerprint(max(1, at.Line))
	s.results = append(s.results, result)
	return &s.results[len(s.results)-1]
}

// Add adds all that is wrong with a model.
func (s *SARIF) Add(v Verification, source *Source) {
	var artifact sarifArtifact
	artifact.Location.URI, artifact.Hashes.SHA256 = source.uri(), v.SHA256
	if !slices.Contains(s.artifacts, artifact) { // SARIF allows none twice
		s.artifacts = append(s.artifacts, artifact)
	}
	add := func(rule, level, message string, w *checker.Witness) *sarifResult {
		return s.addResult(rule, level, message, source, blame(v.Model, w))
	}
	for _, f := range v.failures() {
		lines := []string{f.Condition + " fails: " + f.Headline + ". " + f.Cause}
		for _, detail := range f.Details {
			lines = append(lines, detail.Label+": "+detail.Text)
		}
		result := add(f.Condition, choose(v.Judgement.Accepted, "note", "error"), strings.Join(lines, "\n"), f.Witness)
		for i, c := range f.Cells {
			related := source.location(c.Origin)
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
		add("undecided", "error", upshot(v.Report), nil)
	} else if v.Stopped != nil {
		add("undecided", "warning", "The model is "+string(v.Verdict)+", but the rest of the check did not finish: "+v.Stopped.Error()+".", nil)
	}
}

// AddUnreadable adds why a model could not be read.
func (s *SARIF) AddUnreadable(source *Source, err error) {
	problems, located := errors.AsType[model.Problems](err)
	if !located || source.Text == nil {
		problems = model.Problems{{Message: err.Error()}}
	}
	for _, p := range problems {
		s.addResult("input", "error", strings.TrimSpace(p.Message+"\n"+p.Hint), source, p.Location)
	}
}

// Write writes the log, with one run. That counts as successful even if a model could not
// be read or decided, which is a result like any other: GitHub drops all results of a run
// that is not.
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
		Tool        object[driver]  `json:"tool"`
		Invocations []invocation    `json:"invocations"`
		ColumnKind  string          `json:"columnKind"`
		Artifacts   []sarifArtifact `json:"artifacts,omitempty"`
		Results     []sarifResult   `json:"results"`
	}
	return WriteJSON(w, struct {
		Schema  string `json:"$schema"`
		Version string `json:"version"`
		Runs    []run  `json:"runs"`
	}{
		"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json", "2.1.0",
		[]run{{object[driver]{{"driver", driver{"sfccheck", s.Version, sarifRules()}}}, []invocation{{Successful: true}}, "unicodeCodePoints", s.artifacts, append([]sarifResult{}, s.results...)}},
	}, 6)
}
