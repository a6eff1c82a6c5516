package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/audit/internal/leaves"
	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// ReadMesh is [ReadLeaves] without options, for leaves that each have a level and a key.
func ReadMesh(ctx context.Context, r io.Reader, file string, contacts *finder.Contacts) (*mesh.Mesh, error) {
	return meshOf(readLeaves(ctx, r, file, nil, contacts, DumpOptions{}))
}

// ReadLeaves reads a mesh from a dump in which each leaf has a level, and a key or coordinates.
// The contacts must be those of m. For a leaf that is out of range or overlaps another, the
// error names the lines.
func ReadLeaves(ctx context.Context, r io.Reader, file string, m *model.Model, contacts *finder.Contacts, options DumpOptions) (*mesh.Mesh, error) {
	if err := needModel(m); err != nil {
		return nil, err
	}
	return meshOf(readLeaves(ctx, r, file, m, contacts, options))
}

// A leafDump is a mesh, and the rows that it was read from.
type leafDump struct {
	mesh   *mesh.Mesh
	layout *dump.Layout
	rows   []mesh.Leaf
}

func meshOf(d *leafDump, err error) (*mesh.Mesh, error) {
	if err != nil {
		return nil, err
	}
	return d.mesh, nil
}

func readLeaves(ctx context.Context, r io.Reader, file string, m *model.Model, contacts *finder.Contacts, options DumpOptions) (*leafDump, error) {
	if err := cmp.Or(need("ctx", ctx), need("r", r)); err != nil {
		return nil, err
	}
	shape, err := tables.AutomatonOf(contacts)
	if err != nil {
		return nil, err
	}
	if m != nil && (m.Dimension() != shape.Dimension || m.Branching() != shape.Branching || m.Roots() != len(shape.RootStates)) {
		return nil, errors.New("the contacts are not those of the model")
	}
	choices, err := options.choices()
	if err := cmp.Or(err, needWholeDomain(choices)); err != nil {
		return nil, err
	}
	given := leaves.Options{Branching: shape.Branching, Roots: len(shape.RootStates), Model: m}
	table, err := dump.Read(ctx, r, file, dump.Options{Names: options.Columns, Example: "level,position", Tokens: choices.AreTokens(), Roots: given.Roots > 1})
	if err != nil {
		return nil, err
	}
	if options.Keys != "" {
		given.Form = &choices.Forms[0]
	}
	if choices.CellBase != nil {
		given.Base = *choices.CellBase
	}
	if given.Roots > 1 {
		table = table.WithRoots()
	}
	switch {
	case given.Roots == 1 || given.Form != nil:
	case table.HasTokens():
		given.Form = new(rows.Tokens)
	case table.HasS2IDs():
		given.Form = &rows.KeyForm{Radix: rows.Number, Kind: rows.S2}
	}
	layout, err := table.LeafLayout(shape.Dimension, given.KeysHoldLevel())
	if err != nil {
		return nil, err
	}
	all, err := leaves.Read(ctx, layout, given)
	if err != nil {
		return nil, err
	}

	result, err := mesh.New(contacts, all)
	fault, isOfALeaf := errors.AsType[*mesh.LeafError](err)
	switch {
	case !isOfALeaf:
		return &leafDump{result, layout, all}, err
	case fault.Other < 0:
		return nil, fmt.Errorf("%s: %w", layout.Place(layout.Line(fault.Index)), fault.Err)
	}
	return nil, fmt.Errorf("%s: %w, at %s", layout.Place(layout.Line(fault.Index)), fault.Err, layout.Place(layout.Line(fault.Other)))
}
