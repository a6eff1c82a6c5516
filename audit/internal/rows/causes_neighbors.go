package rows

import (
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// allWrongNeighbors reports whether something holds for each wrong neighbour.
func (c *check) allWrongNeighbors(holds func(r *row, column int) bool) bool {
	return c.allWrong(func(r *row) bool {
		for column, facet := range c.facets {
			if !c.holdsFacet(r, column, facet) && !holds(r, column) {
				return false
			}
		}
		return true
	})
}

func (c *check) clamping() string {
	if len(c.wrong) == 1 { // a 0 for none looks the same in cell 0
		return ""
	}
	if !c.allWrongNeighbors(func(r *row, column int) bool {
		return !r.right[c.facets[column]].exists && r.given[column].Equal(r.key)
	}) {
		return c.clampingOnGrid()
	}
	return "At the border, a cell is given as its own neighbour, as by code that clamps coordinates. " +
		"If that is your way to say that there is none, give --none self."
}

// facetOrder finds that each column holds the neighbours across some facet.
func (c *check) facetOrder() string {
	var moved []string
	var taken []int
	for column, named := range c.facets {
		facet := named
		for tried := 0; slices.Contains(taken, facet) || !c.all(func(r *row) bool { return c.holdsFacet(r, column, facet) }); tried++ {
			if tried == len(c.row.right) {
				return ""
			}
			facet = tried
		}
		taken = append(taken, facet)
		if facet != named {
			if c.all(func(r *row) bool { return !r.given[column].exists }) { // an empty column fits any border
				return ""
			}
			moved = append(moved, text.Name(c.Neighbors[column].Name)+" holds "+c.facetName(facet))
		}
	}
	return "The neighbours are right, but in another order: " + text.List(moved, "and") + ". If that is meant, name the columns so with --columns."
}

// crossedAxes returns those along which a column of a valid row leads out of the grid.
func (c *check) crossedAxes(r *row, column int) (axes []int) {
	cell := r.cellAt(r.position, nil)
	for axis, step := range c.offsetOf(c.facets[column]) {
		if step < 0 && cell[axis].BitLen() == 0 || step > 0 && cell[axis].Add(number.Of(1)).Equal(r.side) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// clampingOnGrid finds neighbours that stay put along each axis on which they leave the grid.
func (c *check) clampingOnGrid() string {
	clamped := map[int]bool{}
	if c.grid == nil || c.hasJoins() || !c.allWrongNeighbors(func(r *row, column int) bool {
		offset, crossed := slices.Clone(c.offsetOf(c.facets[column])), c.crossedAxes(r, column)
		for _, axis := range crossed {
			offset[axis], clamped[axis] = 0, true
		}
		stayed, _ := r.shift(r.position, offset) // it lies in the grid
		return crossed != nil && r.given[column].exists && c.names(r.given[column].Int, stayed.Int)
	}) {
		return ""
	}
	return "At the border, the rows clamp along " + text.List(c.axisNames(clamped), "and") + ": the coordinate stays where it is, and neither wraps nor ends."
}

func (c *check) axisNames(set map[int]bool) (names []string) {
	for axis, name := range text.AxisNames(c.grid.Dimension) {
		if set[axis] {
			names = append(names, name)
		}
	}
	return names
}

// wrapping finds that the rows are right for other periodic axes than those declared.
func (c *check) wrapping() string {
	if c.grid == nil || c.hasJoins() {
		return ""
	}
	wrapped, declared := map[int]bool{}, map[int]bool{}
	c.all(func(r *row) bool {
		for column, given := range r.given {
			for _, axis := range c.crossedAxes(r, column) {
				wrapped[axis] = wrapped[axis] || given.exists
			}
		}
		return true
	})
	var axes []int
	for axis := range c.grid.Dimension {
		declared[axis] = c.finder.Wraps(2 * axis)
		if wrapped[axis] {
			axes = append(axes, axis)
		}
	}
	f, _ := c.finder.Periodic(axes...)        // they are axes of a grid
	other, _ := newCheck(c.ctx, f, c.Reading) // as c was made
	other.orientCompass()
	if !other.all(other.isRight) {
		return ""
	}
	found, given := c.axisNames(wrapped), c.axisNames(declared)
	if found == nil {
		return "The rows wrap along no axis, and --periodic names " + text.List(given, "and") + "."
	}
	message := "The rows wrap round along " + text.List(found, "and")
	if given != nil {
		message += ", and --periodic names " + text.List(given, "and")
	}
	return message + ". If that is meant, give --periodic " + strings.Join(found, ",") + "."
}
