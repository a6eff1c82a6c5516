package coarse

import (
	"encoding/binary"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Gluing lays a face of one root on a face of another, by an affine map. Few occur, however
// many roots there are, and equal ones from one source are the same pointer.
type Gluing struct {
	// Corners are those of the first root's face, sorted. OtherCorners holds the one on each.
	Corners, OtherCorners []int
	Dimension             int
	// Facet and OtherFacet are None unless the faces are facets.
	Facet, OtherFacet int
}

// image returns the corner that lies on one of the first root's, or None.
func (g *Gluing) image(corner int) int {
	if i, found := slices.BinarySearch(g.Corners, corner); found {
		return g.OtherCorners[i]
	}
	return None
}

// covers reports whether part is g, or g on a smaller face.
func (g *Gluing) covers(part *Gluing) bool {
	for i, corner := range part.Corners {
		if g.image(corner) != part.OtherCorners[i] {
			return false
		}
	}
	return true
}

// A cornerPair is a corner of one root, and the corner of another that lies on it.
type cornerPair struct{ own, other int }

func byOwnCorner(a, b cornerPair) int { return a.own - b.own }

// A pairCache remembers something for each two shapes and list of corner pairs.
type pairCache[T any] struct {
	known map[[2]*Shape]map[string]T
	key   []byte
}

func (c *pairCache[T]) get(own, other *Shape, pairs []cornerPair, find func() T) T {
	c.key = c.key[:0]
	for _, p := range pairs {
		c.key = binary.AppendUvarint(c.key, uint64(p.own))
		c.key = binary.AppendUvarint(c.key, uint64(p.other))
	}
	shapes := [2]*Shape{own, other}
	if found, ok := c.known[shapes][string(c.key)]; ok {
		return found
	}
	if c.known == nil {
		c.known = map[[2]*Shape]map[string]T{}
	}
	if c.known[shapes] == nil {
		c.known[shapes] = map[string]T{}
	}
	key := string(c.key)
	found := find()
	c.known[shapes][key] = found
	return found
}

// A gluingSet hands out one pointer for each gluing.
type gluingSet struct{ pairCache[*Gluing] }

// glue takes the corners of a face of each shape, sorted by the first. It returns nil if no
// affine map fits them.
func (s *gluingSet) glue(own, other *Shape, pairs []cornerPair) *Gluing {
	return s.get(own, other, pairs, func() *Gluing {
		g := new(Gluing)
		for _, p := range pairs {
			g.Corners = append(g.Corners, p.own)
			g.OtherCorners = append(g.OtherCorners, p.other)
		}
		form := exact.FormOf(exact.Pick(own.points, g.Corners))
		if !exact.EqualRows(form.Points, exact.FormOf(exact.Pick(other.points, g.OtherCorners)).Points) {
			return nil
		}
		g.Dimension = form.Dimension()
		g.Facet = own.facetWith(g.Corners)
		g.OtherFacet = other.facetWith(slices.Sorted(slices.Values(g.OtherCorners)))
		return g
	})
}
