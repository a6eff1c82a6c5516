// Package vtu writes the leaves of a mesh as an unstructured grid of VTK, for ParaView.
package vtu

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// Write gives each leaf corners of its own, and the values level, position, root and, unless parts is nil, part.
func Write(ctx context.Context, w io.Writer, m *model.Model, leaves []mesh.Leaf, parts mesh.Partition) error {
	space, err := newSpace(m)
	if err != nil {
		return err
	}
	shapes, roots, points := make([]*shape, len(leaves)), make([]int, len(leaves)), 0
	known := map[int]*shape{}
	for i, leaf := range leaves {
		var path []int
		roots[i], path = tables.PathOf(m.Branching(), leaf.Level, leaf.Position)
		state := m.RootState(roots[i])
		for _, child := range path {
			state = m.ChildState(state, child)
		}
		if known[state] == nil {
			known[state], err = newShape(ctx, cellOf(m, leaf).Points)
		}
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		shapes[i] = known[state]
		points += len(shapes[i].corners)
	}

	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">
<UnstructuredGrid>
<Piece NumberOfPoints="%d" NumberOfCells="%d">
<Points>
<DataArray type="Float64" NumberOfComponents="3" format="ascii">
`, points, len(leaves))
	for i, leaf := range leaves {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, p := range shapes[i].arrange(space.place(cellOf(m, leaf))) {
			fmt.Fprintln(out, p.X, p.Y, p.Z)
		}
	}
	fmt.Fprint(out, "</DataArray>\n</Points>\n<Cells>\n")
	end := 0
	writeArray(out, "Int64", "connectivity", each(points, func(i int) int { return i }))
	writeArray(out, "Int64", "offsets", each(len(leaves), func(i int) int {
		end += len(shapes[i].corners)
		return end
	}))
	writeArray(out, "UInt8", "types", each(len(leaves), func(i int) int { return int(shapes[i].kind) }))
	fmt.Fprint(out, "</Cells>\n<CellData Scalars=\"level\">\n")
	writeArray(out, "Int32", "level", each(len(leaves), func(i int) int { return leaves[i].Level }))
	writeArray(out, "UInt64", "position", each(len(leaves), func(i int) uint64 { return leaves[i].Position }))
	writeArray(out, "Int32", "root", each(len(leaves), func(i int) int { return roots[i] }))
	if parts != nil {
		writeArray(out, "Int32", "part", each(len(leaves), parts.Owner))
	}
	fmt.Fprint(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")
	return out.Flush()
}

func cellOf(m *model.Model, leaf mesh.Leaf) model.Cell {
	root, path := tables.PathOf(m.Branching(), leaf.Level, leaf.Position)
	cell, _ := m.CellIn(root, path...) // a mesh's leaves are in range
	return cell
}

func each[T int | uint64](count int, value func(int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := range count {
			if !yield(value(i)) {
				return
			}
		}
	}
}

func writeArray[T int | uint64](out io.Writer, kind, name string, values iter.Seq[T]) {
	fmt.Fprintf(out, "<DataArray type=%q Name=%q format=\"ascii\">\n", kind, name)
	for value := range values {
		fmt.Fprintln(out, value)
	}
	fmt.Fprintln(out, "</DataArray>")
}
