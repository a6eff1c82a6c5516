package rows

import (
	"slices"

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
	if !c.allWrongNeighbors(func(r *row, column int) bool {
		return !r.right[c.facets[column]].exists && r.given[column].Equal(r.key)
	}) {
		return ""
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
			moved = append(moved, text.Name(c.Neighbors[column].Name)+" holds "+c.facetName(facet))
		}
	}
	return "The neighbours are right, but in another order: " + text.List(moved, "and") + ". If that is meant, name the columns so with --columns."
}
