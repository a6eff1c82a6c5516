package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/registry"
)

func listCommand() *cli.Command {
	return command(&cli.Command{
		Name:  "list",
		Usage: "list the curves and their parameters",
		Description: "Starts each plugin to ask it. One that fails is listed with the cause.\n\n" +
			"Example: sfccheck list --plugin-dir ./build",
		Flags: []cli.Flag{formatFlag("text", "json")},
	}, 0, 0, list)
}

func list(c *call) error {
	all, err := executables(c.pluginFolders())
	if err != nil {
		return err
	}
	var curves []report.ListedCurve
	for _, e := range all {
		if i := slices.IndexFunc(curves, func(l report.ListedCurve) bool { return l.Executable.Name == e.Name }); i >= 0 {
			warnOfClash(curves[i].Executable, e)
			curves[i].Hidden = append(curves[i].Hidden, e.Path)
		} else {
			curves = append(curves, report.ListedCurve{Executable: e})
		}
	}

	var asking parallel.Group
	room := make(chan struct{}, 16)
	for i := range curves {
		room <- struct{}{}
		asking.Go(func() {
			defer func() { <-room }()
			curves[i].Curve, curves[i].Failure = c.describe(curves[i].Executable)
		})
	}
	asking.Wait()
	if errors.Is(context.Cause(c.ctx), errInterrupted) {
		return errInterrupted
	}
	if c.format == "json" {
		return report.CurvesJSON(c.out, curves)
	}
	return report.CurvesText(c.out, curves, c.out.colour())
}

func (c *call) describe(e registry.Executable) (registry.Curve, error) {
	const patience = 5 * time.Second // a description takes no work
	p, err := c.start(e, patience)
	if err != nil {
		return registry.Curve{}, err
	}
	stop(p)
	return p.Curve, nil
}
