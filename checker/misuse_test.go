package checker_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func TestMissingArgumentsAreNamed(t *testing.T) {
	ctx, m := t.Context(), must(hilbert.Model(2))
	var noContext context.Context
	var none *checker.Report
	audit := func(r *checker.Report) error {
		return testenv.ErrorOf(checker.Audit(ctx, r, nil, checker.AuditOptions{}))
	}
	testenv.WantErrors(t, map[string]func() error{
		"NewFinder nil: the Model is nil or a zero value":    func() error { return testenv.ErrorOf(checker.NewFinder(ctx, nil)) },
		"NewFinder: the argument ctx is nil":                 func() error { return testenv.ErrorOf(checker.NewFinder(noContext, m)) },
		"NewContacts zero: the Model is nil or a zero value": func() error { return testenv.ErrorOf(checker.NewContacts(ctx, new(model.Model))) },
		"Measure nil: the Model is nil or a zero value":      func() error { return testenv.ErrorOf(checker.Measure(ctx, nil, 1)) },
		"Repair nil: the Report is nil or a zero value":      func() error { return testenv.ErrorOf(checker.Repair(ctx, nil)) },
		"Repair zero: the Report is nil or a zero value":     func() error { return testenv.ErrorOf(checker.Repair(ctx, new(checker.Report))) },
		"Audit nil: the Report is nil or a zero value":       func() error { return audit(nil) },
		"Audit: the argument f is nil":                       func() error { return audit(checker.Verify(ctx, m)) },
	})
	testenv.WantPanics(t, map[string]func(){
		"Verify nil: the Model is nil or a zero value":          func() { checker.Verify(ctx, nil) },
		"Verify zero: the Model is nil or a zero value":         func() { checker.Verify(ctx, new(model.Model)) },
		"Verify: the argument Option is nil":                    func() { checker.Verify(ctx, m, nil) },
		"the argument report is nil":                            func() { checker.WithProgress(nil) },
		"Judge nil: the Report is nil or a zero value":          func() { checker.Policy{}.Judge(nil) },
		"Conditions nil: the Report is nil or a zero value":     func() { none.Conditions() },
		"Property nil: the Report is nil or a zero value":       func() { none.Property(checker.Closed) },
		"Representative nil: the Report is nil or a zero value": func() { none.Representative(0) },
		"Representation nil: the Report is nil or a zero value": func() { none.Representation() },
	})
}

func TestChangingAReportChangesNothingElse(t *testing.T) {
	for _, m := range []*model.Model{must(hilbert.Model(2)), must(hilbert.LocalModel(2))} {
		r, fresh := checker.Verify(t.Context(), m), checker.Verify(t.Context(), m)
		for _, facets := range r.Facets {
			for _, points := range facets {
				if cap(facets) > len(facets) || cap(points) > len(points) {
					t.Fatal("appending to the facets of one state would reach those of another")
				}
				clear(points)
			}
		}
		for _, images := range r.FacetIsomorphisms {
			clear(images)
		}
		if w := r.R1.Witness; w != nil {
			for _, join := range w.Joins {
				clear(join.Corners)
			}
			for _, cell := range w.Cells {
				clear(cell.Points[1])
			}
		}
		for pair := range r.Representation() {
			clear(pair.Path)
		}

		got, err := checker.Repair(t.Context(), r)
		want, errFresh := checker.Repair(t.Context(), fresh)
		if err != nil || errFresh != nil {
			t.Fatal(err, errFresh)
		}
		_, err = iso.Compare(t.Context(), got.Tables, want.Tables)
		if err != nil || !reflect.DeepEqual(slices.Collect(r.Representation()), slices.Collect(fresh.Representation())) {
			t.Errorf("%s: the tables or the representation have changed: %v", m.Name(), err)
		}
	}
}
