package locality

import (
	"context"
	"errors"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/curve"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A class is the cells of one state that differ only by a shift and a scale. No ratio
// changes under those. Its numbers are those of one such cell, with its origin at 0.
type class struct {
	state int
	// path leads to its first cell.
	path []int
	// linear takes the state's form to the cell. Its largest entry is 1 or -1.
	linear   exact.Affine
	corners  []interval // by corner and axis
	volume   interval
	children []*placed
}

// A placed class is shifted and scaled, within another's numbers.
type placed struct {
	*class
	exactOrigin exact.Vector
	exactScale  exact.Number
	origin      []interval
	// growth is the scale to the power d.
	scale, growth interval
}

// A junction is two consecutive cells: one of a class, and the next as it lies from there.
type junction struct {
	first          *class
	second         *placed
	path, nextPath []int
}

// classes lists all that occur, breadth first.
type classes struct {
	geometry  *geometry.Geometry
	cells     []*class
	junctions []junction

	byKey     map[string]*class
	volumes   map[*geometry.Solid]exact.Number
	joined    map[junctionKey]bool
	longEntry bool
}

type junctionKey struct {
	first, second *class
	place         string
}

var errEndless = errors.New("its cells, or pairs of consecutive cells, take too many shapes, sizes or directions to list")

// findClasses takes the map from the root's form to the space in which lengths count.
func findClasses(ctx context.Context, g *geometry.Geometry, root exact.Affine) (*classes, error) {
	const mostChildren = 1 << 18
	c := &classes{geometry: g, byKey: map[string]*class{}, volumes: map[*geometry.Solid]exact.Number{}, joined: map[junctionKey]bool{}}
	for state := range g.States {
		if _, known := c.volumes[g.Cell(state)]; !known {
			volume, ok := curve.Volume(g.Cell(state))
			if !ok {
				return nil, errors.New("the volume of a cell takes too much work")
			}
			c.volumes[g.Cell(state)] = volume
		}
	}
	b := g.Model.Branching()
	overLimit := func() error {
		if c.longEntry || len(c.cells)+len(c.junctions) > mostChildren/b {
			return errEndless
		}
		return context.Cause(ctx)
	}

	c.place(g.Model.Root(), root, nil)
	c.longEntry = false // the root's size and place count for nothing, but its shape does
	c.watch(slices.Concat(c.cells[0].linear.Axes...)...)
	for i := 0; i < len(c.cells); i++ {
		parent := c.cells[i]
		for j, child := range g.States[parent.state].Children {
			parent.children = append(parent.children, c.place(g.Model.ChildState(parent.state, j), parent.linear.After(child.ToParent), extended(parent.path, j)))
		}
		if err := overLimit(); err != nil {
			return nil, err
		}
	}
	for _, parent := range c.cells {
		for j := 1; j < b; j++ {
			c.join(parent.children[j-1], parent.children[j], extended(parent.path, j-1), extended(parent.path, j))
		}
		if err := overLimit(); err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(c.junctions); i++ {
		outer := c.junctions[i]
		inner := outer.second.children[0]
		origin := exact.Scaling(outer.second.exactScale, outer.second.exactOrigin).Apply(inner.exactOrigin)
		second := &placed{class: inner.class, exactOrigin: origin, exactScale: outer.second.exactScale.Mul(inner.exactScale)}
		c.join(outer.first.children[b-1], second, extended(outer.path, b-1), extended(outer.nextPath, 0))
		if err := overLimit(); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func extended(path []int, j int) []int { return append(slices.Clip(path), j) }

// watch notes numbers that grow without end. That also keeps all floats far from overflow.
func (c *classes) watch(numbers ...exact.Number) {
	const mostBits = 60
	c.longEntry = c.longEntry || slices.ContainsFunc(numbers, func(x exact.Number) bool { return exact.Bits(x) > mostBits })
}

func (c *classes) newPlaced(of *class, origin exact.Vector, scale exact.Number) *placed {
	c.watch(scale)
	c.watch(origin...)
	growth := exact.One
	for range origin {
		growth = growth.Mul(scale)
	}
	return &placed{of, origin, scale, aroundAll(origin), around(scale), around(growth)}
}

// place returns the class of a state's form under a map, and where the map puts it.
func (c *classes) place(state int, image exact.Affine, path []int) *placed {
	scale := exact.Abs(slices.MaxFunc(slices.Concat(image.Axes...), func(a, b exact.Number) int { return exact.Abs(a).Cmp(exact.Abs(b)) }))
	linear := exact.Affine{Origin: make(exact.Vector, len(image.Origin))}
	for _, axis := range image.Axes {
		linear.Axes = append(linear.Axes, exact.Scaled(exact.One.Div(scale), axis))
	}
	key := string(linear.AppendKey(geometry.AppendInts(nil, state)))
	if c.byKey[key] == nil {
		solid := c.geometry.Cell(state)
		c.watch(slices.Concat(linear.Axes...)...)
		c.byKey[key] = &class{
			state: state, path: path, linear: linear, corners: aroundAll(slices.Concat(linear.ApplyAll(solid.Corners)...)),
			volume: around(exact.Abs(exact.Determinant(linear.Axes)).Mul(c.volumes[solid])),
		}
		c.cells = append(c.cells, c.byKey[key])
	}
	return c.newPlaced(c.byKey[key], image.Origin, scale)
}

func (c *classes) join(first, second *placed, path, nextPath []int) {
	origin := exact.Scaled(exact.One.Div(first.exactScale), exact.Sub(second.exactOrigin, first.exactOrigin))
	scale := second.exactScale.Div(first.exactScale)
	key := junctionKey{first.class, second.class, exact.Key(origin, exact.Vector{scale})}
	if !c.joined[key] {
		c.joined[key] = true
		c.junctions = append(c.junctions, junction{first.class, c.newPlaced(second.class, origin, scale), path, nextPath})
	}
}
