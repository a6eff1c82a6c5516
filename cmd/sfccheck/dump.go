package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
)

// dumpFlags settle what a dump leaves in doubt.
func dumpFlags() []cli.Flag {
	const byDefault = "as the rows show"
	return []cli.Flag{
		&cli.StringFlag{Name: "columns", Usage: "the dump's columns have these `NAMES`, such as x,y,_,index", DefaultText: byDefault},
		&cli.StringFlag{Name: "keys", Usage: "its keys have this `FORM`: plain, digits, binary, geohash, tiles, marker, s2, offset=N or depth=N", DefaultText: byDefault},
		&cli.StringFlag{Name: "base", Usage: "it counts from `N`, 0 or 1", DefaultText: byDefault},
		&cli.StringFlag{Name: "none", Usage: "it writes `VALUE` for no neighbour; self is the cell's own index"},
	}
}

func (c *call) readDump(path string) (*audit.Dump, error) {
	options := audit.DumpOptions{Keys: c.flags.String("keys"), None: c.flags.String("none")}
	if c.flags.IsSet("columns") {
		options.Columns = commaList(c.flags.String("columns"))
	}
	if base := c.flags.String("base"); base != "" {
		options.Base = new(slices.Index([]string{"0", "1"}, base))
		if *options.Base < 0 {
			return nil, misuse(c.flags, "--base takes 0 or 1")
		}
	}
	c.progress.set("reading %s", path)
	defer c.progress.makeRoom()
	return readInput(c, path, func(r io.Reader, name string) (*audit.Dump, error) { return audit.ReadDump(c.ctx, r, name, options) })
}
