package rows

import (
	"cmp"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// orientCompass finds where north and up are, and words that.
func (c *check) orientCompass() (phrases []string) {
	if c.grid == nil {
		return nil
	}
	var turned []int
	for axis := 1; axis < c.grid.Dimension; axis++ {
		var columns []int
		for column, n := range c.Neighbors {
			if n.EitherWay && n.Facet/2 == axis {
				columns = append(columns, column)
			}
		}
		mirrored := slices.Clone(c.facets)
		for _, column := range columns {
			mirrored[column] ^= 1
		}
		if columns != nil && c.fitting(columns, mirrored) > c.fitting(columns, c.facets) {
			c.facets = mirrored
		}
		turned = append(turned, columns...)
	}
	if all := c.turnCompass(turned); all != nil {
		turned = all
	}
	for _, column := range turned {
		phrases = append(phrases, text.Name(c.Neighbors[column].Name)+" is "+text.Direction(c.offsetOf(c.facets[column])))
	}
	return phrases
}

// fitting counts the sampled rows in which some columns hold the given facets.
func (c *check) fitting(columns, facets []int) (count int) {
	for i := range c.sample {
		r, err := c.read(i)
		if err == nil && r.keyValid && !slices.ContainsFunc(columns, func(column int) bool { return !c.holdsFacet(r, column, facets[column]) }) {
			count++
		}
	}
	return count
}

// turnCompass tries the compass of HEALPix, whose x runs to the north-east and y to the north-west. If
// that fits better, it is taken, and the result is all columns.
func (c *check) turnCompass(compassColumns []int) (columns []int) {
	if compassColumns == nil || c.finder.Roots() == 1 || c.grid.Dimension != 2 {
		return nil
	}
	turned := make([]int, len(c.facets))
	for column, n := range c.Neighbors {
		offset := n.Offset
		if offset == nil {
			offset = c.offsetOf(n.Facet)
		}
		x, y := cmp.Compare(offset[0]+offset[1], 0), cmp.Compare(offset[1]-offset[0], 0)
		switch {
		case y == 0:
			turned[column] = (x + 1) / 2
		case x == 0:
			turned[column] = 2 + (y+1)/2
		default:
			turned[column] = c.addDiagonal([]int{x, y})
		}
		columns = append(columns, column)
	}
	if c.fitting(columns, turned) <= c.fitting(columns, c.facets) {
		return nil
	}
	c.facets = turned
	return columns
}
