package report_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// The fields are those that GitHub's page "SARIF support for code scanning" marks as required.
func TestSARIFHasAllThatGitHubRequires(t *testing.T) {
	var file bytes.Buffer
	if err := brute.Must(hilbert.LocalModel(2)).Write(&file); err != nil {
		t.Fatal(err)
	}
	var log report.SARIF
	for _, source := range []*report.Source{
		{Argument: "hilbert:model=local", Text: file.Bytes()},
		{Argument: "m.toml", File: true, Text: file.Bytes()},
		{Argument: "m.toml", File: true, Text: append([]byte("# moved\r\n"), file.Bytes()...)},
	} {
		m := brute.Must(model.Read(bytes.NewReader(source.Text), source.Argument))
		log.Add(report.Verification{Report: checker.Verify(t.Context(), m)}, source)
	}
	log.AddUnreadable(&report.Source{Argument: "nothing"}, errors.New("there is no such curve"))
	var out bytes.Buffer
	if err := log.Write(&out); err != nil {
		t.Fatal(err)
	}

	type text struct{ Text string }
	type location struct {
		PhysicalLocation struct {
			ArtifactLocation struct{ URI string }
			Region           struct{ StartLine, StartColumn, EndLine, EndColumn int }
		}
	}
	var document struct {
		Runs []struct {
			Tool struct {
				Driver struct {
					Rules []struct{ ShortDescription, FullDescription, Help text }
				}
			}
			Invocations []struct{ ExecutionSuccessful bool }
			Results     []struct {
				Locations, RelatedLocations []location
				PartialFingerprints         struct{ PrimaryLocationLineHash string }
			}
		}
	}
	if err := json.Unmarshal(out.Bytes(), &document); err != nil {
		t.Fatal(err)
	}
	run := document.Runs[0]
	for _, rule := range run.Tool.Driver.Rules {
		if rule.ShortDescription.Text == "" || rule.FullDescription.Text == "" || rule.Help.Text == "" || len(rule.FullDescription.Text) > 1024 {
			t.Errorf("got the rule %v", rule)
		}
	}
	if !run.Invocations[0].ExecutionSuccessful {
		t.Error("one unreadable model would make GitHub drop all results")
	}
	var hashes []string
	for _, result := range run.Results {
		hashes = append(hashes, result.PartialFingerprints.PrimaryLocationLineHash)
		for _, l := range slices.Concat(result.Locations[:1], result.RelatedLocations) {
			r := l.PhysicalLocation.Region
			uri, err := url.Parse(l.PhysicalLocation.ArtifactLocation.URI)
			if err != nil || uri.Scheme != "" || uri.Path == "" || r.StartLine < 1 || r.EndLine < r.StartLine || r.EndColumn <= r.StartColumn {
				t.Errorf("got the location %v", l)
			}
		}
	}
	if len(hashes) != 4 || hashes[2] != hashes[1] || hashes[3] == hashes[1] {
		t.Errorf("got the fingerprints %q", hashes)
	}
	region := run.Results[0].Locations[0].PhysicalLocation.Region
	line := strings.Split(file.String(), "\n")[region.StartLine-1]
	if child := line[region.StartColumn-1 : region.EndColumn-1]; child != strings.Trim(line, " ,") {
		t.Errorf("the region is %s", child)
	}
}
