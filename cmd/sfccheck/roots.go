package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/cmd/sfccheck/internal/picture"
	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

func rootsFlag() cli.Flag {
	return &cli.StringFlag{Name: "roots", Usage: "put the model on each cell of the coarse mesh in `FILE`, from Gmsh or Abaqus", TakesFile: true}
}

// putOnRoots gives a subject the coarse mesh of --roots, if that is set.
func (c *call) putOnRoots(s *subject) (err error) {
	if !c.flags.IsSet("roots") {
		return nil
	}
	path := c.flags.String("roots")
	if path == "-" && (slices.Contains(c.args, "-") || c.flags.String("samples") == "-" || c.flags.String("leaves") == "-") {
		return misuse(c.flags, "the coarse mesh and another input cannot both come from standard input")
	}
	c.progress.set("reading %s", path)
	s.model, err = readInput(c, path, func(r io.Reader, name string) (*model.Model, error) { return s.model.ReadRoots(c.ctx, r, name) })
	s.digest = nil // the file alone no longer says what the model is
	s.isOnMesh = true
	return err
}

// refuseForest is for a command that serves only one root without joins.
func (c *call) refuseForest(m *model.Model) error {
	if m.IsForest() {
		return fmt.Errorf("%s has several roots or joins, and %s serves only a single tree", text.Safe(m.Name()), c.flags.Command.Name)
	}
	return nil
}

// loadTree is like load, and refuses a forest.
func (c *call) loadTree(arg string) (*model.Model, error) {
	m, err := c.load(arg)
	if err != nil {
		return nil, err
	}
	return m, c.refuseForest(m)
}

// meshOfRoots returns how the roots of a forest meet. It is nil for a single tree, and where P1 or P2 fails.
func (c *call) meshOfRoots(m *model.Model) (*coarse.Mesh, error) {
	if !m.IsForest() {
		return nil, nil
	}
	r, err := c.verify(m)
	if err != nil || r.Facets == nil {
		return nil, err
	}
	return picture.MeshOf(c.ctx, r)
}
