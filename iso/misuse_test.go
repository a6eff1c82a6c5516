package iso_test

import (
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func TestMissingArgumentsAreNamed(t *testing.T) {
	ctx := t.Context()
	tree := checker.Verify(ctx, brute.Must(hilbert.Model(2))).Tables
	testenv.WantErrors(t, map[string]func() error{
		"the first tree is nil":             func() error { return testenv.ErrorOf(iso.Compare(ctx, nil, tree)) },
		"the second tree is the zero value": func() error { return testenv.ErrorOf(iso.Compare(ctx, tree, new(iso.Tree))) },
		"Rerooted: the tree is nil":         func() error { return testenv.ErrorOf(iso.Rerooted(ctx, nil, 0)) },
		"the root 4 is out of range":        func() error { return testenv.ErrorOf(iso.Rerooted(ctx, tree, 4)) },
		"Symmetries: the tree is the zero":  func() error { return testenv.ErrorOf(iso.Symmetries(ctx, new(iso.Tree))) },
		"childState is nil":                 func() error { return testenv.ErrorOf(iso.StateGroup(ctx, 2, 2, nil)) },
		"has the state 2, which is not":     func() error { return testenv.ErrorOf(iso.StateGroup(ctx, 2, 2, func(int, int) int { return 2 })) },
	})
	testenv.WantPanics(t, map[string]func(){"the function name is nil": func() { iso.Permutation{1, 0}.Cycles(nil) }})
}
