package geometry

import (
	"context"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A ContactKind says how much two solids in dimension d have in common.
type ContactKind uint8

// The kinds, from the least in common to the most.
const (
	Apart       ContactKind = iota // less than dimension d-1
	Neighbors                      // exactly a facet of each
	Misaligned                     // dimension d-1, but not a whole facet of each
	Overlapping                    // dimension d
)

// classify says how x and the image of y lie to each other. The join has the facets
// if they are neighbours or misaligned, and the corners too if they are neighbours.
//
// Two solids meet in dimension d-1 only within a hyperplane that carries a facet
// of each and separates them. So the facets of x are tried first, and a linear
// program is needed only for the pairs that they leave open.
func classify(ctx context.Context, x, y *Solid, image exact.Affine) (ContactKind, finding.Join, error) {
	kind := Overlapping
	var join finding.Join
	dimension := x.Polytope.Dimension()
	for f, facet := range x.Facets {
		nearest, otherFacet := y.least(image, facet.Normal)
		side := nearest.Cmp(facet.Offset)
		if side < 0 {
			continue
		}
		if side > 0 || otherFacet == noFacet {
			return Apart, finding.Join{}, nil
		}
		join = finding.Join{Facet: f, OtherFacet: otherFacet}
		join.Corners = matchCorners(x, y, image, join)
		if join.Corners != nil {
			return Neighbors, join, nil
		}
		kind = Misaligned
		dimension--
		break
	}

	moved, err := y.Polytope.Moved(image.ApplyAll(y.Points))
	if err != nil {
		return Apart, finding.Join{}, err
	}
	common, err := hull.IntersectionDimension(ctx, x.Polytope, moved)
	if err != nil || common < dimension {
		return Apart, finding.Join{}, err
	}
	return kind, join, nil
}

// matchCorners pairs the corners of two facets if they are the same points, and
// else returns nil.
func matchCorners(x, y *Solid, image exact.Affine, join finding.Join) [][2]int {
	own, others := x.CornersOf(join.Facet), y.CornersOf(join.OtherFacet)
	if len(own) != len(others) {
		return nil
	}
	otherAt := make(map[string]int, len(others))
	for _, i := range others {
		otherAt[exact.Key(image.Apply(y.Points[i]))] = i
	}
	corners := make([][2]int, len(own))
	for n, i := range own {
		other, ok := otherAt[exact.Key(x.Points[i])]
		if !ok {
			return nil
		}
		corners[n] = [2]int{i, other}
	}
	return corners
}
