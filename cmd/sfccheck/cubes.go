package main

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/sides"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/model"
)

// gridOf returns the grid model with the cells of m, for an option that needs coordinates.
func gridOf(m *model.Model, option string) (*model.Model, error) {
	grid, isCubes := m.AsGrid()
	if !isCubes {
		return nil, fmt.Errorf("%s needs a grid model, or one whose cells are cubes on a grid, and %s is neither", option, text.Safe(m.Name()))
	}
	return grid, nil
}

// proveCubes proves the grid of a report's model. It returns nil if that is a grid model
// itself, or no model of cubes.
func (c *call) proveCubes(r *checker.Report) (*tables.Cubes, error) {
	grid, isCubes := r.Model.AsGrid()
	if !isCubes || grid == r.Model {
		return nil, nil
	}
	if r.Facets == nil {
		return nil, requireSound(c.args[0], r)
	}
	proved, err := c.soundTables(c.args[0], grid)
	if err != nil {
		return nil, err
	}
	return &tables.Cubes{Grid: proved.Tables, Sides: sides.Of(r, grid)}, nil
}

// A facetNumbering turns a leaf's facet, as its mesh numbers it, into the model's own.
type facetNumbering func(leaf mesh.Leaf, facet int8) int8

// facetsOfMesh returns the numbering for a mesh on provedContacts, which goes by the grid's
// sides if axes are periodic.
func (c *call) facetsOfMesh(m *model.Model) (facetNumbering, error) {
	if _, isGrid := m.Grid(); isGrid || !c.flags.IsSet("periodic") {
		return func(_ mesh.Leaf, facet int8) int8 { return facet }, nil
	}
	r, err := c.verify(m)
	if err != nil {
		return nil, err
	}
	cubes, err := c.proveCubes(r)
	if err != nil {
		return nil, err
	}
	grid := finder.New(cubes.Grid)
	return func(leaf mesh.Leaf, side int8) int8 {
		cell, _ := grid.Cell(leaf.Level, leaf.Position) // a mesh's leaves are in range
		return int8(slices.Index(cubes.Sides[cell.State], int(side)))
	}, nil
}
