package main

import (
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/finder"
)

func vectorsCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "vectors",
		Usage:     "print the hard cases of a level, with the right answers",
		ArgsUsage: "MODEL",
		Description: "Prints index,x,y,… for the cells on which implementations go wrong. Feed them to yours, or\n" +
			"keep them in its tests; audit --samples reads the same format.\n\n" +
			"Example: sfccheck vectors --level 32 -o vectors.csv hilbert",
		Flags: []cli.Flag{
			levelFlag(),
			switchFlag("neighbors", "add the neighbour across each facet, as a model without a grid always has"),
			seedFlag(), formatFlag("csv", "json"),
		},
	}, 1, 1, vectors)
}

func vectors(c *call) error {
	level, err := integerFlag(c.flags, "level")
	if err != nil {
		return err
	}
	seed, err := numberFlag(c.flags, "seed")
	if err != nil {
		return err
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	if _, err := finder.WideLastPosition(m.Branching(), level); err != nil {
		return err
	}
	f, err := c.finderForRows(m, c.flags.Bool("neighbors"))
	if err != nil {
		return err
	}
	cases, complete, err := audit.HardCases(c.ctx, f, level, seed)
	if err != nil {
		return err
	}
	if !complete && level <= f.MaxLevel() {
		fmt.Fprintln(os.Stderr, "sfccheck: warning: the model is too large for the cases to read every entry of its tables")
	}

	v := report.Vectors{Model: m.Name(), Level: level, Cases: cases, Neighbors: c.flags.Bool("neighbors") || cases[0].Coordinates == nil}
	if c.flags.String("format") == "json" {
		return v.JSON(c.out)
	}
	return v.CSV(c.out)
}
