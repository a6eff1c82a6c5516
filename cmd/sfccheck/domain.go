package main

import (
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

var scaleNames = []string{finder.Even.String(), finder.Ends.String()}

func domainFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "bounds", Usage: "coordinates are real numbers in the box `LOW..HIGH`, such as -180,-90..180,90"},
		choiceFlag{&cli.StringFlag{
			Name: "scale", Usage: "cut the bounds by the `RULE` even, into equal cells, or ends, as GeoPandas and DuckDB do", DefaultText: scaleNames[0],
			Action: func(_ *cli.Context, scale string) error { return checkChoice("scale", scale, scaleNames) },
		}, scaleNames},
		&cli.StringFlag{Name: "shape", Usage: "only the cells of a box with these `SIDES`, such as 12,5, exist, and a key is a rank among them"},
	}
}

// domain reads domainFlags, if the command has them.
func (c *call) domain() (d audit.Domain, err error) {
	if c.flags.IsSet("shape") {
		shape := c.flags.String("shape")
		for field := range strings.SplitSeq(strings.ReplaceAll(strings.Trim(shape, "()[] "), "x", ","), ",") {
			side, err := strconv.ParseUint(strings.TrimSpace(field), 10, 64)
			if err != nil || side == 0 {
				return d, misuse(c.flags, "--shape takes the number of cells along each axis, such as 12,5, not %s", text.Quote(shape))
			}
			d.Shape = append(d.Shape, side)
		}
	}
	scale := finder.Even
	if c.flags.String("scale") == finder.Ends.String() {
		scale = finder.Ends
	}
	switch {
	case c.flags.IsSet("bounds"):
		d.Bounds, err = finder.ParseBounds(c.flags.String("bounds"), scale)
	case c.flags.IsSet("scale"):
		err = misuse(c.flags, "--scale goes with --bounds")
	}
	return d, err
}
