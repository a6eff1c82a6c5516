package audit

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// A BalanceReport says whether adjacent leaves differ by at most one level.
type BalanceReport struct {
	Leaves int
	// Pair is nil if they do. Otherwise it has the first leaf that is too coarse for another, and that other.
	Pair []PlacedLeaf
}

// A PlacedLeaf is a leaf, with where a dump has it.
type PlacedLeaf struct {
	mesh.Leaf
	Line int
	// Place is the file and the line, in words.
	Place string
}

// Balance reads leaves as [ReadLeaves] does, and checks that they are balanced.
func Balance(ctx context.Context, r io.Reader, file string, m *model.Model, contacts *finder.Contacts, options DumpOptions, reach mesh.Reach) (*BalanceReport, error) {
	if err := needModel(m); err != nil {
		return nil, err
	}
	d, err := readLeaves(ctx, r, file, m, contacts, options)
	if err != nil {
		return nil, err
	}
	neighbors, err := d.mesh.Neighbors(reach)
	if err != nil {
		return nil, err
	}
	leaves := d.mesh.Leaves()
	report := &BalanceReport{Leaves: len(leaves)}
	for i, row := range neighbors {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		row = slices.DeleteFunc(row, func(n mesh.Neighbor) bool { return leaves[n.Leaf].Level <= leaves[i].Level+1 })
		if len(row) > 0 {
			first := slices.MinFunc(row, func(a, b mesh.Neighbor) int { return cmp.Compare(a.Leaf, b.Leaf) })
			report.Pair = []PlacedLeaf{d.place(leaves[i]), d.place(leaves[first.Leaf])}
			break
		}
	}
	return report, nil
}

func (d *leafDump) place(leaf mesh.Leaf) PlacedLeaf {
	line := d.layout.Line(slices.Index(d.rows, leaf))
	return PlacedLeaf{leaf, line, d.layout.Place(line)}
}
