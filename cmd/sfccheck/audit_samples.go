package main

import (
	"fmt"
	"io"
	"os"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

func (c *call) readDump(path string) (*audit.Dump, error) {
	c.progress.set("reading %s", path)
	d, err := readInput(c, path, func(r io.Reader, name string) (*audit.Dump, error) { return audit.ReadDump(c.ctx, r, name) })
	c.progress.makeRoom()
	if err != nil {
		return nil, err
	}
	for _, name := range d.Ignored {
		fmt.Fprintf(os.Stderr, "sfccheck: warning: the column %s is ignored\n", text.Quote(name))
	}
	return d, nil
}

// finderForRows returns the finder that rows are about. Where only coordinates
// count, a model of cubes serves however its states and points are arranged.
func (c *call) finderForRows(m *model.Model, level int, withNeighbors bool) (*finder.Finder, error) {
	if _, err := finder.LastPosition(m.Branching(), level); err != nil {
		return nil, err
	}
	if !withNeighbors {
		if grid, ok := m.AsGrid(); ok {
			m = grid
		}
	}
	r, err := c.soundTables(c.args[0], m)
	if err != nil {
		return nil, err
	}
	return finder.New(r.Tables), nil
}

func auditSamples(c *call) error {
	level, err := integerFlag(c.flags, "level")
	if err != nil {
		return err
	}
	base, given := map[string]*audit.Base{"": nil, "0": {}, "1": {Index: 1, Cell: 1}}[c.flags.String("base")]
	path := c.flags.String("samples")
	switch {
	case !given:
		return misuse(c.flags, "--base takes 0 or 1")
	case c.flags.IsSet("position"):
		return misuse(c.flags, "--position is for a finder, and does not go with --samples")
	case path == "-" && c.args[0] == "-":
		return misuse(c.flags, "the samples and the model cannot both come from standard input")
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	d, err := c.readDump(c.flags.String("samples"))
	if err != nil {
		return err
	}
	f, err := c.finderForRows(m, level, d.Facets > 0)
	if err != nil {
		return err
	}

	c.progress.set("checking %s", text.Count(d.Len(), "row"))
	result, code := report.Samples{Dump: d, Model: m.Name()}, exitOK
	result.SampleReport, err = audit.Samples(c.ctx, f, level, d, base)
	if err != nil {
		return err
	} else if result.Wrong > 0 {
		code = exitViolation
	}
	if c.flags.String("format") == "json" {
		return conclude(code, result.JSON(c.out))
	}
	return conclude(code, result.Text(c.out, c.out.colour()))
}
