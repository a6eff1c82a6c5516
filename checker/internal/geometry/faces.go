package geometry

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Face is the sorted indices of the corners of a face of a solid.
type Face []int

// facetsAround returns the facets that hold all of some points.
func (s *Solid) facetsAround(points []int) (facets []int) {
	for f, facet := range s.Facets {
		if !slices.ContainsFunc(points, func(i int) bool { return !slices.Contains(facet.Points, i) }) {
			facets = append(facets, f)
		}
	}
	return facets
}

// Describe returns the dimension of a face, and its number if it is a facet, or else -1.
func (s *Solid) Describe(face Face) (dimension, facet int) {
	dimension = exact.FormOf(exact.Pick(s.Points, face)).Dimension()
	if dimension != s.Polytope.Dimension()-1 {
		return dimension, noFacet
	}
	return dimension, s.facetsAround(face)[0]
}

// PartOf returns the face of the image of inner that lies in a face of s. The image must
// lie in s. The result is nil if it does not reach that face.
func (s *Solid) PartOf(face Face, inner *Solid, image exact.Affine) (part Face) {
	facets := s.facetsAround(face)
	for _, i := range inner.Vertices {
		x := image.Apply(inner.Points[i])
		if !slices.ContainsFunc(facets, func(f int) bool { return s.Facets[f].Side(x) != 0 }) {
			part = append(part, i)
		}
	}
	return part
}

// isFace reports whether some corners are all those of a proper face.
func (s *Solid) isFace(corners []int) bool {
	least := s.PartOf(corners, s, exact.Identity(s.Polytope.Dimension()))
	return len(s.facetsAround(corners)) > 0 && len(least) == len(corners)
}

// An Intersection is what two solids have in common.
type Intersection struct {
	// Dimension is -1 if that is nothing.
	Dimension int
	// IsFace says that it is a proper face of each. Corners then lists that face of the
	// first, and OtherCorners the corner of the second that lies on each.
	IsFace                bool
	Corners, OtherCorners []int
}

// Intersect intersects x with the image of y.
//
// If their common corners are a face of each, the intersection holds that face. If it has
// no higher dimension, it lies in the face's span, where each solid has only the face.
func Intersect(ctx context.Context, x, y *Solid, image exact.Affine) (Intersection, error) {
	if slices.ContainsFunc(x.Facets, func(f hull.Facet) bool {
		nearest, _ := y.least(image, f.Normal)
		return nearest.Cmp(f.Offset) > 0
	}) {
		return Intersection{Dimension: -1}, nil
	}
	images := image.ApplyAll(y.Points)
	moved, err := y.Polytope.Moved(images)
	if err != nil {
		return Intersection{}, err
	}
	var common Intersection
	common.Dimension, err = hull.IntersectionDimension(ctx, x.Polytope, moved)
	if err != nil {
		return Intersection{}, err
	}
	for _, i := range x.Vertices {
		for _, k := range y.Vertices {
			if exact.Equal(x.Points[i], images[k]) {
				common.Corners = append(common.Corners, i)
				common.OtherCorners = append(common.OtherCorners, k)
			}
		}
	}
	if common.Corners != nil && x.isFace(common.Corners) && y.isFace(common.OtherCorners) {
		dimension, _ := x.Describe(common.Corners)
		common.IsFace = dimension == common.Dimension
	}
	return common, nil
}
