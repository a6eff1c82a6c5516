package main

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/report"
)

func verifyCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "verify",
		Usage:     "decide the five regularity conditions, for every level",
		ArgsUsage: "MODEL...",
		Description: "Prints a proof's verdict, or the cells that break a condition, with the state group,\n" +
			"the symmetry and the palindrome property.\n\n" +
			"Example: sfccheck verify examples/hilbert-2d.toml examples/hilbert-2d-local.toml",
		Flags: []cli.Flag{formatFlag("text", "json")},
	}, 1, many, verify)
}

var verdictCodes = map[checker.Verdict]exitCode{
	checker.Regular: exitOK, checker.Irregular: exitViolation, checker.Undecided: exitUndecided,
}

func verify(c *call) error {
	code, printed := exitOK, 0
	for _, arg := range c.args {
		m, err := c.load(arg)
		if errors.Is(err, errInterrupted) {
			return err
		} else if err != nil {
			code, c.partial = graver(code, complain(os.Stderr, err)), true
			continue
		}
		r, err := c.verify(m)
		if err != nil {
			return err
		}
		code = graver(code, verdictCodes[r.Verdict])
		// With the reader gone, the status must still tell the truth about all models.
		if err := printReport(c, r, printed); err != nil && !errors.Is(err, syscall.EPIPE) {
			return err
		}
		printed++
	}
	return code
}

func printReport(c *call, r *checker.Report, printedBefore int) error {
	if c.flags.String("format") == "json" {
		return report.VerifyJSON(c.out, r, len(c.args) > 1)
	}
	if printedBefore > 0 {
		if _, err := fmt.Fprintln(c.out); err != nil {
			return err
		}
	}
	return report.VerifyText(c.out, r, c.out.colour())
}
