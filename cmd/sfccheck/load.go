package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// load reads the model that an argument names, and prints its warnings.
func (c *call) load(arg string) (*model.Model, error) {
	c.progress.set("reading %s", arg)
	m, err := await(c, func() (*model.Model, error) {
		if arg == "-" {
			return model.Read(os.Stdin, "stdin")
		}
		return model.ReadFile(arg)
	})
	c.progress.makeRoom()
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", text.Safe(arg), withoutPath(err))
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range m.Warnings() {
		warning.Message = "warning: " + warning.Message
		fmt.Fprintln(os.Stderr, warning)
	}
	return m, nil
}

// verify checks a model. A time-out is in the report, and Ctrl-C is an error.
func (c *call) verify(m *model.Model) (*checker.Report, error) {
	r, err := await(c, func() (*checker.Report, error) {
		return checker.Verify(c.ctx, m, checker.WithProgress(func(p checker.Progress) {
			c.progress.set("%s: %s, %s", m.Name(), p.Stage, text.Count(p.Gluings, "gluing"))
		})), nil
	})
	if errors.Is(err, errInterrupted) || r != nil && errors.Is(r.Stopped, errInterrupted) {
		return nil, errInterrupted
	}
	if err != nil {
		r = checker.Verify(c.ctx, m) // returns at once, with nothing decided
	}
	return r, nil
}

// soundTables verifies a model, and refuses it unless its tables are sound.
func (c *call) soundTables(arg string, m *model.Model) (*checker.Report, error) {
	r, err := c.verify(m)
	switch name := text.Safe(arg); {
	case err != nil || r.Soundness == checker.Sound:
		return r, err
	case r.Soundness == checker.Unsound:
		return nil, violation("the tables of %s would give wrong neighbours; for the cause, run: sfccheck verify %[1]s", name)
	case r.Stopped != nil:
		return nil, undecided("the tables of %s are not proved sound: %w", name, r.Stopped)
	default:
		return nil, violation("the tables of %s are not proved sound; for the cause, run: sfccheck verify %[1]s", name)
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
