package picture

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A spot is a projected point, and how near it is to the eye.
type spot struct {
	Point
	nearness float64
}

// An eye is where space is seen from: so far to the right of the front, and so far above it.
type eye struct{ turn, tilt float64 }

var (
	// From here, no two points of a small cubic grid lie in one line of sight.
	eyeForCurves = eye{0.40, 0.30}
	// From here, all three visible sides of a cube are wide enough to show their cells.
	eyeForSurfaces = eye{0.62, 0.48}
)

// A camera takes a model's points to a box on the page.
type camera struct {
	dimension int
	eye       eye
	// normal is exact. It brings what is shown to about unit size, so that floats can
	// hold a cell of any level, in a model of any scale.
	normal exact.Affine
	scale  float64
	shift  Point
	// size is that of what is shown, on the page.
	size Point
}

// newCamera returns one that fits some points into a size, with its corner at 0.
func newCamera(m *model.Model, shown []model.Point, size Point) (*camera, error) {
	return eyeForCurves.camera(m, shown, size)
}

// camera is like newCamera, from another direction.
func (e eye) camera(m *model.Model, shown []model.Point, size Point) (*camera, error) {
	c := &camera{dimension: m.Dimension(), eye: e, normal: exact.Identity(m.Dimension()), scale: 1}
	if view := m.View(); view != nil && c.dimension > 1 {
		c.normal = exact.Affine{Origin: make(exact.Vector, len(view)), Axes: exact.Transpose(view)}
	}
	if len(c.normal.Origin) > 3 {
		return nil, fmt.Errorf("a picture can show up to 3 dimensions, and the model has %d; "+
			"choose d=2 or d=3, or give the file a view with 2 rows", c.dimension)
	}
	origin, reach := c.normal.Apply(shown[0]), exact.Number{}
	for _, p := range shown {
		for _, x := range exact.Sub(c.normal.Apply(p), origin) {
			reach = slices.MaxFunc([]exact.Number{reach, exact.Abs(x)}, exact.Number.Cmp)
		}
	}
	if reach.IsZero() {
		return nil, errors.New("all that would be shown is one point; check the model's points and its view")
	}
	factor := exact.One.Div(reach)
	c.normal = exact.Scaling(factor, exact.Scaled(factor.Neg(), origin)).After(c.normal)

	box := bounds(c.outline(shown))
	c.scale = min(size.X/box.Size().X, size.Y/box.Size().Y)
	c.shift = r2.Scale(-c.scale, box.Min)
	c.size = r2.Scale(c.scale, box.Size())
	return c, nil
}

// centreOn moves the middle of what is shown to a point.
func (c *camera) centreOn(middle Point) {
	c.shift = r2.Add(c.shift, r2.Sub(middle, r2.Scale(0.5, c.size)))
}

// solid reports whether cells hide each other, so that they are drawn by their edges.
func (c *camera) solid() bool { return c.dimension > 2 }

// hasDepth reports whether solid cells are seen in space, and not through a view with two rows.
func (c *camera) hasDepth() bool { return c.dimension == 3 && len(c.normal.Origin) == 3 }

// lineHeight is that of a one-dimensional model, as a share of its length.
const lineHeight = 0.25

// inSpace returns a point after the view, at about unit size.
func (c *camera) inSpace(p model.Point) (x [3]float64) {
	for axis, value := range c.normal.Apply(p) {
		x[axis] = value.Float64()
	}
	return x
}

func (c *camera) project(p model.Point) spot {
	x := c.inSpace(p)
	if len(c.normal.Origin) == 3 {
		turn, tilt := c.eye.turn, c.eye.tilt
		across := x[0]*math.Cos(turn) + x[1]*math.Sin(turn)
		away := x[1]*math.Cos(turn) - x[0]*math.Sin(turn)
		x = [3]float64{across, x[2]*math.Cos(tilt) + away*math.Sin(tilt), x[2]*math.Sin(tilt) - away*math.Cos(tilt)}
	}
	return spot{r2.Add(c.shift, r2.Scale(c.scale, Point{X: x[0], Y: x[1]})), x[2]}
}

// outline returns the convex hull of some points on the page, anticlockwise.
func (c *camera) outline(points []model.Point) []Point {
	var flat []Point
	for _, p := range points {
		at := c.project(p).Point
		flat = append(flat, at)
		if c.dimension == 1 {
			flat[len(flat)-1].Y -= c.scale * lineHeight / 2
			flat = append(flat, Point{X: at.X, Y: at.Y + c.scale*lineHeight/2})
		}
	}
	slices.SortFunc(flat, func(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	var hull []Point
	for range 2 { // the lower chain, then the upper
		start := len(hull)
		for _, p := range flat {
			for n := len(hull); n >= start+2 && r2.Cross(r2.Sub(hull[n-1], hull[n-2]), r2.Sub(p, hull[n-2])) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:max(1, len(hull)-1)]
		slices.Reverse(flat)
	}
	return hull
}

// middle returns the mean of a cell's corners, to which its inner points do not count.
func (c *camera) middle(points []model.Point) spot {
	if c.solid() {
		return c.project(exact.Mean(points))
	}
	var sum Point
	corners := c.outline(points)
	for _, p := range corners {
		sum = r2.Add(sum, p)
	}
	return spot{Point: r2.Scale(1/float64(len(corners)), sum)}
}

func bounds(points []Point) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box = r2.Box{Min: Point{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}, Max: Point{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}}
	}
	return box
}

// girth returns about the width of the largest disc within a convex polygon.
func girth(corners []Point) float64 {
	var area, perimeter float64
	for i, p := range corners {
		next := corners[(i+1)%len(corners)]
		area += r2.Cross(p, next) / 2
		perimeter += r2.Norm(r2.Sub(next, p))
	}
	return 4 * math.Abs(area) / max(perimeter, 1e-9)
}

func pointsOf(cells ...model.Cell) (points []model.Point) {
	for _, c := range cells {
		points = append(points, c.Points...)
	}
	return points
}
