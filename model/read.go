package model

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/text"
)

// format is the newest version of the model file.
const format = 1

// ReadFile reads the model file at path, as [Read] does.
func ReadFile(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	m, err := Read(f, path)
	return m, errors.Join(err, f.Close())
}

// Read reads a model in TOML. The file's name appears in messages, and its stem
// names a model that has no name of its own. For a file that is not a valid
// model, the error is of type [Problems] and lists all that is wrong.
func Read(r io.Reader, file string) (*Model, error) {
	log := new(problemLog)
	s, err := readSource(r, file, log)
	if err != nil {
		return nil, err
	}
	log.source = s
	if !s.parse(log) {
		return nil, log.err()
	}

	d := &decoder{source: s, log: log, hinted: map[string]bool{}, names: map[string]string{}}
	if err := d.checkFormat(); err != nil {
		return nil, err
	}
	spec := d.spec()
	if s.abandoned || log.full() {
		return nil, log.err()
	}
	return build(spec, log)
}

// A decoder turns nodes into a Spec. Where a node is of no use it reports that,
// marks the node as refused and supplies a placeholder.
type decoder struct {
	*source
	log         *problemLog
	hinted      map[string]bool   // the decimals that have been checked for rounding
	names       map[string]string // one copy of each
	storedBytes int               // by the Spec so far, roughly
}

func (d *decoder) refuse(n *node, hint, format string, args ...any) {
	d.refusedAt[n.offset] = true
	d.log.add(Problem{d.location(int(n.offset)), fmt.Sprintf(format, args...), hint})
}

func (d *decoder) is(n *node, want kind, what string) bool {
	if n.kind == unreadable {
		d.refusedAt[n.offset] = true
	} else if n.kind != want {
		d.refuse(n, "", "expected %s, found %v", what, n.kind)
	}
	return n.kind == want
}

// checkFormat refuses a newer file with nothing else said, since its other keys
// may well be right.
func (d *decoder) checkFormat() error {
	n := d.root.field("format")
	if n == nil {
		return nil
	}
	version := d.integer(n)
	switch {
	case version > format:
		message := fmt.Sprintf("this file has format %d, but this version of sfccheck reads only format %d", version, format)
		return Problems{{d.location(int(n.offset)), message, "install a newer sfccheck"}}
	case version < 1 && !d.refusedAt[n.offset]:
		d.refuse(n, fmt.Sprintf("write format = %d", format), "there is no format %d", version)
	}
	return nil
}

var (
	topKeys   = []string{"format", "name", "root", "view", "grid", "states"}
	gridKeys  = []string{"dimension", "k"}
	stateKeys = []string{"points", "next", "children", "matrices", "cells", "turns"}
)

// fields returns a table's entries, having refused those with unknown keys.
func (d *decoder) fields(n *node, known []string) (entries []entry) {
	for _, e := range n.table.entries {
		if slices.Contains(known, e.name) {
			entries = append(entries, e)
			continue
		}
		hint := text.Choices(e.name, known)
		n.table.strayKey = n.table.strayKey || text.Suggest(e.name, known) != ""
		switch {
		case slices.Contains(topKeys, e.name):
			hint = "move it above the first table"
			d.root.table.strayKey = true
		case slices.Contains(gridKeys, e.name):
			hint = "move it under [grid]"
		case slices.Contains(stateKeys, e.name):
			hint = "move it under a state's table, such as [states.G]"
		}
		d.log.add(Problem{d.location(int(e.offset)), "unknown key " + quote(e.name), hint})
	}
	return entries
}

func (d *decoder) spec() Spec {
	stem := filepath.Base(d.file)
	spec := Spec{Name: strings.ToValidUTF8(strings.TrimSuffix(stem, filepath.Ext(stem)), "\uFFFD")}
	for _, e := range d.fields(d.root, topKeys) {
		switch e.name {
		case "name":
			spec.Name = d.name(e.value)
		case "root":
			spec.Root = d.name(e.value)
		case "view":
			spec.View = list(d, e.value, "a list of rows", func(row *node) []Number {
				return list(d, row, "a row of numbers", d.number)
			})
		case "grid":
			spec.Grid = d.grid(e.value)
		case "states":
			if d.is(e.value, aTable, "a table for each state, such as [states.G]") {
				for _, state := range e.value.table.entries {
					spec.States = append(spec.States, d.state(state))
				}
			}
		}
	}
	return spec
}

func (d *decoder) grid(n *node) *Grid {
	if !d.is(n, aTable, "a table with dimension and k") {
		return nil
	}
	d.fields(n, gridKeys)
	size := func(key string) int {
		if value := n.field(key); value != nil {
			return d.integer(value)
		}
		d.log.fail(atKey("grid."+key), "", "the grid has no %s", key)
		n.table.strayKey = true
		return 0
	}
	return &Grid{Dimension: size("dimension"), K: size("k")}
}

