package registry

import (
	"context"
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/testenv"
	"github.com/sfccheck/sfccheck/model"
)

func TestMissingArgumentsAreNamed(t *testing.T) {
	ctx := t.Context()
	var noContext context.Context
	empty := &server{curve: Curve{
		Model:  func(context.Context, Arguments) (*model.Model, error) { return nil, nil },
		Finder: func(context.Context, Arguments) (finder.Batch, error) { return nil, nil },
	}}
	testenv.WantErrors(t, map[string]func() error{
		"the argument ctx is nil":                 func() error { return testenv.ErrorOf(Start(noContext, Executable{}, 0)) },
		"its Executable has no Path":              func() error { return testenv.ErrorOf(Start(ctx, Executable{}, 0)) },
		"nil: the Plugin is nil or a zero value":  (*Plugin)(nil).Close,
		"zero: the Plugin is nil or a zero value": new(Plugin).Close,
		"the Curve is nil":                        func() error { return testenv.ErrorOf((*Curve)(nil).Arguments("")) },
		"neither a model nor an error":            func() error { return testenv.ErrorOf(empty.Model(ctx, nil)) },
		"neither a finder nor an error":           func() error { return testenv.ErrorOf(empty.OpenFinder(ctx, nil)) },
	})
	testenv.WantPanics(t, map[string]func(){"the Arguments is nil or a zero value": func() { Arguments{}.Int("d") }})
}
