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
		"first nil: the Tree is nil or a zero value":       func() error { return testenv.ErrorOf(iso.Compare(ctx, nil, tree)) },
		"second zero: the Tree is nil or a zero value":     func() error { return testenv.ErrorOf(iso.Compare(ctx, tree, new(iso.Tree))) },
		"Rerooted nil: the Tree is nil or a zero value":    func() error { return testenv.ErrorOf(iso.Rerooted(ctx, nil, 0)) },
		"the root 4 is out of range":                       func() error { return testenv.ErrorOf(iso.Rerooted(ctx, tree, 4)) },
		"Symmetries zero: the Tree is nil or a zero value": func() error { return testenv.ErrorOf(iso.Symmetries(ctx, new(iso.Tree))) },
		"the argument childState is nil":                   func() error { return testenv.ErrorOf(iso.StateGroup(ctx, 2, 2, nil)) },
		"has the state 2, which is not":                    func() error { return testenv.ErrorOf(iso.StateGroup(ctx, 2, 2, func(int, int) int { return 2 })) },
	})
	testenv.WantPanics(t, map[string]func(){"the argument name is nil": func() { iso.Permutation{1, 0}.Cycles(nil) }})
}
