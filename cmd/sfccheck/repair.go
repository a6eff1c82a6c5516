package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/text"
)

func repairCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "repair",
		Usage:     "split the states of a model that fails R1",
		ArgsUsage: "MODEL",
		Description: "Prints a verified model with the same cells in the same order, whose states know their\n" +
			"orientation or their neighbours. It exits with 1 if no split can help, and 3 if it finds none.\n\n" +
			"Example: sfccheck repair hilbert:model=local -o repaired.toml",
	}, 1, 1, repair)
}

func repair(c *call) error {
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	r, err := c.verify(m)
	if err != nil {
		return err
	}
	c.progress.set("splitting the states of %s", m.Name())
	repaired, err := checker.Repair(c.ctx, r)
	c.progress.makeRoom()
	name := text.Safe(c.args[0])
	switch {
	case errors.Is(err, checker.ErrNoRepair):
		return violation("%s: %w", name, err)
	case err != nil && r.Soundness == checker.Sound:
		return undecided("%s: %w. Its tables are sound all the same, so you can use it as it is", name, err)
	case err != nil:
		return undecided("%s: %w", name, err)
	case repaired == r:
		fmt.Fprintf(os.Stderr, "sfccheck: %s passes R1 already, and is printed unchanged\n", name)
	default:
		fmt.Fprintf(os.Stderr, "sfccheck: split %s into %d; verified: R1 passes, and the tables are sound\n",
			text.Count(len(m.States()), "state"), len(repaired.Model.States()))
	}
	return repaired.Model.Write(c.out)
}
