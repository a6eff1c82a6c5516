package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry"
)

func inferCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "infer",
		Usage:     "find the model behind a table of one full level",
		ArgsUsage: "DUMP",
		Description: "Reads rows of index,x,y,… in any order, and prints the smallest grid model that reproduces\n" +
			"them. It says how many levels confirm it, and which registered curve it is.\n\n" +
			"Example: sfccheck infer level6.csv -o mine.toml",
		Flags: []cli.Flag{&cli.StringFlag{Name: "k", Value: "0", Usage: "cut each side into `K` parts", DefaultText: "the least that fits"}},
	}, 1, 1, inferModel)
}

func inferModel(c *call) error {
	k, err := integerFlag(c.flags, "k")
	if err != nil {
		return err
	}
	d, err := c.readDump(c.args[0])
	if err != nil {
		return err
	}
	name := strings.ToValidUTF8(strings.TrimSuffix(filepath.Base(d.File), filepath.Ext(d.File)), "?")
	c.progress.set("looking for the states")
	result, err := await(c, func() (*audit.Inference, error) { return audit.Infer(d, cmp.Or(name, "inferred"), k) })
	if _, isFault := errors.AsType[*audit.DumpFault](err); isFault {
		return violation("%w", err)
	} else if errors.Is(err, audit.ErrUnsettled) {
		return undecided("%w", err)
	} else if err != nil {
		return err
	}

	found := report.Inference{Inference: result}
	found.Curve, found.Turn, err = c.identify(result.Model)
	if err != nil {
		return err
	}
	c.progress.makeRoom()
	if !isTerminal(c.out.file) { // where the same lines show as comments
		fmt.Fprintln(os.Stderr, strings.Join(found.Findings(), "\n"))
	}
	return found.Write(c.out)
}

// identify returns the first registered curve that is a grid model, turned. Plugins
// from elsewhere are started only if no built-in curve is.
func (c *call) identify(m *model.Model) (curve string, turn cubes.Turn, err error) {
	all, err := executables(c.pluginFolders())
	if err != nil {
		return "", turn, err
	}
	grid, _ := m.Grid()
	for i, e := range all {
		if slices.ContainsFunc(all[:i], func(earlier registry.Executable) bool { return earlier.Name == e.Name }) {
			continue
		}
		c.progress.set("comparing with %s", e.Name)
		name, candidate, err := c.modelOnGrid(e, grid)
		switch {
		case c.ctx.Err() != nil:
			return "", turn, context.Cause(c.ctx)
		case err != nil:
			fmt.Fprintf(os.Stderr, "sfccheck: warning: not compared with %s: %v\n", text.Safe(e.Name), err)
		case candidate != nil:
			if turn, same := audit.Match(candidate, m); same {
				return name, turn, nil
			}
		}
	}
	return "", turn, nil
}

// modelOnGrid asks a curve for its model with a grid's d and k, where it has such
// parameters. The model is nil if it has none of cubes.
func (c *call) modelOnGrid(e registry.Executable, grid model.Grid) (name string, m *model.Model, err error) {
	curve, isBuiltIn := builtIn(e.Name)
	if !isBuiltIn {
		p, err := c.start(e, callPatience)
		if err != nil {
			return "", nil, err
		}
		curve = p.Curve
		c.plugins = append(c.plugins, p)
	}
	var given []string
	for _, p := range curve.Parameters {
		if value := map[string]int{"d": grid.Dimension, "k": grid.K}[p.Name]; value > 0 && fmt.Sprint(value) != p.Default {
			given = append(given, fmt.Sprint(p.Name, "=", value))
		}
	}
	arguments, err := curve.Arguments(strings.Join(given, ","))
	if err == nil {
		m, err = curve.Model(c.ctx, arguments)
	}
	if _, failed := errors.AsType[*registry.Failure](err); failed {
		return "", nil, err
	} else if err != nil { // the curve does not come in that size
		return "", nil, nil
	}
	m, _ = m.AsGrid()
	return strings.TrimSuffix(e.Name+":"+strings.Join(given, ","), ":"), m, nil
}
