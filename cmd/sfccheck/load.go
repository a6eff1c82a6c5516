package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry"
)

// A subject is what a MODEL argument names.
type subject struct {
	arg   string
	model *model.Model
	// plugin is nil for a file.
	plugin    *registry.Plugin
	arguments registry.Arguments
}

// load reads the model that an argument names.
func (c *call) load(arg string) (*model.Model, error) {
	s, err := c.open(arg)
	if err != nil {
		return nil, errors.Join(err, c.stopPlugins())
	}
	return s.model, c.stopPlugins()
}

// open is like load, but leaves a curve's plugin running until the call ends.
func (c *call) open(arg string) (s *subject, err error) {
	c.progress.set("reading %s", arg)
	if s = (&subject{arg: arg}); isFile(arg) {
		s.model, err = readModel(c, arg)
	} else {
		err = c.openCurve(s)
	}
	if c.progress.makeRoom(); err != nil {
		return nil, err
	}
	for _, warning := range s.model.Warnings() {
		warning.Message = "warning: " + warning.Message
		fmt.Fprintln(os.Stderr, warning)
	}
	return s, nil
}

// isFile reports whether an argument names a file. A folder does not hide the
// curve of its name, since that may well be where the plugin was built.
func isFile(arg string) bool {
	name, _, _ := strings.Cut(arg, ":")
	info, err := os.Stat(arg)
	return err == nil && !info.IsDir() || registry.CheckName(name) != nil || strings.HasSuffix(strings.ToLower(arg), ".toml") || filepath.IsAbs(arg)
}

func readModel(c *call, path string) (*model.Model, error) {
	m, err := await(c, func() (*model.Model, error) {
		if path == "-" {
			return model.Read(os.Stdin, "stdin")
		}
		return model.ReadFile(path)
	})
	return m, readFailure(path, err)
}

// readFailure words the system's errors about a file, and leaves others alone.
func readFailure(path string, err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", text.Safe(path), withoutPath(err))
	}
	return err
}

func (c *call) openCurve(s *subject) error {
	name, parameters, _ := strings.Cut(s.arg, ":")
	e, err := c.findCurve(name)
	if err != nil {
		return err
	}
	if s.plugin, err = c.start(e, callPatience); err != nil {
		return err
	}
	c.plugins = append(c.plugins, s.plugin)
	if s.arguments, err = s.plugin.Arguments(parameters); err == nil {
		s.model, err = await(c, func() (*model.Model, error) { return s.plugin.Model(c.ctx, s.arguments) })
	}
	if _, failed := errors.AsType[*registry.Failure](err); err != nil && !failed {
		return fmt.Errorf("%s: %w", text.Safe(s.arg), err)
	}
	return err
}

func (c *call) stopPlugins() (err error) {
	for _, p := range c.plugins {
		err = errors.Join(err, p.Close())
	}
	c.plugins = nil
	return err
}

// ownFinder returns the finder of a subject's plugin, or nil if there is none.
func (c *call) ownFinder(s *subject) (finder.Batch, error) {
	if s.plugin == nil {
		return nil, nil
	}
	c.progress.set("waiting for the finder of %s", s.arg)
	f, err := s.plugin.Finder(c.ctx, s.arguments)
	if errors.Is(err, registry.ErrNoFinder) {
		return nil, nil
	}
	return f, err
}
