package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/report"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/vtu"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

var meshFormats = []string{"text", "csv", "json", "npz", "vtu"}

func meshCommand() *cli.Command {
	return command(&cli.Command{
		Name:      "mesh",
		Usage:     "list the neighbours in an adaptive mesh, or balance it",
		ArgsUsage: "MODEL LEAVES",
		Description: "LEAVES is a table with the columns level,position or level,x,y,…. They may be of any levels,\n" +
			"and may leave gaps. Prints a row for each leaf and each leaf that is adjacent to it.\n\n" +
			"Example: sfccheck mesh --periodic x hilbert examples/leaves.csv\n" +
			"         sfccheck mesh --balance --touching -o balanced.csv hilbert examples/leaves.csv",
		Flags: append([]cli.Flag{
			switchFlag("touching", "count leaves that meet at a corner or an edge as adjacent"),
			switchFlag("balance", "print the coarsest refinement in which adjacent leaves differ by at most a level"),
			switchFlag("check", "only say whether the leaves are balanced (exit 0), or show two that are not (exit 1)"),
			&cli.StringFlag{Name: "parts", Usage: "cut the leaves into `N` equal runs, and add the part of each"},
			rootsFlag(), periodicFlag(), formatFlag(meshFormats...),
		}, leafFlags()...),
	}, 2, 2, listMesh)
}

func checkMeshFlags(c *call) error {
	switch {
	case c.flags.Bool("check") && (c.flags.Bool("balance") || c.flags.IsSet("parts")):
		return misuse(c.flags, "--check prints no leaves, so it goes with neither --balance nor --parts")
	case c.flags.Bool("check") && c.format != "text" && c.format != "json":
		return misuse(c.flags, "--check prints text or json, and not %s", c.format)
	case c.format == "npz" && c.flags.Bool("balance"):
		return misuse(c.flags, "npz holds adjacency; write the balanced leaves as csv, and run mesh on those")
	case c.format == "npz" && c.flags.IsSet("parts"):
		return misuse(c.flags, "npz holds adjacency, and no parts")
	}
	return nil
}

