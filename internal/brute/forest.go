package brute

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
)

// A Forest is a model whose roots really lie in space, so that geometry says how its cells meet.
type Forest struct {
	Model *model.Model
	// Shifts lead to the periodic images of a cell. The first is none.
	Shifts []exact.Vector
	// roots holds the points of each in space. It is nil for a single tree.
	roots []exact.Matrix
}

// Tree returns a model with one root, as it lies in its own coordinates.
func Tree(m *model.Model) Forest {
	return Forest{Model: m, Shifts: []exact.Vector{make(exact.Vector, m.Dimension())}}
}

// Repeated returns f with images at a distance on each side, along an axis.
func (f Forest) Repeated(axis, distance int) Forest {
	f.Shifts = slices.Clip(f.Shifts)
	for _, shift := range f.Shifts {
		for _, step := range exact.Ints(-distance, distance) {
			f.Shifts = append(f.Shifts, slices.Replace(slices.Clone(shift), axis, axis+1, step))
		}
	}
	return f
}

// Cell returns a cell with its points in space.
func (f Forest) Cell(level int, position uint64) model.Cell {
	b := uint64(f.Model.Branching())
	if level > 0 {
		return f.Model.Child(f.Cell(level-1, position/b), int(position%b))
	}
	root, err := f.Model.CellIn(int(position))
	if err != nil {
		panic(err)
	}
	if f.roots != nil {
		root.Points = f.roots[position]
	}
	return root
}

// Forests generates those of grids in any order, of cubes that turn, and of triangles and tetrahedra.
func Forests() *rapid.Generator[Forest] {
	simplices := rapid.SampledFrom([]*model.Model{Must(catalogue.Model("t8code-triangle")), Must(catalogue.Model("t8code-tetrahedron"))})
	inChildrenForm := rapid.Map(GridModels(), func(m *model.Model) *model.Model { return InChildrenForm(m, Skew(m.Dimension())) })
	trees := rapid.OneOf(GridModels(), GridModels(), SymmetricModels(), inChildrenForm, TurnedModels(), simplices, simplices)
	return ForestsOf(trees.Filter(func(m *model.Model) bool { return m.Branching() <= 9 && m.Dimension() <= 3 }))
}

// ForestsOf puts trees of cubes or simplices on a small lattice, each in a random state, turned and
// mirrored at random. The roots meet by labels or by joins. The lattice has holes, or periodic axes.
func ForestsOf(trees *rapid.Generator[*model.Model]) *rapid.Generator[Forest] {
	return rapid.Custom(func(t *rapid.T) Forest {
		tree := trees.Draw(t, "tree")
		f, d := Tree(tree), tree.Dimension()
		isSimplex := d > 1 && len(tree.RootCell().Points) == d+1
		sides := rapid.SliceOfN(rapid.IntRange(1, []int{4, 3, 2}[d-1]), d, d).Draw(t, "sides")
		if isSimplex && d == 3 {
			sides = []int{sides[0], 1, 1}
		}
		hasHoles := rapid.Bool().Draw(t, "holes")
		for axis, side := range sides {
			if !hasHoles && rapid.Bool().Draw(t, "periodic") {
				f = f.Repeated(axis, side)
			}
		}
		for _, element := range latticeOf(sides, isSimplex) {
			if f.roots == nil || !hasHoles || rapid.IntRange(0, 2).Draw(t, "hole") < 2 {
				f.roots = append(f.roots, turned(t, element, isSimplex))
			}
		}
		f.roots = rapid.Permutation(f.roots).Draw(t, "order")
		f.Model = Must(model.New(f.spec(t, tree, hasHoles || rapid.Bool().Draw(t, "labels"))))
		return f
	})
}

