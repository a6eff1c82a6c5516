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
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

var meshFormats = []string{"text", "csv", "json", "npz"}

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
			rootsFlag(), periodicFlag(), formatFlag(meshFormats...),
		}, leafFlags()...),
	}, 2, 2, listMesh)
}

func listMesh(c *call) error {
	format := c.format
	if format == "npz" && c.flags.Bool("balance") {
		return misuse(c.flags, "npz holds adjacency; write the balanced leaves as csv, and run mesh on those")
	}
	m, err := c.load(c.args[0])
	if err != nil {
		return err
	}
	leaves, err := c.readMesh(m, c.args[1])
	if err != nil {
		return err
	}
	reach := mesh.Reach(c.flags.Bool("touching"))
	switch {
	case c.flags.Bool("balance"):
		return meshError(m, writeBalanced(c, m, leaves, reach, format))
	case format != "npz":
		return meshError(m, writeAdjacency(c, m, leaves, reach, format))
	}
	c.progress.set("finding the neighbours of %s", text.Count(len(leaves.Leaves()), "cell"))
	a, err := leaves.Adjacency(c.ctx, reach, runtime.GOMAXPROCS(0))
	if err != nil {
		return meshError(m, err)
	}
	return report.AdjacencyNPZ(c.out, a)
}

func (c *call) readMesh(m *model.Model, path string) (*mesh.Mesh, error) {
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
	leaves, err := readInput(c, path, func(r io.Reader, name string) (*mesh.Mesh, error) {
		return audit.ReadLeaves(c.ctx, r, name, m, contacts, options)
	})
	return leaves, meshError(m, err)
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

func writeBalanced(c *call, m *model.Model, leaves *mesh.Mesh, reach mesh.Reach, format string) error {
	c.progress.set("balancing %s", text.Count(len(leaves.Leaves()), "cell"))
	balanced, err := leaves.Balance(c.ctx, reach)
	if err != nil {
		return err
	}
	rows := report.NewNumbers(c.out, format, m.Name(), "leaves", leafColumns(balanced, ""))
	for i, leaf := range balanced.Leaves() {
		writeLeaf(rows, leaf)
		if err := cmp.Or(rows.EndRow(), c.reached(i, len(balanced.Leaves()))); err != nil {
			return err
		}
	}
	return rows.Close()
}

func writeAdjacency(c *call, m *model.Model, leaves *mesh.Mesh, reach mesh.Reach, format string) error {
	neighbors, err := leaves.Neighbors(reach)
	if err != nil {
		return err
	}
	ownFacet, err := c.facetsOfMesh(m)
	if err != nil {
		return err
	}
	columns := slices.Concat(leafColumns(leaves, ""), leafColumns(leaves, "neighbor_"),
		[]report.NumberColumn{{Name: "dimension"}, {Name: "facet"}, {Name: "neighbor_facet"}})
	rows, all := report.NewNumbers(c.out, format, m.Name(), "contacts", columns), leaves.Leaves()
	for i, row := range neighbors {
		slices.SortStableFunc(row, func(a, b mesh.Neighbor) int { return cmp.Compare(a.Leaf, b.Leaf) })
		for _, n := range row {
			writeLeaf(rows, all[i])
			writeLeaf(rows, all[n.Leaf])
			rows.Int(int(n.Dimension))
			rows.Facet(ownFacet(all[i], n.Facet))
			rows.Facet(ownFacet(all[n.Leaf], n.BackFacet))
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
