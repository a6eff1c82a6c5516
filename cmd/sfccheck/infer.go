package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/model"
)

func inferCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "infer",
		Usage:     "find the model behind a table of one full level",
		ArgsUsage: "DUMP",
		Description: "Reads rows of index,x,y,… in any order, and prints the smallest grid model that reproduces\n" +
			"them. It says how many levels confirm it, and which registered curve it is.\n\n" +
			"Example: sfccheck infer level6.csv -o mine.toml",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "k", Value: "0", Usage: "cut each side into `K` parts", DefaultText: "the least that fits"},
		}, dumpFlags()...),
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
	all, err := namedCurves(c.pluginFolders())
	if err != nil {
		return err
	}
	name := strings.ToValidUTF8(strings.TrimSuffix(filepath.Base(c.args[0]), filepath.Ext(c.args[0])), "?")
	if c.args[0] == "-" {
		name = "stdin"
	}
	c.progress.set("looking for the states")
	result, err := audit.Infer(c.ctx, d, checker.NewFinder, audit.InferOptions{Name: name, K: k})
	if unsettled, ok := errors.AsType[*audit.UnsettledError](err); ok {
		fitting := c.matches(all, unsettled.Grid, func(m *model.Model) (string, bool) { return unsettled.Reading.Fits(c.ctx, m) })
		return undecided("%s", report.Unsettled(unsettled, slices.Collect(fitting)))
	}
	if errors.Is(err, audit.ErrWrongRows) {
		return violation("%w", err)
	}
	if err != nil {
		return err
	}

	grid, _ := result.Model.Grid()
	found := report.Inference{Inference: result, Match: c.firstMatch(all, grid, result.Equals)}
	if c.ctx.Err() != nil {
		return context.Cause(c.ctx)
	}
	c.progress.makeRoom()
	if !c.out.isTerminal() { // where the same lines show as comments
		fmt.Fprintln(os.Stderr, strings.Join(found.Findings(), "\n"))
	}
	return found.Write(c.out)
}
