// Package infer finds the grid model behind a dump of one full level.
package infer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A Result is the smallest model that reproduces a dump.
type Result struct {
	Model   *model.Model
	Reading rows.Reading
	// Level is the dump's. Settled is the least level that gives this model; those
	// below it were predicted, and so confirm it.
	Level, Settled int
	// LeftOut says that the dump has rows of other levels too.
	LeftOut bool
}

// Unsettled is the error for a dump that shows no fault, but gives no model.
type Unsettled struct {
	// Reason is a sentence without its end, and Advice says what to try, if anything can help.
	Reason, Advice string
	// Reading is for trying curves on Grid.
	Reading rows.Reading
	Grid    model.Grid
}

func (u *Unsettled) Error() string { return u.Reason + "; " + u.Advice }

// Infer returns the model behind a dump, with the given k or, for 0, the least that
// fits. The error is a [*Fault] if the dump is no level of a recursive curve.
func Infer(ctx context.Context, choices rows.Choices, name string, k int) (*Result, error) {
	l, err := chooseLevel(ctx, choices)
	switch {
	case err != nil:
		return nil, err
	case len(l.taken) == 1:
		return nil, l.tooShallow(2, 0)
	case !l.isBijection():
		return nil, l.whyNoBijection(k)
	}
	if err := l.index(); err != nil {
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
		r, err := l.result(ctx, base, depth, name)
		if err == nil || ctx.Err() != nil {
			return r, cmp.Or(context.Cause(ctx), err)
		}
		if first == nil || isUnsettled(err) && !isUnsettled(first) {
			first = err
		}
	}
	isPrimePower := exponent(leastFactor(l.side), l.side) > 0
	switch {
	case first != nil && (isPrimePower || k != 0 || isUnsettled(first)):
		return nil, first
	case k != 0 && k != l.side:
		return nil, fmt.Errorf("the side of %s is %d, which is no power of %d", text.Safe(l.File), l.side, k)
	case k == 0 && (!isPrimePower || l.side > 5):
		return nil, l.noWholeLevel(2)
	}
	return nil, l.tooShallow(l.side, 1)
}

func isUnsettled(err error) bool {
	_, is := errors.AsType[*Unsettled](err)
	return is
}

// whyNoBijection is a [*Fault] only if the rows are clearly meant as one whole level.
func (l *level) whyNoBijection(k int) error {
	isCube := slices.Min(l.sides) == slices.Max(l.sides)
	keysMostlyFit := 4*l.rightIndices >= 3*l.cells
	repeatsKeys := l.Form.Radix == rows.Number && l.rightIndices+countOutside(l.indices) < len(l.taken)
	switch {
	case l.fillsItsBox() && !repeatsKeys && (!isCube || exponent(leastFactor(l.side), l.side) < 2):
		return l.noWholeLevel(max(k, 2))
	case 2*l.rightCells < l.cells && !keysMostlyFit:
		return fmt.Errorf("%s: the rows are not one whole level of a grid; print every cell of one, or say what the columns hold with --columns", text.Safe(l.File))
	case !keysMostlyFit && !repeatsKeys:
		return fmt.Errorf("%s: the keys are not the numbers from 0 to %d, in any form that is known; say how they are written with --keys", text.Safe(l.File), l.cells-1)
	}
	return l.index()
}

func countOutside(indices []uint32) (count int) {
	for _, index := range indices {
		if index == outside {
			count++
		}
	}
	return count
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

func (l *level) unsettled(k, depth int, reason, advice string) *Unsettled {
	u := &Unsettled{text.Safe(l.File) + " " + reason, advice, l.Reading, model.Grid{Dimension: l.Dimension, K: k}}
	u.Reading.Level = depth
	return u
}

// noWholeLevel is for rows that fill a box whose sides are no one power of k.
func (l *level) noWholeLevel(k int) error {
	depth, side := 0, 1
	for ; uint64(side) < slices.Max(l.sides); depth++ {
		side *= k
	}
	whole := rows.Box(slices.Repeat([]uint64{uint64(side)}, l.Dimension))
	u := l.unsettled(k, depth, "is "+rows.Box(l.sides)+", and a model's levels are cubes whose side is a power of k",
		"if it is cropped from "+whole+", print all of that")
	if l.Form.Kind != rows.Offset || l.Form.Offset.BitLen() > 1 {
		u.Reading.Form = rows.KeyForm{Radix: l.Form.Radix}
	}
	if l.hasGaps(u.Reading, k) {
		u.Advice += ". Its keys have gaps. If they should have none, as in a compressed Morton code, that is a fault, which only an audit with " + rows.ShapeOption(l.sides) + " shows"
	} else {
		u.Advice += ". Its keys have no gaps, so they may be ranks among the cells of that box; audit those with " + rows.ShapeOption(l.sides)
		u.Reading.Shape = l.sides
	}
	return u
}

// hasGaps reports whether some key is not below the number of cells.
func (l *level) hasGaps(r rows.Reading, k int) bool {
	keys, err := r.Form.On(int(min(math.Pow(float64(k), float64(l.Dimension)), math.MaxInt32)), r.Level)
	return err != nil || slices.ContainsFunc(l.taken, func(row int32) bool {
		key, err := r.KeyOf(int(row), keys)
		return err != nil || !keys.Position(key).Below(number.Of(uint64(len(l.taken))))
	})
}

func (l *level) tooShallow(k, depth int) error {
	const enoughForHilbert = 4
	deepest := int(math.Log(float64(dump.MaxFields)/float64(len(l.Used)+len(l.Ignored))) / math.Log(float64(k)) / float64(l.Dimension))
	advice := fmt.Sprintf("try level %d", min(deepest, max(depth+1, enoughForHilbert)))
	if deepest <= depth {
		advice = "no deeper level is within the limit on a dump, so write the model by hand and use audit --samples"
	}
	return l.unsettled(k, depth, fmt.Sprintf("is level %d with k = %d, which does not settle the states", depth, k), advice)
}

func (l *level) result(ctx context.Context, k, depth int, name string) (*Result, error) {
	t, err := newTree(ctx, l, k, depth)
	if err != nil {
		return nil, err
	}
	m := t.machine(depth)
	if m == nil {
		return nil, l.tooShallow(k, depth)
	}
	r := &Result{Reading: l.Reading, Level: depth, Settled: depth, LeftOut: len(l.taken) < l.Len()}
	r.Reading.Level = depth
	for ctx.Err() == nil && reflect.DeepEqual(t.machine(r.Settled-1), m) {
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
	r.Model, err = model.New(spec)
	if err != nil {
		return nil, l.unsettled(k, depth, "does not settle the states within the limits on a model", err.Error())
	}
	return r, nil
}
