package vtu

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A kind is VTK's number for a type of cell.
type kind int

const (
	line           kind = 3
	triangle       kind = 5
	polygon        kind = 7
	quadrilateral  kind = 9
	tetrahedron    kind = 10
	hexahedron     kind = 12
	convexPointSet kind = 41
)

// A shape is how VTK lists the cells of one state.
type shape struct {
	kind kind
	// corners are numbers of the state's points.
	corners []int
}

func newShape(ctx context.Context, points []model.Point) (*shape, error) {
	solid, err := hull.New(ctx, points)
	if err != nil {
		return nil, err
	}
	corners, d := solid.Vertices(), len(points[0])
	switch {
	case d == 1:
		return &shape{line, corners}, nil
	case d == 2 && len(corners) == 3:
		return &shape{triangle, corners}, nil
	case d == 2 && len(corners) == 4:
		return &shape{quadrilateral, goingRound(corners, solid.Facets())}, nil
	case d == 2:
		return &shape{polygon, goingRound(corners, solid.Facets())}, nil
	case len(corners) == 4:
		return &shape{tetrahedron, corners}, nil
	}
	if binary := inBinaryOrder(exact.Pick(points, corners)); binary != nil {
		return &shape{hexahedron, exact.Pick(exact.Pick(corners, binary), []int{0, 1, 3, 2, 4, 5, 7, 6})}, nil
	}
	return &shape{convexPointSet, corners}, nil
}

// goingRound orders the corners of a polygon so that each shares a side with the next.
func goingRound(corners []int, sides []hull.Facet) []int {
	ring := corners[:1:1]
	for len(ring) < len(corners) {
		last := ring[len(ring)-1]
		next := slices.IndexFunc(corners, func(corner int) bool {
			holdsBoth := func(side hull.Facet) bool {
				return slices.Contains(side.Points, last) && slices.Contains(side.Points, corner)
			}
			return !slices.Contains(ring, corner) && slices.ContainsFunc(sides, holdsBoth)
		})
		ring = append(ring, corners[next])
	}
	return ring
}

// inBinaryOrder returns the point at each corner of the cube, or nil if they are no parallelepiped.
func inBinaryOrder(points []model.Point) []int {
	cornerOf := exact.CubeCorners(points)
	if cornerOf == nil {
		return nil
	}
	pointAt := make([]int, len(points))
	for point, corner := range cornerOf {
		pointAt[corner] = point
	}
	return pointAt
}

// arrange returns a cell's corners. It mirrors their order where VTK would else find a negative volume.
func (s *shape) arrange(points []r3.Vec) []r3.Vec {
	p := exact.Pick(points, s.corners)
	normal := func(a, b int) r3.Vec { return r3.Cross(r3.Sub(p[a], p[0]), r3.Sub(p[b], p[0])) }
	switch s.kind {
	case triangle, quadrilateral, polygon:
		if normal(1, 2).Z < 0 {
			slices.Reverse(p)
		}
	case tetrahedron:
		if r3.Dot(normal(1, 2), r3.Sub(p[3], p[0])) < 0 {
			p[1], p[2] = p[2], p[1]
		}
	case hexahedron:
		if r3.Dot(normal(1, 3), r3.Sub(p[4], p[0])) < 0 {
			return slices.Concat(p[4:], p[:4])
		}
	}
	return p
}
