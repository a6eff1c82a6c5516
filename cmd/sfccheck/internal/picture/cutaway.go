package picture

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A cutAway draws the leaves of a mesh in space as opaque solids, without those in the
// corner that is nearest to the eye.
type cutAway struct {
	drawing
	model  *model.Model
	leaves []model.Cell // in curve order
	colour func(leaf int) color.NRGBA
	// solids holds a hull for each state. Its cells all have their facets at the same points.
	solids map[int]*hull.Polytope
	kept   []bool
	// sharers counts the kept leaves that have a facet with the given corners.
	sharers map[string]int
	width   float64
}

func (d drawing) cutAway(m *model.Model, root model.Cell, leaves []model.Cell, colour func(leaf int) color.NRGBA) error {
	c := &cutAway{
		drawing: d, model: m, leaves: leaves, colour: colour, solids: map[int]*hull.Polytope{},
		kept: d.outsideCut(leaves), sharers: map[string]int{}, width: min(0.5, d.room(leaves)/24),
	}
	for i, leaf := range leaves {
		if !c.kept[i] {
			continue
		}
		solid, err := c.solidOf(leaf)
		if err != nil {
			return err
		}
		for _, facet := range solid.Facets() {
			c.sharers[cornerKey(leaf, facet.Points, solid.Vertices())]++
		}
	}
	d.cell(root.Points, none, gridLine, 0.6) // which shows what was cut away
	return c.drawWithin(root, 0, len(leaves))
}

// outsideCut reports, for each leaf, whether it stays clear of the corner that is cut away.
// That corner reaches to the median of the leaves on each axis, which is where they are fine.
func (d drawing) outsideCut(leaves []model.Cell) []bool {
	kept := make([]bool, len(leaves))
	for axis, towardsEye := range [3]float64{1, -1, 1} {
		reach := make([]float64, len(leaves))
		for i, leaf := range leaves {
			reach[i] = towardsEye * d.inSpace(leaf.Points[0])[axis]
			for _, p := range leaf.Points[1:] {
				reach[i] = max(reach[i], towardsEye*d.inSpace(p)[axis])
			}
		}
		median := slices.Sorted(slices.Values(reach))[(len(reach)-1)/2]
		for i := range kept {
			kept[i] = kept[i] || reach[i] <= median
		}
	}
	return kept
}

func (c *cutAway) solidOf(cell model.Cell) (_ *hull.Polytope, err error) {
	if c.solids[cell.State] == nil {
		c.solids[cell.State], err = hull.New(c.ctx, cell.Points)
	}
	return c.solids[cell.State], cmp.Or(err, context.Cause(c.ctx))
}

// drawWithin draws the leaves from first up to end, which lie in one cell, from back to front.
func (c *cutAway) drawWithin(cell model.Cell, first, end int) error {
	if c.leaves[first].Level() == cell.Level() {
		return c.drawLeaf(first)
	}
	type branch struct {
		model.Cell
		first, end int
		nearness   float64
	}
	var branches []branch
	for i := first; i < end; i++ {
		j := c.leaves[i].Path[cell.Level()]
		if i == first || j != c.leaves[i-1].Path[cell.Level()] {
			child := c.model.Child(cell, j)
			branches = append(branches, branch{Cell: child, first: i, nearness: c.middle(child.Points).nearness})
		}
		branches[len(branches)-1].end = i + 1
	}
	// Of equal boxes, the one with the nearer middle is in front. Of two halves, it need not be.
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(a.nearness, b.nearness) })
	if len(branches) == 2 {
		hides, err := c.hides(branches[0].Cell, branches[1].Cell)
		if err != nil {
			return err
		}
		if hides {
			slices.Reverse(branches)
		}
	}
	for _, b := range branches {
		if err := c.drawWithin(b.Cell, b.first, b.end); err != nil {
			return err
		}
	}
	return nil
}

// hides reports whether one cell shares a facet with another that it turns away from the eye.
func (c *cutAway) hides(front, back model.Cell) (bool, error) {
	solid, err := c.solidOf(front)
	if err != nil {
		return false, err
	}
	notInBack := func(p model.Point) bool {
		return !slices.ContainsFunc(back.Points, func(q model.Point) bool { return exact.Equal(p, q) })
	}
	for _, facet := range solid.Facets() {
		if points := exact.Pick(front.Points, facet.Points); !slices.ContainsFunc(points, notInBack) {
			return c.outwards(front, points).Z < 0, nil
		}
	}
	return false, nil
}

// drawLeaf draws the facets that face the eye, unless the same facet of another leaf covers them.
func (c *cutAway) drawLeaf(i int) error {
	leaf := c.leaves[i]
	solid, err := c.solidOf(leaf)
	if err != nil || !c.kept[i] {
		return err
	}
	light := r3.Unit(r3.Vec{X: -0.35, Y: 0.8, Z: 0.5}) // from the upper left
	for _, facet := range solid.Facets() {
		if c.sharers[cornerKey(leaf, facet.Points, solid.Vertices())] > 1 {
			continue
		}
		points := exact.Pick(leaf.Points, facet.Points)
		if normal := c.outwards(leaf, points); normal.Z > 0 {
			fill := mix(c.colour(i), ink, 0.2*(1-r3.Dot(normal, light)))
			c.polygon(c.outline(points), fill, mix(fill, ink, 0.55), c.width)
		}
	}
	return nil
}

// outwards returns the unit normal of a cell's facet, with Z towards the eye.
func (c *cutAway) outwards(cell model.Cell, facet []model.Point) r3.Vec {
	seen := func(p model.Point) r3.Vec {
		s := c.project(p)
		return r3.Vec{X: s.X, Y: s.Y, Z: s.nearness * c.scale}
	}
	middle := seen(exact.Mean(facet))
	var normal r3.Vec
	for i := 1; i < len(facet); i++ { // two points may lie in line with the middle
		across := r3.Cross(r3.Sub(seen(facet[i-1]), middle), r3.Sub(seen(facet[i]), middle))
		if r3.Norm(across) > r3.Norm(normal) {
			normal = across
		}
	}
	if r3.Dot(normal, r3.Sub(middle, seen(exact.Mean(cell.Points)))) < 0 {
		normal = r3.Scale(-1, normal)
	}
	return r3.Unit(normal)
}
