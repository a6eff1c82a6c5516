package main

import (
	"errors"
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// verify checks a model, with any property that must be asked for. A time-out is
// in the report. Ctrl-C is an error, and so is a label or a join that does not fit its roots.
func (c *call) verify(m *model.Model, properties ...checker.PropertyName) (*checker.Report, error) {
	options := []checker.Option{checker.WithProgress(func(p checker.Progress) {
		c.progress.set("%s: %s, %s", m.Name(), p.Stage, text.Count(p.Gluings, "gluing"))
	})}
	if slices.Contains(properties, checker.Conforming) {
		options = append(options, checker.WithConforming())
	}
	r := checker.Verify(c.ctx, m, options...)
	if errors.Is(r.Stopped, errInterrupted) {
		return nil, errInterrupted
	}
	if problems, ok := errors.AsType[model.Problems](r.Stopped); ok {
		return nil, problems
	}
	return r, nil
}

// soundTables verifies a model, and refuses it unless its tables are sound.
func (c *call) soundTables(arg string, m *model.Model) (*checker.Report, error) {
	r, err := c.verify(m)
	if err != nil {
		return nil, err
	}
	return r, requireSound(arg, r)
}

func requireSound(arg string, r *checker.Report) error {
	name := text.Safe(arg)
	switch {
	case r.Soundness == checker.Sound:
		return nil
	case r.Soundness == checker.Unsound:
		return violation("the tables of %s would give wrong neighbours; for the cause, run: sfccheck verify %s", name, text.Shell(arg))
	case r.Stopped != nil:
		return undecided("the tables of %s are not proved sound: %w", name, r.Stopped)
	default:
		return violation("the tables of %s are not proved sound; for the cause, run: sfccheck verify %s", name, text.Shell(arg))
	}
}

// loadSound loads a model whose tables are sound.
func (c *call) loadSound(arg string) (*checker.Report, error) {
	m, err := c.load(arg)
	if err != nil {
		return nil, err
	}
	return c.soundTables(arg, m)
}
