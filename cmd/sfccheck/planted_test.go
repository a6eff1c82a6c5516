package main

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/registry"
)

// servePlanted is a plugin for the Hilbert curve with a choice of faults.
func servePlanted() {
	registry.Serve(registry.Curve{
		Name: "planted", Version: "1.2", Summary: "Hilbert's, with a fault",
		Parameters: []registry.Parameter{registry.Choice("fault", "", "none", "deep", "entry", "edge", "axes", "state", "xy", "wrap", "self", "absent", "crash", "hang", "facets", "tail")},
		Model:      func(context.Context, registry.Arguments) (*model.Model, error) { return hilbert.Model(2) },
		Finder: func(ctx context.Context, a registry.Arguments) (finder.Batch, error) {
			f, err := hilbert.NewFinder(ctx, 2)
			p := (planted{f, a.Choice("fault")})
			switch {
			case err != nil:
				return nil, err
			case p.fault == "absent":
				return nil, registry.ErrNoFinder
			case p.fault == "wrap" || p.fault == "facets" || p.fault == "tail":
				return p, nil
			default:
				return finder.Funcs{Branching: 4, Facets: 4, K: 2, Neighbor: p.neighbor, State: p.state, Coordinates: p.coordinates, Position: p.position}, nil
			}
		},
	})
}

type planted struct {
	*finder.Finder
	fault string
}

func (p planted) neighbor(level int, position uint64, facet int) (uint64, bool) {
	if p.fault == "axes" {
		facet ^= 2
	}
	cell, _ := p.Cell(level, position)
	neighbor, ok, _ := p.Neighbor(cell, facet)
	switch {
	case p.fault == "deep" && level > 16:
		neighbor.Position = uint64(uint32(neighbor.Position))
	case p.fault == "entry" && cell.State == 2 && position%4 == 1 && facet == 1 && level > 12:
		neighbor.Position++
	case p.fault == "edge" && !ok && level > 20:
		return position + 1, true
	case p.fault == "self" && !ok:
		return position, true
	case p.fault == "crash" && level == 3:
		fmt.Fprintln(os.Stderr, "out of luck")
		os.Exit(9)
	case p.fault == "hang":
		announce()
		time.Sleep(time.Hour)
	}
	return neighbor.Position, ok
}

// announce tells a test where the socket is, through a pipe that then stays open
// for as long as this process lives.
func announce() {
	announced, _ = os.OpenFile(os.Getenv("ANNOUNCE"), os.O_WRONLY, 0)
	if announced != nil {
		fmt.Fprintln(announced, os.Getenv("PLUGIN_UNIX_SOCKET_DIR"))
	}
}

var announced *os.File

func (p planted) state(level int, position uint64) int {
	cell, _ := p.Cell(level, position)
	if p.fault == "state" && position>>63 == 1 {
		return cell.State ^ 1
	}
	return cell.State
}

func (p planted) coordinates(level int, position uint64, out []uint64) {
	_ = p.Coordinates(level, position, out)
	if p.fault == "xy" && level%2 == 0 {
		out[0], out[1] = out[1], out[0]
	}
}

func (p planted) position(level int, at []uint64) uint64 {
	cell, _ := p.CellAt(level, at)
	return cell.Position
}

// PositionsOf wraps around.
func (p planted) PositionsOf(level int, coordinates, out []uint64) error {
	for i := range coordinates {
		coordinates[i] &= 1<<level - 1
	}
	return p.Finder.PositionsOf(level, coordinates, out)
}

// NeighborsOf ignores the facets, or spoils the tail of a vector loop.
func (p planted) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	for i := 0; i < len(facets) && p.fault == "facets"; i++ {
		facets[i] = uint16(i % 4)
	}
	err := p.Finder.NeighborsOf(level, positions, facets, out)
	if n := len(out); p.fault == "tail" && n > 16 && n%4 != 0 {
		out[n-1] ^= 1
	}
	return err
}
