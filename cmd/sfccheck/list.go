package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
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
	all, err := namedCurves(c.pluginFolders())
	if err != nil {
		return err
	}
	var listing report.CurveList
	var used []namedCurve
	for _, n := range all {
		earlier := slices.IndexFunc(used, func(u namedCurve) bool { return u.Name == n.Name })
		switch {
		case n.kind == catalogueCurve:
			listing.Catalogue = append(listing.Catalogue, n.Name)
		case earlier >= 0:
			warnOfClash(used[earlier].Executable, n.Executable)
			listing.Curves[earlier].Hidden = append(listing.Curves[earlier].Hidden, n.Path)
		default:
			used = append(used, n)
			listing.Curves = append(listing.Curves, report.ListedCurve{Executable: n.Executable, ModelFile: n.isModelFile()})
		}
	}

	var asking parallel.Group
	room := make(chan struct{}, 16)
	for i, n := range used {
		room <- struct{}{}
		asking.Go(func() {
			defer func() { <-room }()
			listing.Curves[i].Failure = c.describe(n, &listing.Curves[i])
		})
	}
	asking.Wait()
	if errors.Is(context.Cause(c.ctx), errInterrupted) {
		return errInterrupted
	}
	if c.format == "json" {
		return listing.JSON(c.out)
	}
	return listing.Text(c.out, c.out.colour())
}

// describe fills in what a curve and its record say of it.
func (c *call) describe(n namedCurve, listed *report.ListedCurve) error {
	const patience = 5 * time.Second // a description takes no work
	origin, err := n.origin()
	if err != nil {
		return err
	}
	listed.Source = origin.String()
	if n.isModelFile() {
		m, err := c.readCurveFile(n, model.Read)
		if err != nil {
			return err
		}
		listed.Curve.Summary = fmt.Sprintf("a model file in %dD with %s", m.Dimension(), text.Count(len(m.States()), "state"))
	} else {
		p, err := c.start(n.Executable, patience)
		if err != nil {
			return err
		}
		stop(p)
		listed.Curve = p.Curve
	}
	listed.Curve.Version = cmp.Or(origin.Version, listed.Curve.Version)
	return nil
}
