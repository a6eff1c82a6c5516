package geometry

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A Solid is a polytope of full dimension with its facets in the model's order.
type Solid struct {
	Polytope *hull.Polytope
	// Points and Vertices are those of the Polytope, which copies them on every call.
	Points   exact.Matrix
	Vertices []int
	Facets   []hull.Facet
	Corners  exact.Matrix
	byNormal map[string]int
}

func newSolid(p *hull.Polytope) *Solid {
	points, vertices := p.Points(), p.Vertices()
	s := &Solid{
		Polytope: p,
		Points:   points,
		Vertices: vertices,
		Facets:   orderFacets(p.Facets(), len(points)),
		Corners:  exact.Pick(points, vertices),
		byNormal: map[string]int{},
	}
	for f, facet := range s.Facets {
		s.byNormal[directionKey(facet.Normal)] = f
	}
	return s
}

// Solids holds the solid of each form.
type Solids map[*Form]*Solid

// FindSolids returns the solids of all states. P1 and P2 must hold.
func FindSolids(ctx context.Context, classes *ShapeClasses) (Solids, error) {
	solids := Solids{}
	for _, state := range classes.First {
		if solids[state.Form] != nil {
			continue
		}
		polytope, err := hull.New(ctx, state.Form.Points)
		if err != nil {
			return nil, fmt.Errorf("finding facets: %w", err)
		}
		solids[state.Form] = newSolid(polytope)
	}
	return solids, nil
}

// orderFacets numbers a cube's facets 2a and 2a+1 for the low and high side of
// axis a. Those of anything else stay in lexicographic order of their points.
func orderFacets(facets []hull.Facet, points int) []hull.Facet {
	if d := len(facets) / 2; len(facets)%2 != 0 || d >= bits.UintSize-1 || points != 1<<d {
		return facets
	}
	ordered := make([]hull.Facet, len(facets))
	for _, facet := range facets {
		always, ever := points-1, 0
		for _, i := range facet.Points {
			always, ever = always&i, ever|i
		}
		// Half of the indices agree in a bit only if they are a side of the cube.
		fixed := uint(always | (points-1)&^ever)
		if 2*len(facet.Points) != points || fixed == 0 {
			return facets
		}
		axis := bits.TrailingZeros(fixed)
		ordered[2*axis+always>>axis] = facet
	}
	return ordered
}

// directionKey is the same for all positive multiples of a non-zero vector.
func directionKey(v exact.Vector) string {
	lead := v[slices.IndexFunc(v, func(x exact.Number) bool { return !x.IsZero() })]
	return exact.Key(exact.Scaled(exact.Int(int64(lead.Sign())).Div(lead), v))
}

// noFacet stands where a face is of lower dimension than a facet.
const noFacet = -1

// extent returns the largest value of normal·x on the image of s under an
// invertible map, and the facet of s on which it is taken, or noFacet.
func (s *Solid) extent(image exact.Affine, normal exact.Vector) (largest exact.Number, facet int) {
	direction, constant := image.PullBack(normal)
	if f, ok := s.byNormal[directionKey(direction)]; ok {
		return exact.Dot(direction, s.Points[s.Facets[f].Points[0]]).Add(constant), f
	}
	largest = exact.Dot(direction, s.Corners[0])
	for _, corner := range s.Corners[1:] {
		if value := exact.Dot(direction, corner); value.Cmp(largest) > 0 {
			largest = value
		}
	}
	return largest.Add(constant), noFacet
}

// least is the counterpart of extent for the smallest value.
func (s *Solid) least(image exact.Affine, normal exact.Vector) (smallest exact.Number, facet int) {
	largest, facet := s.extent(image, exact.Scaled(exact.One.Neg(), normal))
	return largest.Neg(), facet
}

// Holds reports whether the image of inner lies in s.
func (s *Solid) Holds(inner *Solid, image exact.Affine) bool {
	return !slices.ContainsFunc(s.Facets, func(f hull.Facet) bool {
		largest, _ := inner.extent(image, f.Normal)
		return largest.Cmp(f.Offset) > 0
	})
}

// CornersOf returns the indices of the points that are corners of a facet.
func (s *Solid) CornersOf(facet int) []int {
	return slices.DeleteFunc(slices.Clone(s.Facets[facet].Points), func(i int) bool {
		_, isCorner := slices.BinarySearch(s.Vertices, i)
		return !isCorner
	})
}
