package samecurve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/hull"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/lockstep"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// maxCells bounds the cells that either search keeps.
const maxCells = 1 << 17

// A pair is a cell of each model, in one system of coordinates.
type pair struct{ a, b model.Cell }

// shapes compares cells of any shape, as convex sets.
type shapes struct {
	ctx  context.Context
	a, b *model.Model
}

func compareShapes(ctx context.Context, a, b *model.Model) (Result, error) {
	s := shapes{ctx, a, b}
	asTheyAre, err := s.under(exact.Identity(a.Dimension()))
	if err != nil || asTheyAre.Difference == nil {
		return asTheyAre, err
	}
	symmetry, exists, err := s.onlyCandidate()
	if err != nil || !exists {
		return asTheyAre, err
	}
	moved, err := s.under(symmetry)
	if err != nil || moved.Difference == nil || len(moved.Difference.Path) > len(asTheyAre.Difference.Path) {
		return moved, err
	}
	return asTheyAre, nil
}

// under compares a's cells, moved by a map, with b's.
func (s shapes) under(symmetry exact.Affine) (Result, error) {
	r := Result{Symmetry: describe(symmetry)}
	roots := pair{s.a.RootCell(), s.b.RootCell()}
	roots.a.Points = symmetry.ApplyAll(roots.a.Points)
	agree, err := s.agree(roots)
	path := []int{}
	if agree {
		path, err = lockstep.Trees[pair, kind]{Roots: roots, Branching: s.a.Branching(), Child: s.child, Kind: kindOf, MaxKinds: maxCells}.FirstDifference(s.ctx)
	}
	if err != nil || path == nil {
		return r, err
	}
	r.Difference = &Difference{Path: path}
	for i, m := range []*model.Model{s.a, s.b} {
		cell, err := m.Cell(path...)
		if err != nil {
			return Result{}, err
		}
		corners, err := s.corners(cell)
		if err != nil {
			return Result{}, err
		}
		var written []string
		for _, corner := range corners {
			written = append(written, exact.Format(corner))
		}
		r.Difference.Cells[i] = strings.Join(written, " ")
	}
	return r, nil
}

// child returns its cells in the coordinates of their form, which keeps the numbers short.
func (s shapes) child(parent pair, j int) (pair, bool, error) {
	if j == 0 {
		if err := s.checkPlaced(parent); err != nil {
			return pair{}, false, err
		}
	}
	p := pair{s.a.Child(parent.a, j), s.b.Child(parent.b, j)}
	points, n := exact.FormOf(slices.Concat(p.a.Points, p.b.Points)).Points, len(p.a.Points)
	p = pair{model.Cell{State: p.a.State, Points: points[:n]}, model.Cell{State: p.b.State, Points: points[n:]}}
	agree, err := s.agree(p)
	return p, agree, err
}

// checkPlaced returns an error unless both models say where a pair's children lie. Matrices
// always do. Children and cells do so only in a full affine image of their state's points.
func (s shapes) checkPlaced(p pair) error {
	check := func(m *model.Model, c model.Cell) error {
		state := m.States()[c.State]
		if state.Matrices != nil {
			return nil
		}
		form := exact.FormOf(c.Points)
		if form.Dimension() == m.Dimension() && exact.EqualRows(form.Points, exact.FormOf(m.Points(c.State)).Points) {
			return nil
		}
		return fmt.Errorf("%s has a cell of state %s that is flat or not of that state's shape, so its children have no place; verify shows it",
			text.Safe(m.Name()), text.Name(state.Name))
	}
	return cmp.Or(check(s.a, p.a), check(s.b, p.b))
}

// Children are affine combinations of their parent's points. So two pairs with the same
// states and points have descendants that agree alike.
type kind struct {
	a, b   int
	points string
}

func kindOf(p pair) kind {
	return kind{p.a.State, p.b.State, exact.Key(slices.Concat(p.a.Points, p.b.Points)...)}
}

func (s shapes) agree(p pair) (bool, error) {
	if exact.EqualRows(sorted(p.a.Points), sorted(p.b.Points)) {
		return true, nil
	}
	a, errA := s.corners(p.a)
	b, errB := s.corners(p.b)
	if err := errors.Join(errA, errB); err != nil {
		return false, err
	}
	return exact.EqualRows(a, b), nil
}

func (s shapes) corners(c model.Cell) (exact.Matrix, error) {
	polytope, err := hull.New(s.ctx, c.Points)
	if err != nil {
		return nil, err
	}
	return sorted(exact.Pick(c.Points, polytope.Vertices())), nil
}

func sorted(points exact.Matrix) exact.Matrix {
	return slices.SortedFunc(slices.Values(points), func(p, q exact.Vector) int { return slices.CompareFunc(p, q, exact.Number.Cmp) })
}

// onlyCandidate returns the one affine map that could take a's cells to b's. Any such map takes
// the mean of a cell's corners to that of its image, so d+1 independent means fix it.
func (s shapes) onlyCandidate() (symmetry exact.Affine, exists bool, err error) {
	var from, to exact.Matrix
	queue := []pair{{s.a.RootCell(), s.b.RootCell()}}
	for queued := 1; len(from) <= s.a.Dimension(); queue = queue[1:] {
		if len(queue) == 0 {
			return exact.Affine{}, false, errors.New("the curves differ as they lie, and their cells are too flat to tell whether a symmetry takes one to the other")
		}
		p := queue[0]
		a, errA := s.corners(p.a)
		b, errB := s.corners(p.b)
		if err := errors.Join(errA, errB); err != nil {
			return exact.Affine{}, false, err
		}
		if more := append(slices.Clip(from), exact.Mean(a)); exact.FormOf(more).Dimension() == len(from) {
			from, to = more, append(to, exact.Mean(b))
		}
		if err := s.checkPlaced(p); err != nil {
			return exact.Affine{}, false, err
		}
		for j := 0; j < s.a.Branching() && queued < maxCells; j, queued = j+1, queued+1 {
			queue = append(queue, pair{s.a.Child(p.a, j), s.b.Child(p.b, j)})
		}
	}
	back, _ := exact.Through(from).Inverse() // the means are independent
	symmetry = exact.Through(to).After(back)
	_, exists = symmetry.Inverse()
	return symmetry, exists, nil
}

// describe writes where a map takes a point, as "(y, 1 - x)". It is empty for the identity.
func describe(symmetry exact.Affine) string {
	names := text.AxisNames(len(symmetry.Origin))
	if symmetry.Equal(exact.Identity(len(names))) {
		return ""
	}
	images := make([]string, len(names))
	for axis, constant := range symmetry.Origin {
		var terms []string
		if !constant.IsZero() {
			terms = append(terms, constant.String())
		}
		for i, name := range names {
			factor := symmetry.Axes[i][axis]
			switch {
			case exact.Abs(factor).Equal(exact.Int(1)):
				terms = append(terms, strings.TrimSuffix(factor.String(), "1")+name)
			case !factor.IsZero():
				terms = append(terms, factor.String()+" "+name)
			}
		}
		images[axis] = strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
	}
	return "(" + strings.Join(images, ", ") + ")"
}
