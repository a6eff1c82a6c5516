package audit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// errorOf drops the result of a call.
func errorOf[T any](_ T, err error) error { return err }

func panicOf(call func()) (err error) {
	defer func() { err = fmt.Errorf("panic: %v", recover()) }()
	call()
	return nil
}

func TestANilOrZeroArgumentIsNamed(t *testing.T) {
	ctx, c := t.Context(), hilbertCurve(t)
	rows := strings.NewReader("0 0 0")
	d, err := audit.ReadDump(ctx, rows, "f", audit.DumpOptions{})
	if err != nil {
		t.Fatal(err)
	}
	_, _, errCases := audit.HardCases(ctx, nil, 1, 0)
	for _, call := range []struct {
		err  error
		want string
	}{
		{errCases, "finder.Finder is nil"},
		{errorOf(audit.ReadDump(ctx, nil, "f", audit.DumpOptions{})), "argument r is nil"},
		{errorOf(audit.Samples(ctx, new(finder.Finder), d, audit.SampleOptions{})), "finder.Finder is nil or a zero value"},
		{errorOf(audit.Samples(ctx, c.finder, new(audit.Dump), audit.SampleOptions{})), "audit.Dump is nil or a zero value"},
		{errorOf(audit.Infer(ctx, nil, nil, audit.InferOptions{})), "audit.Dump is nil"},
		{errorOf(audit.ReadMesh(ctx, rows, "f", nil)), "finder.Contacts is nil"},
		{errorOf(audit.ReadMesh(ctx, rows, "f", new(finder.Contacts))), "finder.Contacts is nil or a zero value"},
		{errorOf(audit.ReadLeaves(ctx, rows, "f", new(model.Model), c.contacts, audit.DumpOptions{})), "model.Model is nil or a zero value"},
		{errorOf(audit.Finder(ctx, nil, c.finder, audit.Options{})), "argument reference is nil"},
		{errorOf(audit.Finder(ctx, audit.Tables(c.finder), nil, audit.Options{})), "argument f is nil"},
		{errorOf(audit.Finder(ctx, audit.Tables(c.finder), (*finder.Finder)(nil), audit.Options{})), "finder.Finder is nil"},
		{errorOf(audit.Tables(c.finder).Neighbors(1, 0, nil)), "across has length 0"},
		{audit.Encoder(ctx, c.finder, 1, nil), "encode is nil"},
		{panicOf(func() { audit.Tables(nil) }), "finder.Finder is nil"},
		{panicOf(func() { new(audit.Dump).NumbersFacets() }), "audit.Dump is nil or a zero value"},
		{panicOf(func() { new(audit.Inference).Equals(c.model) }), "audit.Inference is nil or a zero value"},
		{panicOf(func() { (&audit.Inference{Model: c.model}).Equals(nil) }), "model.Model is nil"},
		{panicOf(func() { _ = (*audit.Fault)(nil).String() }), "audit.Fault is nil"},
	} {
		if call.err == nil || !strings.Contains(call.err.Error(), call.want) {
			t.Errorf("got %v, want %q", call.err, call.want)
		}
	}
}

func TestChangingAReportLeavesTheDumpAlone(t *testing.T) {
	d, err := audit.ReadDump(t.Context(), strings.NewReader("key,x,y,note\n0,0,0,a"), "f", audit.DumpOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		r, err := audit.Samples(t.Context(), hilbertFinder(t), d, audit.SampleOptions{Level: new(1)})
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.Concat(r.Reading.Checked, r.Reading.Unchecked); !slices.Equal(got, []string{"key", "x", "y", "note"}) {
			t.Errorf("the columns are %q", got)
		}
		clear(r.Reading.Checked)
		clear(r.Reading.Unchecked)
	}
}

func TestAZeroReadingFitsNoModel(t *testing.T) {
	if _, ok := (audit.Reading{}).Fits(t.Context(), brute.Must(hilbert.Model(2))); ok {
		t.Error("no rows fit Hilbert's curve")
	}
}
