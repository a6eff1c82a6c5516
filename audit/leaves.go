package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/mesh"
)

// ReadMesh reads the leaves of a mesh from a dump with the columns level and position.
// For a leaf that is out of range or overlaps another, the error names the lines.
func ReadMesh(ctx context.Context, r io.Reader, file string, contacts *finder.Contacts) (*mesh.Mesh, error) {
	table, err := dump.Read(ctx, r, file, nil)
	if err != nil {
		return nil, err
	}
	rows, err := table.LeafLayout()
	if err != nil {
		return nil, err
	}
	leaves := make([]mesh.Leaf, rows.Len())
	for i := range leaves {
		level, errLevel := unsigned(rows.Level(i), 16)
		position, errPosition := unsigned(rows.Key(i), 64)
		if err := cmp.Or(errLevel, errPosition, ctx.Err()); err != nil {
			return nil, cmp.Or(context.Cause(ctx), err)
		}
		leaves[i] = mesh.Leaf{Level: int(level), Position: position}
	}

	m, err := mesh.New(contacts, leaves)
	fault, isOfALeaf := errors.AsType[*mesh.LeafError](err)
	switch {
	case !isOfALeaf:
		return m, err
	case fault.Other < 0:
		return nil, fmt.Errorf("%s: %w", rows.Place(rows.Line(fault.Index)), fault.Err)
	}
	return nil, fmt.Errorf("%s: %w, at %s", rows.Place(rows.Line(fault.Index)), fault.Err, rows.Place(rows.Line(fault.Other)))
}

func unsigned(field dump.Field, bits int) (uint64, error) {
	n, err := field.Number()
	if err == nil && (n.IsNegative() || n.BitLen() > bits) {
		err = field.Blame(fmt.Errorf("is %w", finder.ErrRange))
	}
	small, _ := n.Uint64()
	return small, err
}
