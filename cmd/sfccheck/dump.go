package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
)

const asTheRowsShow = "as the rows show"

// dumpFlags settle what a dump leaves in doubt.
func dumpFlags() []cli.Flag {
	return []cli.Flag{
		columnsFlag("x,y,_,index"), keysFlag(asTheRowsShow), baseFlag(asTheRowsShow),
		&cli.StringFlag{Name: "none", Usage: "the rows have `VALUE` for no neighbour; self is the cell's own index, and repeat another neighbour in place of a diagonal"},
	}
}

// leafFlags are those of dumpFlags that apply to the leaves of a mesh.
func leafFlags() []cli.Flag {
	return []cli.Flag{columnsFlag("level,_,position"), keysFlag("as their column's name says, or plain"), baseFlag("0")}
}

func columnsFlag(example string) cli.Flag {
	return &cli.StringFlag{Name: "columns", Usage: "the columns have these `NAMES`, such as " + example, DefaultText: asTheRowsShow}
}

func keysFlag(byDefault string) cli.Flag {
	return &cli.StringFlag{Name: "keys", Usage: "the keys have this `FORM`: plain, digits, binary, geohash, tiles, marker, s2, token, offset=N or depth=N", DefaultText: byDefault}
}

func baseFlag(byDefault string) cli.Flag {
	return &cli.StringFlag{Name: "base", Usage: "the rows count from `N`, 0 or 1", DefaultText: byDefault}
}

// dumpOptions reads whichever of dumpFlags the command has.
func (c *call) dumpOptions() (audit.DumpOptions, error) {
	domain, err := c.domain()
	options := audit.DumpOptions{Keys: c.flags.String("keys"), None: c.flags.String("none"), Domain: domain}
	if err != nil {
		return options, err
	}
	if c.flags.IsSet("columns") {
		options.Columns = commaList(c.flags.String("columns"))
		if len(options.Columns) == 0 {
			return options, misuse(c.flags, "--columns names no column")
		}
	}
	if base := c.flags.String("base"); base != "" {
		options.Base = new(slices.Index([]string{"0", "1"}, base))
		if *options.Base < 0 {
			return options, misuse(c.flags, "--base takes 0 or 1")
		}
	}
	return options, nil
}

// refuseDumpFlags is for a call that reads no rows. They would come with the given argument.
func (c *call) refuseDumpFlags(argument string) error {
	for _, flag := range dumpFlags() {
		if name := flag.Names()[0]; c.flags.IsSet(name) {
			return misuse(c.flags, "--%s goes with %s", name, argument)
		}
	}
	return nil
}

func (c *call) readDump(path string) (*audit.Dump, error) {
	options, err := c.dumpOptions()
	if err != nil {
		return nil, err
	}
	c.progress.set("reading %s", path)
	defer c.progress.makeRoom()
	return readInput(c, path, func(r io.Reader, name string) (*audit.Dump, error) { return audit.ReadDump(c.ctx, r, name, options) })
}