func listMesh(c *call) error {
	if err := checkMeshFlags(c); err != nil {
		return err
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	reach := mesh.Reach(c.flags.Bool("touching"))
	if c.flags.Bool("check") {
		return checkBalance(c, m, reach)
	}
	leaves, err := c.readMesh(m, c.args[1])
	if err != nil {
		return err
	}
	if c.flags.Bool("balance") {
		c.progress.set("balancing %s", text.Count(len(leaves.Leaves()), "cell"))
		leaves, err = leaves.Balance(c.ctx, reach)
		if err != nil {
			return meshError(m, err)
		}
	}
	parts, err := c.partition(leaves)
	switch {
	case err != nil:
		return err
	case c.format == "vtu":
		return vtu.Write(c.ctx, c.out, m, leaves.Leaves(), parts)
	case c.flags.Bool("balance"):
		return writeLeaves(c, m, leaves, parts)
	case c.format != "npz":
		return meshError(m, writeAdjacency(c, m, leaves, reach, parts))
	}
	c.progress.set("finding the neighbours of %s", text.Count(len(leaves.Leaves()), "cell"))
	a, err := leaves.Adjacency(c.ctx, reach, runtime.GOMAXPROCS(0))
	if err != nil {
		return meshError(m, err)
	}
	return report.AdjacencyNPZ(c.out, a)
}

// partition returns the parts that --parts asks for, or nil.
func (c *call) partition(leaves *mesh.Mesh) (mesh.Partition, error) {
	if !c.flags.IsSet("parts") {
		return nil, nil
	}
	count, err := integerFlag(c.flags, "parts")
	if err != nil {
		return nil, err
	}
	return leaves.Split(count)
}

func checkBalance(c *call, m *model.Model, reach mesh.Reach) error {
	r, err := readLeafDump(c, m, c.args[1], func(r io.Reader, name string, contacts *finder.Contacts, options audit.DumpOptions) (*audit.BalanceReport, error) {
		return audit.Balance(c.ctx, r, name, m, contacts, options, reach)
	})
	if err != nil {
		return err
	}
	code := exitOK
	if r.Pair != nil {
		code = exitViolation
	}
	if c.format == "json" {
		return conclude(code, report.BalanceJSON(c.out, m.Name(), r))
	}
	return conclude(code, report.BalanceText(c.out, r, bool(reach)))
}

func (c *call) readMesh(m *model.Model, path string) (*mesh.Mesh, error) {
	return readLeafDump(c, m, path, func(r io.Reader, name string, contacts *finder.Contacts, options audit.DumpOptions) (*mesh.Mesh, error) {
		return audit.ReadLeaves(c.ctx, r, name, m, contacts, options)
	})
}

// readLeafDump gives a function the file, the model's proved contacts and the options for dumps.
func readLeafDump[T any](c *call, m *model.Model, path string, read func(io.Reader, string, *finder.Contacts, audit.DumpOptions) (*T, error)) (*T, error) {
	if path == "-" && c.args[0] == "-" {
		return nil, misuse(c.flags, "the leaves and the model cannot both come from standard input")
	}
	options, err := c.dumpOptions()
	if err != nil {
		return nil, err
	}
	contacts, err := c.provedContacts(m)
	if err != nil {
		return nil, err
	}
	c.progress.set("reading %s", path)
	content, err := readInput(c, path, func(r io.Reader, name string) (*T, error) { return read(r, name, contacts, options) })
	return content, meshError(m, err)
}

// meshError gives an error of package mesh its status.
func meshError(m *model.Model, err error) error {
	switch {
	case errors.Is(err, mesh.ErrModel):
		return violation("%s: %w", text.Safe(m.Name()), err)
	case errors.Is(err, mesh.ErrTooLarge):
		return undecided("%w", err)
	}
	return err
}

func leafColumns(leaves *mesh.Mesh, prefix string) []report.NumberColumn {
	var largest uint64
	for _, leaf := range leaves.Leaves() {
		largest = max(largest, leaf.Position)
	}
	return []report.NumberColumn{{Name: prefix + "level"}, {Name: prefix + "position", Largest: largest}}
}

func writeLeaf(rows *report.Numbers, leaf mesh.Leaf) {
	rows.Int(leaf.Level)
	rows.Position(leaf.Position)
}

// reached shows the progress through some leaves now and then, and heeds the context.
func (c *call) reached(leaf, count int) error {
	if leaf%(1<<10) != 0 {
		return nil
	}
	c.progress.set("leaf %s of %s", text.Grouped(leaf), text.Grouped(count))
	return context.Cause(c.ctx)
}

func partColumns(parts mesh.Partition, names ...string) (columns []report.NumberColumn) {
	for i := 0; i < len(names) && parts != nil; i++ {
		columns = append(columns, report.NumberColumn{Name: names[i], Largest: uint64(len(parts))})
	}
	return columns
}

func writeLeaves(c *call, m *model.Model, balanced *mesh.Mesh, parts mesh.Partition) error {
	rows := report.NewNumbers(c.out, c.format, m.Name(), "leaves", slices.Concat(leafColumns(balanced, ""), partColumns(parts, "part")))
	for i, leaf := range balanced.Leaves() {
		writeLeaf(rows, leaf)
		if parts != nil {
			rows.Int(parts.Owner(i))
		}
		if err := cmp.Or(rows.EndRow(), c.reached(i, len(balanced.Leaves()))); err != nil {
			return err
		}
	}
	return rows.Close()
}

func writeAdjacency(c *call, m *model.Model, leaves *mesh.Mesh, reach mesh.Reach, parts mesh.Partition) error {
	neighbors, err := leaves.Neighbors(reach)
	if err != nil {
		return err
	}
	ownFacet, err := c.facetsOfMesh(m)
	if err != nil {
		return err
	}
	columns := slices.Concat(leafColumns(leaves, ""), leafColumns(leaves, "neighbor_"),
		[]report.NumberColumn{{Name: "dimension"}, {Name: "facet"}, {Name: "neighbor_facet"}}, partColumns(parts, "part", "neighbor_part"))
	rows, all := report.NewNumbers(c.out, c.format, m.Name(), "contacts", columns), leaves.Leaves()
	for i, row := range neighbors {
		slices.SortStableFunc(row, func(a, b mesh.Neighbor) int { return cmp.Compare(a.Leaf, b.Leaf) })
		for _, n := range row {
			writeLeaf(rows, all[i])
			writeLeaf(rows, all[n.Leaf])
			rows.Int(int(n.Dimension))
			rows.Facet(ownFacet(all[i], n.Facet))
			rows.Facet(ownFacet(all[n.Leaf], n.BackFacet))
			if parts != nil {
				rows.Int(parts.Owner(i))
				rows.Int(parts.Owner(int(n.Leaf)))
			}
			if err := rows.EndRow(); err != nil {
				return err
			}
		}
		if err := c.reached(i, len(all)); err != nil {
			return err
		}
	}
	return rows.Close()
}
