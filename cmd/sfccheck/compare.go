package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/iso"
)

func compareCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "compare",
		Usage:     "say whether two models have the same neighbour tree",
		ArgsUsage: "MODEL MODEL",
		Description: "Prints the maps of states and facets (exit 0), or the first difference (exit 1).\n" +
			"Both models need sound tables.\n\n" +
			"Example: sfccheck compare examples/hilbert-2d.toml examples/morton-2d.toml",
		Flags: []cli.Flag{formatFlag("text", "json")},
	}, 2, 2, compare)
}

func compare(c *call) error {
	a, err := c.loadSound(c.args[0])
	if err != nil {
		return err
	}
	b, err := c.loadSound(c.args[1])
	if err != nil {
		return err
	}
	result := report.Comparison{A: a.Model, B: b.Model}
	code := exitOK
	result.Isomorphism, err = iso.Compare(c.ctx, a.Tables, b.Tables)
	if errors.As(err, &result.Difference) {
		code = exitViolation
	} else if err != nil {
		return err
	}
	if c.format == "json" {
		return conclude(code, result.JSON(c.out))
	}
	return conclude(code, result.Text(c.out, c.out.colour()))
}
