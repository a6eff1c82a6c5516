package picture

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// DrawMesh draws leaves with the curve through them. They are coloured by part, or by
// level if there are no parts. Of the options, the levels are not used.
//
// In space the leaves are opaque, with a corner cut away, and hide the curve. Labels must
// show inside, so with those only edges are drawn.
func DrawMesh(ctx context.Context, m *model.Model, leaves []mesh.Leaf, parts mesh.Partition, o Options) (*Figure, error) {
	if max(len(leaves), m.Roots()) > o.MostCells {
		return nil, fmt.Errorf("the mesh has more than the %s that this picture can hold", text.Count(o.MostCells, "cell"))
	}
	l := newLayout(m)
	d, err := newDrawing(ctx, m, eyeForSurfaces, l.frameOf(pointsOf(l.roots()...)), o.Size)
	if err != nil {
		return nil, err
	}

	cells := make([]model.Cell, len(leaves))
	for i, leaf := range leaves {
		root, path := tables.PathOf(m.Branching(), leaf.Level, leaf.Position)
		cells[i], err = m.CellIn(root, path...)
		if err := cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
	}
	cells = l.placeAll(cells)
	colour := leafColours(cells, parts)
	if d.hasDepth() && !o.NoGrid && len(o.Labels) == 0 {
		roots := l.roots()
		for _, run := range runsOfRoots(cells) {
			err = cmp.Or(err, d.cutAway(m, roots[cells[run[0]].Root], cells[run[0]:run[1]], func(leaf int) color.NRGBA { return colour(run[0] + leaf) }))
		}
		d.numberRoots(roots)
		return d.Figure, err
	}
	if !o.NoGrid {
		d.leaves(cells, colour)
	}
	d.markRoots(l, o.Mesh)
	if len(o.Curves) > 0 {
		d.curveByRoots(cells, min(d.Width/150, d.room(cells)/8), func(float64) color.NRGBA { return ink })
	}
	return d.Figure, cmp.Or(d.labels(m, cells, o.Labels), context.Cause(ctx))
}

func leafColours(cells []model.Cell, parts mesh.Partition) func(leaf int) color.NRGBA {
	if parts != nil {
		return func(leaf int) color.NRGBA { return mix(distinct[1+parts.Owner(leaf)%(len(distinct)-1)], white, 0.5) }
	}
	byLevel := func(a, b model.Cell) int { return cmp.Compare(a.Level(), b.Level()) }
	coarsest, finest := slices.MinFunc(cells, byLevel).Level(), slices.MaxFunc(cells, byLevel).Level()
	return func(leaf int) color.NRGBA {
		return mix(rgb(0xDCEBF5), blue, 0.8*float64(cells[leaf].Level()-coarsest)/float64(max(1, finest-coarsest)))
	}
}

func (d drawing) leaves(cells []model.Cell, colour func(leaf int) color.NRGBA) {
	width := min(0.6, d.room(cells)/16)
	for i, cell := range cells {
		if d.solid() { // faces would hide what lies behind
			d.cell(cell.Points, none, mix(colour(i), grey, 0.2), width)
		} else {
			d.cell(cell.Points, colour(i), white, width)
		}
	}
}
