package audit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/audit"
)

// innerRows writes a row for each of some cells of level 16, none of which is on the border.
func innerRows(count uint64, row func(x, y uint64) string) (rows string) {
	for i := range count {
		rows += row(1+i*7919%65000, 1+i*104729%65000) + "\n"
	}
	return rows
}

func TestCountingFromOneNeedsARowThatShowsIt(t *testing.T) {
	for _, c := range []struct {
		keyBase, cellBase uint64
		hint              string
		options           audit.DumpOptions
	}{
		{0, 1, "give --base 1 --keys plain if", audit.DumpOptions{Base: new(1), Keys: "plain"}},
		{1, 0, "give --base 0 --keys offset=1 if", audit.DumpOptions{Base: new(0), Keys: "offset=1"}},
		{1, 1, "give --base 1 if", audit.DumpOptions{Base: new(1)}},
	} {
		row := func(x, y uint64) string { return fmt.Sprint(encode(16, x, y)+c.keyBase, x+c.cellBase, y+c.cellBase) }
		rows := innerRows(100, row)
		if r, err := auditRows(t, 16, rows, audit.DumpOptions{}); err == nil || !strings.Contains(err.Error(), c.hint) {
			t.Errorf("got %+v (%v), want %q", r, err, c.hint)
		}
		r, err := auditRows(t, 16, rows, c.options)
		wantCause(t, r, err, "")
		r, err = auditRows(t, 16, rows+row(65535, 0), audit.DumpOptions{}) // the last cell
		wantCause(t, r, err, "")
		if r, err := auditRows(t, 16, rows, audit.DumpOptions{Base: new(0)}); err != nil || r.Wrong != 100 {
			t.Errorf("counted from 0: %+v (%v)", r, err)
		}
	}
}

func TestNoCauseIsNamedWithoutEvidence(t *testing.T) {
	right := func(x, y uint64) string { return fmt.Sprint(encode(16, x, y), x, y) }
	corner := func(row func(x, y uint64) string) (rows string) {
		for cell := range uint64(16) {
			rows += row(cell/4, cell%4) + "\n"
		}
		return rows
	}
	for _, c := range []struct{ name, kind, rows string }{
		{"only (0, 0) is right", "width", corner(func(x, y uint64) string { return fmt.Sprint(encode(16, x*21845, y*21845), x, y) })},
		{"one wrong row has the largest key", "width", corner(right) + "5000 100 100"},
		{"one row lacks a bit", "bits", innerRows(50, right) + "2 1 0"},
		{"the rows happen to fill a corner", "shape", corner(func(x, y uint64) string { return fmt.Sprint(encode(16, x, y)*x, x, y) })},
		{"one row fits the next level", "level", fmt.Sprint(encode(17, 1, 0), 1, 0)},
		{"one row is off the diagonal", "symmetry", innerRows(9, func(x, _ uint64) string { return right(x, x) }) + fmt.Sprint(encode(16, 900, 7), 7, 900)},
		{"cell 0 has 0 for none", "self", "key,x,y,f0\n0,0,0,0"},
		{"a column is empty", "order", "key,x,y,f1\n0,0,0,"},
	} {
		r, err := auditRows(t, 16, c.rows, audit.DumpOptions{Base: new(0)})
		if err != nil || r.Wrong == 0 || slices.ContainsFunc(r.Causes, func(cause audit.Cause) bool { return cause.Kind == c.kind }) {
			t.Errorf("%s: %+v (%v)", c.name, r, err)
		}
	}
}
