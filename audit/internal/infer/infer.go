// Package infer finds the grid model behind a dump of one full level.
package infer

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// ErrUnsettled is wrapped by the error for a dump that is sound, but gives no model.
var ErrUnsettled = errors.New("does not settle the states")

// A Result is the smallest model that reproduces a dump.
type Result struct {
	Model *model.Model
	// Level is the dump's. Settled is the least level that gives this model; those
	// below it were predicted, and so confirm it.
	Level, Settled int
	// IndicesFromOne and CellsFromOne say how the dump counts.
	IndicesFromOne, CellsFromOne bool
}

// Infer returns the model behind a dump, with the given k or, for 0, the least that
// fits. The error is a [*Fault] if the dump is no level of a recursive curve.
func Infer(d *dump.Dump, name string, k int) (*Result, error) {
	const mostDimensions = 12
	if d.Dimension < 1 || d.Dimension > mostDimensions {
		return nil, fmt.Errorf("%s has %s, and a grid has from 1 to %d", text.Safe(d.File), text.Count(d.Dimension, "coordinate"), mostDimensions)
	}
	if d.Len() == 1 {
		return nil, tooShallow(d, 0)
	}
	l, err := newLevel(d)
	if err != nil {
		return nil, err
	}

	// A side of 16 may be four levels with k = 2, or two with k = 4. Any table at all
	// is one level with k = 16, so that is taken only if there is no other way.
	var first error
	for base := 2; base*base <= l.side; base++ {
		depth := exponent(base, l.side)
		if depth == 0 || k != 0 && base != k {
			continue
		}
		t, err := newTree(l, base, depth)
		if err == nil {
			var r *Result
			r, err = l.result(t, name)
			if err == nil {
				return r, nil
			}
		}
		if first == nil || errors.Is(err, ErrUnsettled) && !errors.Is(first, ErrUnsettled) {
			first = err
		}
	}
	switch {
	case first != nil:
		return nil, first
	case k != 0 && k != l.side:
		return nil, fmt.Errorf("the side of %s is %d, which is no power of %d", text.Safe(d.File), l.side, k)
	}
	return nil, fmt.Errorf("with k = %d, %w", l.side, tooShallow(d, 1))
}

// exponent returns the n with base^n = power, or 0.
func exponent(base, power int) (n int) {
	for ; power%base == 0; power /= base {
		n++
	}
	if power != 1 {
		return 0
	}
	return n
}

func tooShallow(d *dump.Dump, depth int) error {
	const enoughForHilbert = 4
	return fmt.Errorf("%s is level %d, which %w; try level %d, or deeper", text.Safe(d.File), depth, ErrUnsettled, max(depth+1, enoughForHilbert))
}

func (l *level) result(t *tree, name string) (*Result, error) {
	depth := len(t.orders)
	m := t.machine(depth)
	if m == nil {
		return nil, tooShallow(l.Dump, depth)
	}
	r := &Result{Level: depth, Settled: depth, IndicesFromOne: l.indexBase == 1, CellsFromOne: l.cellBase == 1}
	for reflect.DeepEqual(t.machine(r.Settled-1), m) {
		r.Settled--
	}

	spec := model.Spec{Name: name, Root: "S0", Grid: &model.Grid{Dimension: t.dimension, K: t.k}}
	for s, n := range m.states {
		state := model.State{Name: fmt.Sprint("S", s), Cells: t.cells(n)}
		for _, next := range m.next[s] {
			state.Next = append(state.Next, fmt.Sprint("S", next))
		}
		spec.States = append(spec.States, state)
	}
	var err error
	r.Model, err = model.New(spec)
	if err != nil {
		return nil, fmt.Errorf("%s %w within the limits on a model: %s", text.Safe(l.File), ErrUnsettled, err.Error())
	}
	return r, nil
}
