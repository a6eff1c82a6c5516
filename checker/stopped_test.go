package checker_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

var errEnough = errors.New("enough")

// stoppedAt verifies m, and cancels that as a stage begins. A deaf stage then does not go
// on until the test is over.
func stoppedAt(t *testing.T, m *model.Model, stage string, deaf bool) *checker.Report {
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	r := checker.Verify(ctx, m, checker.WithConforming(), checker.WithProgress(func(p checker.Progress) {
		if strings.HasPrefix(p.Stage, stage) {
			cancel(errEnough)
			if deaf {
				<-t.Context().Done()
			}
		}
	}))
	if !errors.Is(r.Stopped, errEnough) {
		t.Fatalf("at %q, Stopped is %v", stage, r.Stopped)
	}
	return r
}

// known lists what a report has proved or found.
func known(r *checker.Report) (names []string) {
	for name, c := range r.Conditions() {
		if c.Status != checker.Unknown {
			names = append(names, name)
		}
	}
	for name, has := range map[string]bool{"tables": r.Tables != nil, "group": r.Group != nil, "depth": r.Depth != nil} {
		if has {
			names = append(names, name)
		}
	}
	for _, name := range checker.PropertyNames() {
		if r.Property(name).Status != checker.Unknown {
			names = append(names, string(name))
		}
	}
	slices.Sort(names)
	return names
}

func TestAStopKeepsWhatWasFinished(t *testing.T) {
	const five = "P1 P2 R1 R2 R3 "
	for _, test := range []struct {
		stage   string
		verdict checker.Verdict
		known   string
	}{
		{"shapes", checker.Undecided, ""},
		{"tables", checker.Undecided, "P1 P2 R2"},
		{"state group", checker.Regular, five + "palindrome tables"},
		{"continuity", checker.Regular, five + "depth group palindrome symmetric tables"},
	} {
		for _, deaf := range []bool{false, true} {
			t.Run(test.stage, func(t *testing.T) {
				t.Parallel()
				r := stoppedAt(t, must(hilbert.Model(3)), test.stage, deaf)
				if got := strings.Join(known(r), " "); r.Verdict != test.verdict || got != test.known {
					t.Errorf("deaf %t: got %s, with %q", deaf, r.Verdict, got)
				}
				for _, name := range checker.PropertyNames() {
					judged := checker.Policy{Required: []checker.PropertyName{name}}.Judge(r)
					if c := judged.Required[name]; !slices.Contains(known(r), string(name)) && (judged.Status != checker.Unknown || c.Message != "enough") {
						t.Errorf("deaf %t: requiring %s gives %s, for %q", deaf, name, judged.Status, c.Message)
					}
				}
				if passes := (checker.Policy{}).Judge(r).Status == checker.Pass; passes != (test.verdict == checker.Regular) {
					t.Errorf("deaf %t: without requirements, passing is %t", deaf, passes)
				}
			})
		}
	}
}

func TestAStopInTheLastStageLosesOnlyThatStage(t *testing.T) {
	m := must(hilbert.Model(2))
	got, want := stoppedAt(t, m, "cells that touch", true), checker.Verify(t.Context(), m)
	if !slices.Equal(known(got), known(want)) || !reflect.DeepEqual(got.Closed, want.Closed) || got.Conforming.Status != checker.Unknown {
		t.Errorf("got %v, want %v", known(got), known(want))
	}
}

func TestAMissingGroupIsAFindingOnlyOnceItIsReached(t *testing.T) {
	policy := checker.Policy{Required: []checker.PropertyName{checker.Symmetric}}
	for stage, want := range map[string]checker.Status{"state group": checker.Unknown, "continuity": checker.Fail} {
		if got := policy.Judge(stoppedAt(t, must(betaomega.Model()), stage, false)).Status; got != want {
			t.Errorf("stopped at %q: got %s, want %s", stage, got, want)
		}
	}
}

func TestRepairNeedsOnlyTheFiveConditions(t *testing.T) {
	m := must(hilbert.LocalModel(2))
	repaired, err := checker.Repair(t.Context(), stoppedAt(t, m, "continuity", false))
	if err != nil || repaired.Verdict != checker.Regular {
		t.Errorf("after a late stop: %v", err)
	}
	if _, err := checker.Repair(t.Context(), stoppedAt(t, m, "shapes", false)); !errors.Is(err, errEnough) {
		t.Errorf("after an early stop: %v", err)
	}
}
