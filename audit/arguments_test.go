package audit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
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
		{errCases, "the finder is nil"},
		{errorOf(audit.ReadDump(ctx, nil, "f", audit.DumpOptions{})), "the reader is nil"},
		{errorOf(audit.Samples(ctx, new(finder.Finder), d, audit.SampleOptions{})), "the finder is a zero value"},
		{errorOf(audit.Samples(ctx, c.finder, new(audit.Dump), audit.SampleOptions{})), "the dump is a zero value"},
		{errorOf(audit.Infer(ctx, nil, nil, audit.InferOptions{})), "the dump is nil"},
		{errorOf(audit.ReadMesh(ctx, rows, "f", nil)), "contacts is nil"},
		{errorOf(audit.ReadMesh(ctx, rows, "f", new(finder.Contacts))), "contacts is a zero value"},
		{errorOf(audit.ReadLeaves(ctx, rows, "f", new(model.Model), c.contacts, audit.DumpOptions{})), "the model is a zero value"},
		{errorOf(audit.Finder(ctx, nil, c.finder, audit.Options{})), "the reference is nil"},
		{errorOf(audit.Finder(ctx, audit.Tables(c.finder), nil, audit.Options{})), "the finder is nil"},
		{errorOf(audit.Finder(ctx, audit.Tables(c.finder), (*finder.Finder)(nil), audit.Options{})), "the finder is nil"},
		{errorOf(audit.Tables(c.finder).Neighbors(1, 0, nil)), "across has length 0"},
		{audit.Encoder(ctx, c.finder, 1, nil), "encode is nil"},
		{panicOf(func() { audit.Tables(nil) }), "the finder is nil"},
		{panicOf(func() { new(audit.Dump).NumbersFacets() }), "the dump is a zero value"},
		{panicOf(func() { audit.Reading{}.Fits(ctx, c.model) }), "the reading is a zero value"},
		{panicOf(func() { new(audit.Inference).Equals(c.model) }), "the inference is a zero value"},
		{panicOf(func() { (&audit.Inference{Model: c.model}).Equals(nil) }), "the model is nil"},
		{panicOf(func() { _ = (*audit.Fault)(nil).String() }), "the fault is nil"},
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
