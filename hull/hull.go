// Package hull is exact convex geometry in any dimension: the facets of a point
// set, containment, and the dimension of an intersection.
//
// Points may repeat, lie inside the hull or on its boundary, and need not span
// their space. Nothing is rounded.
package hull

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/misuse"
)

// A Point is a list of exact coordinates. It is the same type as model.Point,
// and package model makes the numbers.
type Point = exact.Vector

// MaxFacets limits the facets of a hull, and of the partial hulls on the way.
const MaxFacets = 20000

// ErrTooManyFacets is returned for a hull past [MaxFacets].
var ErrTooManyFacets = fmt.Errorf("a convex hull has more than %d facets", MaxFacets)

// A Halfspace holds the points x with Normal·x ≤ Offset.
type Halfspace struct {
	Normal Point
	Offset exact.Number
}

// Side returns -1, 0 or 1 as x lies strictly inside h, on its boundary or outside.
func (h Halfspace) Side(x Point) int {
	if len(x) != len(h.Normal) {
		panic(fmt.Errorf("Halfspace.Side: the point has %d coordinates, and the normal %d", len(x), len(h.Normal)))
	}
	return exact.Dot(h.Normal, x).Cmp(h.Offset)
}

// A Facet is a face of one dimension less than its polytope, which lies in the
// facet's halfspace.
type Facet struct {
	Halfspace
	// Points are the sorted indices of all the given points that lie on it.
	Points []int
}

// A Polytope is the convex hull of some points. It is immutable: it keeps a copy of
// the points, and every slice that it returns is a new one.
type Polytope struct {
	points    []Point
	dimension int
	facets    []Facet
	vertices  []int
	span      []Halfspace // opposite pairs that hold a flat polytope in its affine hull
}

// New returns the convex hull of at least one point. All
// must have the same number of coordinates. If ctx ends, New returns its cause.
func New(ctx context.Context, points []Point) (*Polytope, error) {
	if err := misuse.Context(ctx); err != nil {
		return nil, err
	}
	if len(points) == 0 || len(points[0]) == 0 {
		return nil, errors.New("a hull needs a point with at least one coordinate")
	}
	for i, p := range points {
		if len(p) != len(points[0]) {
			return nil, fmt.Errorf("point %d has %d coordinates, but point 0 has %d", i, len(p), len(points[0]))
		}
	}

	// In its own coordinates the point set is solid, and the numbers are small.
	form, err := exact.FindForm(ctx, points)
	if err != nil {
		return nil, err
	}
	facets, err := solidFacets(ctx, form)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(facets, func(a, b Facet) int { return slices.Compare(a.Points, b.Points) })
	own := &Polytope{points: form.Points, dimension: form.Dimension(), facets: facets}
	for _, axis := range exact.Identity(len(points[0])).Axes[own.dimension:] {
		own.span = append(own.span, Halfspace{Normal: axis}, Halfspace{Normal: exact.Scaled(exact.One.Neg(), axis)})
	}
	own.vertices = vertices(len(points), facets)
	return own.Moved(points)
}

// Moved returns the hull of points that are an invertible affine image of p's,
// in the same order. The facets keep their order. It is much faster than [New].
func (p *Polytope) Moved(points []Point) (*Polytope, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	form := exact.FormOf(p.points)
	if !slices.EqualFunc(points, p.points, func(a, b Point) bool { return len(a) == len(b) }) ||
		!exact.EqualRows(exact.FormOf(points).Points, form.Points) {
		return nil, errors.New("the points are no affine image of the polytope's")
	}
	toOwn, _ := form.Frame(points).Inverse() // a frame is invertible
	back := form.Frame(p.points).After(toOwn)
	move := func(h Halfspace) Halfspace {
		normal, constant := back.PullBack(h.Normal)
		return Halfspace{normal, h.Offset.Sub(constant)}
	}

	moved := &Polytope{points: exact.Clone(points), dimension: p.dimension, vertices: p.vertices}
	for _, f := range p.facets {
		moved.facets = append(moved.facets, Facet{move(f.Halfspace), f.Points})
	}
	for _, h := range p.span {
		moved.span = append(moved.span, move(h))
	}
	return moved, nil
}

// Points returns the points that p was made from.
func (p *Polytope) Points() []Point {
	misuse.Must(p.check())
	return exact.Clone(p.points)
}

// Dimension returns the dimension of the affine space that p spans.
func (p *Polytope) Dimension() int {
	misuse.Must(p.check())
	return p.dimension
}

// Facets returns the facets of p, in lexicographic order of their Points. A
// single point has none.
func (p *Polytope) Facets() []Facet {
	misuse.Must(p.check())
	facets := slices.Clone(p.facets)
	for i, f := range facets {
		facets[i] = Facet{Halfspace{slices.Clone(f.Normal), f.Offset}, slices.Clone(f.Points)}
	}
	return facets
}

// Vertices returns the sorted indices of the corners of p. Of equal points it
// lists the first.
func (p *Polytope) Vertices() []int {
	misuse.Must(p.check())
	return slices.Clone(p.vertices)
}

// Contains reports whether x lies in p or on its boundary. A point with another
// number of coordinates does not.
func (p *Polytope) Contains(x Point) bool {
	misuse.Must(p.check())
	return len(x) == len(p.points[0]) &&
		!slices.ContainsFunc(p.facets, func(f Facet) bool { return f.Side(x) > 0 }) &&
		!slices.ContainsFunc(p.span, func(h Halfspace) bool { return h.Side(x) > 0 })
}

// vertices finds the corners by incidence alone: a point is one unless another
// point lies on all of its facets and more.
func vertices(points int, facets []Facet) []int {
	on := make([]bitset, points)
	for i := range on {
		on[i] = newBitset(len(facets))
	}
	for f, facet := range facets {
		for _, i := range facet.Points {
			on[i].add(f)
		}
	}
	var corners []int
next:
	for i := range on {
		for other := range on {
			if other != i && on[other].covers(on[i]) && (other < i || !on[i].covers(on[other])) {
				continue next
			}
		}
		corners = append(corners, i)
	}
	return corners
}

// check returns an error if p is nil, or was not made by New.
func (p *Polytope) check() error {
	if p == nil || p.points == nil {
		return misuse.Zero("Polytope", "hull.New")
	}
	return nil
}
