package registry

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/registry/internal/curvepb"
)

// A remoteFinder is a plugin's finder, seen from the host. It checks the form of
// each reply, and leaves its content to an audit.
type remoteFinder struct {
	plugin *Plugin
	opened *curvepb.Finder
}

// A request is a batch for one method. It has either answers or states.
type request struct {
	name           string
	method         rpc[*curvepb.Queries, *curvepb.Answers]
	level, count   int
	cells, answers []uint64
	facets, states []uint16
}

// A refusal is a plugin's word that a query is out of range.
type refusal string

func (r refusal) Error() string { return string(r) }
func (refusal) Unwrap() error   { return finder.ErrRange }

var errLengths = fmt.Errorf("the lengths of the slices are %w: they do not fit each other", finder.ErrRange)

func (f *remoteFinder) MaxLevel() int { return int(f.opened.GetMaxLevel()) }

func (f *remoteFinder) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	if len(facets) != len(positions) || len(out) != len(positions) {
		return errLengths
	}
	return f.ask(request{name: "Neighbors", method: f.plugin.service.Neighbors, level: level, count: len(out), cells: positions, facets: facets, answers: out})
}

func (f *remoteFinder) StatesOf(level int, positions []uint64, out []uint16) error {
	if len(out) != len(positions) {
		return errLengths
	}
	return f.ask(request{name: "States", method: f.plugin.service.States, level: level, count: len(out), cells: positions, states: out})
}

func (f *remoteFinder) CoordinatesOf(level int, positions, out []uint64) error {
	return f.askOfGrid(request{name: "Coordinates", method: f.plugin.service.Coordinates, level: level, count: len(positions), cells: positions, answers: out}, len(out))
}

func (f *remoteFinder) PositionsOf(level int, coordinates, out []uint64) error {
	return f.askOfGrid(request{name: "Positions", method: f.plugin.service.Positions, level: level, count: len(out), cells: coordinates, answers: out}, len(coordinates))
}

func (f *remoteFinder) askOfGrid(r request, coordinates int) error {
	switch {
	case !f.opened.GetHasCoordinates():
		return finder.ErrNoGrid
	case r.count == 0 && coordinates == 0:
	case r.count == 0 || coordinates == 0 || coordinates%r.count != 0 || coordinates/r.count > maxValues:
		return errLengths
	}
	return f.ask(r)
}

// ask cuts a request into calls of the size that the protocol allows.
func (f *remoteFinder) ask(r request) error {
	if r.level < 0 || r.level > f.MaxLevel() {
		return fmt.Errorf("level %d is %w: plugin %s serves levels 0 to %d", r.level, finder.ErrRange, f.plugin.Name, f.MaxLevel())
	}
	if r.count == 0 {
		return nil
	}
	r.cells = simd.Apart(r.cells, r.answers)
	f.plugin.mu.Lock()
	defer f.plugin.mu.Unlock()
	dimension := max(len(r.cells), len(r.answers)) / r.count
	for from := 0; from < r.count; from += maxValues / dimension {
		if err := f.exchange(r.part(from, min(from+maxValues/dimension, r.count)), dimension); err != nil {
			return err
		}
	}
	return nil
}

func (r request) part(from, to int) request {
	r.cells = share(r.cells, r.count, from, to)
	r.answers = share(r.answers, r.count, from, to)
	r.facets = share(r.facets, r.count, from, to)
	r.states = share(r.states, r.count, from, to)
	r.count = to - from
	return r
}

// share returns the entries for some of count queries.
func share[T any](all []T, count, from, to int) []T {
	return all[len(all)/count*from : len(all)/count*to]
}

func (f *remoteFinder) exchange(r request, dimension int) error {
	p := f.plugin
	queries := &curvepb.Queries{
		Finder: f.opened.GetHandle(), Level: uint32(r.level), Count: uint32(r.count), Dimension: uint32(dimension), InMemory: p.memory != nil,
	}
	expected := 0
	if p.memory != nil {
		copy(p.memory.cells[:], r.cells)
		copy(p.memory.small[:], r.facets)
	} else {
		queries.Cells = r.cells
		queries.Facets = make([]uint32, len(r.facets))
		expected = len(r.answers) + len(r.states)
		convert(queries.Facets, r.facets)
	}

	reply, err := call(context.Background(), p, r.method, queries)
	values := reply.GetValues()
	switch {
	case status.Code(err) == codes.OutOfRange:
		return refusal(messageOf(err))
	case err != nil:
		return p.failedCall(r.name, err)
	case len(values) != expected:
		return p.fail("sent a malformed reply to %s: %s, and not %d", r.name, text.Count(len(values), "answer"), expected)
	case p.memory != nil:
		copy(r.answers, p.memory.answers[:])
		copy(r.states, p.memory.small[:])
	case r.states == nil:
		copy(r.answers, values)
	case !convert(r.states, values):
		return p.fail("sent a malformed reply to %s: a state's number is past 65,535", r.name)
	}
	return nil
}
