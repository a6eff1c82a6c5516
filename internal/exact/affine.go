package exact

import (
	"context"
	"slices"
)

// An Affine is the map x ↦ Origin + x[0]·Axes[0] + x[1]·Axes[1] + ….
type Affine struct {
	Origin Vector
	Axes   Matrix
}

// Identity returns the identity map in the given dimension.
func Identity(dimension int) Affine {
	return Scaling(One, make(Vector, dimension))
}

// Scaling returns the map x ↦ origin + factor·x.
func Scaling(factor Number, origin Vector) Affine {
	axes := Zeros(len(origin), len(origin))
	for i := range axes {
		axes[i][i] = factor
	}
	return Affine{origin, axes}
}

// Through returns the map that takes 0, e₁, e₂, … to the given points.
func Through(points Matrix) Affine {
	axes := make(Matrix, len(points)-1)
	for i, p := range points[1:] {
		axes[i] = Sub(p, points[0])
	}
	return Affine{points[0], axes}
}

// Apply returns the image of a point.
func (a Affine) Apply(point Vector) Vector {
	image := slices.Clone(a.Origin)
	for i, axis := range a.Axes {
		AddScaled(image, point[i], axis)
	}
	return image
}

// ApplyAll returns the images of points.
func (a Affine) ApplyAll(points Matrix) Matrix {
	images := Product(points, a.Axes)
	for _, image := range images {
		AddScaled(image, One, a.Origin)
	}
	return images
}

// After returns the map that applies b and then a.
func (a Affine) After(b Affine) Affine {
	return Affine{a.Apply(b.Origin), Product(b.Axes, a.Axes)}
}

// Equal reports whether a and b are the same map.
func (a Affine) Equal(b Affine) bool { return Equal(a.Origin, b.Origin) && EqualRows(a.Axes, b.Axes) }

// Inverse returns the inverse of a, if it has one.
func (a Affine) Inverse() (Affine, bool) {
	axes, ok := Inverse(a.Axes)
	if !ok {
		return Affine{}, false
	}
	return Affine{Product(Matrix{Scaled(One.Neg(), a.Origin)}, axes)[0], axes}, true
}

// PullBack rewrites the linear function normal·a(x) as pulled·x + constant.
func (a Affine) PullBack(normal Vector) (pulled Vector, constant Number) {
	pulled = make(Vector, len(a.Axes))
	for i, axis := range a.Axes {
		pulled[i] = Dot(normal, axis)
	}
	return pulled, Dot(normal, a.Origin)
}

// AppendKey appends an encoding of a to key, as [AppendKey] does for vectors.
func (a Affine) AppendKey(key []byte) []byte {
	return AppendKey(AppendKey(key, a.Origin), a.Axes...)
}

// A Form is a list of points written in coordinates of its own. Two lists in
// one space are affine images of each other exactly if their Points are equal.
type Form struct {
	// Basis indexes the first affinely independent points that span them all.
	Basis []int
	// Points are the coordinates in which the basis is 0, e₁, e₂, …. They have
	// as many entries as the given points, the last ones 0 if those are flat.
	Points Matrix
}

// FormOf returns the form of at least one point.
func FormOf(points Matrix) Form {
	form, _ := FindForm(context.Background(), points)
	return form
}

// FindForm is like FormOf, for points that may be many. If ctx ends, it returns the cause.
func FindForm(ctx context.Context, points Matrix) (Form, error) {
	dimension := len(points[0])
	offsets := Zeros(dimension, len(points))
	for i, p := range points {
		for axis, x := range p {
			offsets[axis][i] = x.Sub(points[0][axis])
		}
	}
	// Row operations keep the relations between columns, and the reduced
	// echelon form is unique.
	basis := append([]int{0}, reduce(ctx, offsets)...)
	return Form{basis, Transpose(offsets)}, context.Cause(ctx)
}

// Dimension returns the dimension of the affine space that the points span.
func (f Form) Dimension() int { return len(f.Basis) - 1 }

// Frame returns an invertible map that takes f.Points to the given points, if
// they have the form f. Unit vectors stand in for axes that they do not supply.
func (f Form) Frame(points Matrix) Affine {
	frame := Through(Pick(points, f.Basis))
	dimension := len(frame.Origin)
	if Rank(frame.Axes) < dimension {
		candidates := slices.Concat(frame.Axes, Identity(dimension).Axes)
		frame.Axes = Pick(candidates, Reduce(Transpose(candidates)))
	}
	return frame
}
