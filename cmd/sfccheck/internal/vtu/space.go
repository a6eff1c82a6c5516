package vtu

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A space holds all roots: where their coarse mesh has them, or else in a row along x.
type space struct {
	model *model.Model
	view  exact.Affine
	pitch float64 // from one root in the row to the next

	// These are set on a coarse mesh. toUnit takes the root to the unit simplex or cube, and cornerOf
	// has the corner of that cube for each of the root's points.
	isOnMesh bool
	toUnit   exact.Affine
	cornerOf []int
}

func newSpace(m *model.Model) (*space, error) {
	s := &space{model: m, view: exact.Identity(m.Dimension())}
	if m.Dimension() > 3 {
		return nil, fmt.Errorf("vtu holds up to 3 dimensions, and the model has %d", m.Dimension())
	}
	if view := m.View(); view != nil && len(view) >= m.Dimension() && len(view) <= 3 {
		s.view = exact.Affine{Origin: make(exact.Vector, len(view)), Axes: exact.Transpose(view)}
	}
	if labels := m.RootLabels(0); labels != nil {
		_, s.isOnMesh = m.Node(labels[0])
	}
	if s.isOnMesh {
		s.setUnit(m.Points(m.RootState(0)))
		return s, nil
	}
	var xs []float64
	for root := range m.Roots() {
		for _, p := range m.Points(m.RootState(root)) {
			xs = append(xs, inFloats(s.view.Apply(p)).X)
		}
	}
	s.pitch = 1.25 * (slices.Max(xs) - slices.Min(xs))
	return s, nil
}

// setUnit takes the points of a simplex or of a parallelepiped.
func (s *space) setUnit(points []model.Point) {
	frame := points
	if d := len(points[0]); len(points) > d+1 {
		s.cornerOf, frame = exact.CubeCorners(points), points[:1:1]
		for axis := range d {
			frame = append(frame, points[slices.Index(s.cornerOf, 1<<axis)])
		}
	}
	s.toUnit, _ = exact.Through(frame).Inverse() // the root is not flat
}

func inFloats(p model.Point) r3.Vec {
	var xyz [3]float64
	for axis, x := range p {
		xyz[axis], _ = x.Rat().Float64()
	}
	return r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
}

// place returns all points of a cell.
func (s *space) place(c model.Cell) []r3.Vec {
	placed := make([]r3.Vec, len(c.Points))
	for i, p := range c.Points {
		if s.isOnMesh {
			placed[i] = s.onElement(c.Root, inFloats(s.toUnit.Apply(p)))
		} else {
			placed[i] = r3.Add(inFloats(s.view.Apply(p)), r3.Vec{X: float64(c.Root) * s.pitch})
		}
	}
	return placed
}

// onElement mixes the nodes of a root: linearly on a simplex, and multilinearly on a cube.
func (s *space) onElement(root int, unit r3.Vec) (mixed r3.Vec) {
	along := []float64{unit.X, unit.Y, unit.Z}[:s.model.Dimension()]
	for point, label := range s.model.RootLabels(root) {
		weight := 1.0
		switch {
		case s.cornerOf != nil:
			for axis, t := range along {
				weight *= []float64{1 - t, t}[s.cornerOf[point]>>axis&1]
			}
		case point == 0:
			weight -= unit.X + unit.Y + unit.Z
		default:
			weight = along[point-1]
		}
		node, _ := s.model.Node(label)
		mixed = r3.Add(mixed, r3.Scale(weight, r3.Vec{X: node[0], Y: node[1], Z: node[2]}))
	}
	return mixed
}
