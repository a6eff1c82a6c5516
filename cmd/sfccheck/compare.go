package main

import (
	"context"
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/samecurve"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

func compareCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "compare",
		Usage:     "say whether two models have the same neighbour tree, or are the same curve",
		ArgsUsage: "MODEL MODEL",
		Description: "Prints the maps of states and facets (exit 0), or the first difference (exit 1).\n" +
			"Both models need sound tables. With --curves they need not, and their cells are compared:\n" +
			"it names the symmetry, if one is needed (exit 0), or the first cell that differs (exit 1).\n\n" +
			"Example: sfccheck compare examples/hilbert-2d.toml examples/morton-2d.toml\n" +
			"         sfccheck compare --curves hilbert hilbert:model=local",
		Flags: []cli.Flag{formatFlag("text", "json"), switchFlag("curves", "ask whether they visit the same cells in the same order")},
	}, 2, 2, compare)
}

func compare(c *call) error {
	if c.args[0] == "-" && c.args[1] == "-" {
		return misuse(c.flags, "the two models cannot both come from standard input")
	}
	if c.flags.Bool("curves") {
		return compareCurves(c)
	}
	a, err := c.loadSoundTree(c.args[0])
	if err != nil {
		return err
	}
	b, err := c.loadSoundTree(c.args[1])
	if err != nil {
		return err
	}
	result := report.Comparison{A: a.Model, B: b.Model}
	code := exitOK
	result.Isomorphism, err = iso.Compare(c.ctx, a.Tables, b.Tables)
	if errors.As(err, &result.Difference) {
		code = exitViolation
		result.SameCurve = c.isSameCurve(a.Model, b.Model)
	} else if err != nil {
		return err
	}
	if c.format == "json" {
		return conclude(code, result.JSON(c.out))
	}
	return conclude(code, result.Text(c.out, c.out.colour()))
}

func (c *call) loadSoundTree(arg string) (*checker.Report, error) {
	m, err := c.loadTree(arg)
	if err != nil {
		return nil, err
	}
	return c.soundTables(arg, m)
}

// isSameCurve only adds a hint to a finding, so what it cannot decide soon counts as no.
func (c *call) isSameCurve(a, b *model.Model) bool {
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	r, err := c.compareCells(ctx, a, b)
	return err == nil && r.Difference == nil
}

func (c *call) compareCells(ctx context.Context, a, b *model.Model) (samecurve.Result, error) {
	c.progress.set("comparing the cells")
	return await(c, func() (samecurve.Result, error) { return samecurve.Compare(ctx, a, b) })
}

func compareCurves(c *call) error {
	a, err := c.loadTree(c.args[0])
	if err != nil {
		return err
	}
	b, err := c.loadTree(c.args[1])
	if err != nil {
		return err
	}
	result := report.CurveComparison{A: a, B: b}
	result.Result, err = c.compareCells(c.ctx, a, b)
	if err != nil {
		return undecided("cannot tell whether the curves are the same: %w", err)
	}
	code := exitOK
	if result.Difference != nil {
		code = exitViolation
	}
	if c.format == "json" {
		return conclude(code, result.JSON(c.out))
	}
	return conclude(code, result.Text(c.out, c.out.colour()))
}
