package checker

import (
	"context"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A meetingKind says how much two solids in dimension d have in common.
type meetingKind uint8

const (
	apart       meetingKind = iota // less than dimension d-1
	neighbors                      // exactly a facet of each
	misaligned                     // dimension d-1, but not a whole facet of each
	overlapping                    // dimension d
)

// A meeting is how two solids lie to each other.
type meeting struct {
	kind meetingKind
	join Join // the facets, if neighbors or misaligned; the corners, if neighbors
}

// meet classifies x and the image of y.
//
// Two solids meet in dimension d-1 only within a hyperplane that carries a facet
// of each and separates them. So the facets of x are tried first, and a linear
// program is needed only for the pairs that they leave open.
func meet(ctx context.Context, x, y *solid, image exact.Affine) (meeting, error) {
	found := meeting{kind: overlapping}
	dimension := x.polytope.Dimension()
	for f, facet := range x.facets {
		nearest, otherFacet := y.least(image, facet.Normal)
		side := nearest.Cmp(facet.Offset)
		if side < 0 {
			continue
		}
		if side > 0 || otherFacet == noFacet {
			return meeting{}, nil
		}
		join := Join{Facet: f, OtherFacet: otherFacet}
		if join.Corners = matchCorners(x, y, image, join); join.Corners != nil {
			return meeting{neighbors, join}, nil
		}
		found, dimension = meeting{misaligned, join}, dimension-1
		break
	}

	moved, err := y.polytope.Moved(image.ApplyAll(y.polytope.Points()))
	if err != nil {
		return meeting{}, err
	}
	common, err := hull.IntersectionDimension(ctx, x.polytope, moved)
	if err != nil || common < dimension {
		return meeting{}, err
	}
	return found, nil
}

// matchCorners pairs the corners of two facets if they are the same points, and
// else returns nil.
func matchCorners(x, y *solid, image exact.Affine, join Join) [][2]int {
	own, others := x.cornersOf(join.Facet), y.cornersOf(join.OtherFacet)
	if len(own) != len(others) {
		return nil
	}
	otherAt := make(map[string]int, len(others))
	for _, i := range others {
		otherAt[exact.Key(image.Apply(y.polytope.Points()[i]))] = i
	}
	corners := make([][2]int, len(own))
	for n, i := range own {
		other, ok := otherAt[exact.Key(x.polytope.Points()[i])]
		if !ok {
			return nil
		}
		corners[n] = [2]int{i, other}
	}
	return corners
}