func (d *decoder) state(e entry) State {
	d.states = append(d.states, e.value)
	state := State{Name: e.name}
	if !d.is(e.value, aTable, "a state's table") {
		return state
	}
	for _, field := range d.fields(e.value, stateKeys) {
		n := field.value
		switch field.name {
		case "next":
			state.Next = list(d, n, "a list of states", d.name)
		case "turns":
			state.Turns = list(d, n, "a list of turns", d.turn)
		case "points":
			state.Points = d.points(n)
		case "children":
			state.Children = list(d, n, "a list of children", d.points)
		case "matrices":
			state.Matrices = list(d, n, "a list of matrices", d.matrix)
		case "cells":
			state.Cells = list(d, n, "a list of subcubes", func(cell *node) []int {
				return list(d, cell, "a subcube such as [0, 1]", d.integer)
			})
		}
	}
	return state
}

// list decodes each item of a list. The result is never nil.
func list[T any](d *decoder, n *node, what string, item func(*node) T) []T {
	if !d.is(n, aList, what) {
		return []T{}
	}
	if nodes := d.parsedItems(n); nodes != nil {
		return appendDecoded(d, allocate[T](d, n, len(nodes)), nodes, item)
	}
	count, pieces := d.itemsInPieces(n, d.log)
	items := allocate[T](d, n, count)
	for nodes := range pieces {
		if nodes[0].kind == unreadable || d.stopped() {
			d.refusedAt[n.offset] = true
			return []T{}
		}
		items = appendDecoded(d, items, nodes, item)
	}
	return items
}

func allocate[T any](d *decoder, n *node, count int) []T {
	d.charge(n, count*int(reflect.TypeFor[T]().Size()))
	return make([]T, 0, count)
}

func appendDecoded[T any](d *decoder, items []T, nodes []node, item func(*node) T) []T {
	for i := 0; i < len(nodes) && !d.stopped(); i++ {
		items = append(items, item(&nodes[i]))
	}
	return items
}

// charge counts memory against the limit. Only long numbers can pass that.
func (d *decoder) charge(n *node, bytes int) {
	within := d.storedBytes <= maxStoredBytes
	d.storedBytes += bytes
	if within && d.storedBytes > maxStoredBytes {
		d.refuse(n, "", "the numbers up to here take more than the limit of %d MiB of memory", maxStoredBytes>>20)
		d.abandoned = true
	}
}

// stopped reports whether the rest of the file is not worth decoding.
func (d *decoder) stopped() bool { return d.log.unlisted > 0 || d.storedBytes > maxStoredBytes }

// whole decodes a list that is of use only if all of its items are.
func whole[T any](d *decoder, n *node, what string, item func(*node) T) []T {
	before := len(d.refusedAt)
	items := list(d, n, what, item)
	if len(d.refusedAt) > before {
		d.refusedAt[n.offset] = true
	}
	return items
}

func (d *decoder) points(n *node) []Point {
	return whole(d, n, "a list of points", func(point *node) Point {
		return whole(d, point, "a point such as [0, 1]", d.coordinate)
	})
}

func (d *decoder) matrix(n *node) Matrix {
	return whole(d, n, "a matrix", func(row *node) []Number { return whole(d, row, "a row of numbers", d.number) })
}

func (d *decoder) turn(n *node) string {
	if !d.is(n, aString, `a turn in quotes, such as "y, -x"`) {
		return ""
	}
	return d.name(n)
}

// name also takes an integer, as in next = [0, 1] for [states.0] and [states.1].
func (d *decoder) name(n *node) string {
	if n.kind != aNumber {
		d.is(n, aString, "a name in quotes")
	}
	name, known := d.names[n.text]
	if !known {
		name = strings.Clone(n.text)
		d.names[name] = name
		const mapEntryBytes = 64
		d.charge(n, len(name)+mapEntryBytes)
	}
	return name
}

func (d *decoder) number(n *node) Number {
	if n.kind != aString && !d.is(n, aNumber, "a number") {
		return Number{}
	}
	x, err := ParseNumber(n.text)
	if problem, failed := errors.AsType[Problem](err); failed {
		// TOML also has integers in bases 2, 8 and 16.
		if n.kind == aNumber && len(n.text) <= maxDigits {
			if r, ok := new(big.Int).SetString(n.text, 0); ok {
				x = exact.FromRat(new(big.Rat).SetInt(r))
				d.charge(n, exact.HeapBytes(x))
				return x
			}
		}
		d.refuse(n, problem.Hint, "%s", problem.Message)
	}
	d.charge(n, exact.HeapBytes(x))
	return x
}

// coordinate warns of a decimal such as 0.333. No later check can object to
// one, yet it would fail the model for a reason that is hard to see.
func (d *decoder) coordinate(n *node) Number {
	x := d.number(n)
	if strings.Contains(n.text, ".") && !d.hinted[n.text] && len(d.hinted) < maxProblems {
		d.hinted[n.text] = true
		if meant, ok := roundedFrom(x); ok {
			d.log.warnings = append(d.log.warnings, Problem{d.location(int(n.offset)), "this looks like a rounded fraction", roundingHint(x, meant)})
		}
	}
	return x
}

func (d *decoder) integer(n *node) int {
	x := d.number(n)
	i, ok := exact.SmallInt(x)
	switch {
	case ok:
		return i
	case x.Rat().IsInt():
		d.refuse(n, "", "%s is past the limit for this integer", text.Clip(n.text, 30))
	default:
		d.refuse(n, "", "expected an integer, found %s", text.Clip(x.String(), 30))
	}
	return 0
}