// latticeOf returns the unit cubes of a box, or the simplices that walk along each order of the axes in them.
func latticeOf(sides []int, isSimplex bool) (elements []exact.Matrix) {
	d := len(sides)
	for _, cell := range combin.Cartesian(sides) {
		if !isSimplex {
			elements = append(elements, exact.Scaling(exact.One, exact.Ints(cell...)).ApplyAll(model.Cube(d)))
			continue
		}
		for _, walk := range combin.Permutations(d, d) {
			corner := slices.Clone(cell)
			simplex := exact.Matrix{exact.Ints(corner...)}
			for _, axis := range walk {
				corner[axis]++
				simplex = append(simplex, exact.Ints(corner...))
			}
			elements = append(elements, simplex)
		}
	}
	return elements
}

// turned returns the points of an element in the order that one of its symmetries gives them.
func turned(t *rapid.T, points exact.Matrix, isSimplex bool) (image exact.Matrix) {
	if isSimplex {
		return rapid.Permutation(points).Draw(t, "turn")
	}
	d := len(points[0])
	turn := cubes.Turn{Axes: rapid.Permutation([]int{0, 1, 2}[:d]).Draw(t, "axes"), Flips: rapid.UintRange(0, 1<<d-1).Draw(t, "flips")}
	for corner := range points {
		image = append(image, points[cubes.Number(turn.Apply(cubes.Digits(corner, 2, d), 2), 2)])
	}
	return image
}

func (f Forest) spec(t *rapid.T, tree *model.Model, withLabels bool) model.Spec {
	spec, labels := tree.Spec(), map[string]int{}
	spec.Root = ""
	for _, points := range f.roots {
		state := rapid.IntRange(0, len(spec.States)-1).Draw(t, "state")
		if tree.Points(state) == nil {
			state = tree.Root()
		}
		root := model.Root{State: spec.States[state].Name}
		for i := 0; i < len(points) && withLabels; i++ {
			if labels[exact.Key(points[i])] == 0 {
				labels[exact.Key(points[i])] = 1 + len(labels)
			}
			root.Corners = append(root.Corners, labels[exact.Key(points[i])])
		}
		spec.Roots = append(spec.Roots, root)
	}
	for i, shift := range f.Shifts {
		if i > 0 || !withLabels {
			spec.Joins = append(spec.Joins, f.joinsAt(shift)...)
		}
	}
	return spec
}

// joinsAt returns one for each root that shares a facet with the image of another.
func (f Forest) joinsAt(shift exact.Vector) (joins []model.Join) {
	for root, points := range f.roots {
		for other := range root + 1 {
			join := model.Join{Roots: [2]int{root, other}}
			for k, image := range exact.Scaling(exact.One, shift).ApplyAll(f.roots[other]) {
				if i := slices.IndexFunc(points, func(p exact.Vector) bool { return exact.Equal(p, image) }); i >= 0 {
					join.Points = [2][]int{append(join.Points[0], i), append(join.Points[1], k)}
				}
			}
			if Dimension(exact.Pick(points, join.Points[0])) == len(shift)-1 {
				joins = append(joins, join)
			}
		}
	}
	return joins
}

// A Contact is how a cell meets another of a forest.
type Contact struct {
	Position  uint64
	Dimension int
	// Facet and BackFacet are -1 unless Dimension is d-1.
	Facet, BackFacet int
}

// Contacts intersects a cell with another and its periodic images. The facets are those of each state.
func (f Forest) Contacts(a, b model.Cell, facets [][][]int) (found []Contact) {
	d := f.Model.Dimension()
	facetOf := func(state int, points, common exact.Matrix) int {
		return slices.IndexFunc(facets[state], func(facet []int) bool {
			return Dimension(common) == d-1 && Dimension(slices.Concat(exact.Pick(points, facet), common)) == d-1
		})
	}
	for _, shift := range f.Shifts {
		moved := exact.Scaling(exact.One, shift).ApplyAll(b.Points)
		common := Touch(a.Points, moved)
		if n := Dimension(common); n >= 0 && n < d {
			found = append(found, Contact{f.Model.Position(b).Uint64(), n, facetOf(a.State, a.Points, common), facetOf(b.State, moved, common)})
		}
	}
	return found
}
