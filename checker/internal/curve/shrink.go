package curve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// shrinkBudget is for products of the maps from children to parents.
const shrinkBudget int64 = 8_000_000

// contracts reports whether a linear map, given by the images of the axes, shortens
// every vector in the maximum norm.
func contracts(axes exact.Matrix) bool {
	for row := range axes {
		var sum exact.Number
		for _, axis := range axes {
			sum = sum.Add(exact.Abs(axis[row]))
		}
		if sum.Cmp(exact.One) >= 0 {
			return false
		}
	}
	return true
}

// persists reports true only for a map with an eigenvalue of modulus 1 or more: one
// that does not reduce volume, or whose characteristic polynomial is not positive at 1.
func persists(axes exact.Matrix) bool {
	return exact.Determinant(lessFromIdentity(axes)).Sign() <= 0 || exact.Abs(exact.Determinant(axes)).Cmp(exact.One) >= 0
}

func lessFromIdentity(axes exact.Matrix) exact.Matrix {
	difference := exact.Identity(len(axes)).Axes
	for i, axis := range axes {
		exact.AddScaled(difference[i], exact.One.Neg(), axis)
	}
	return difference
}

func (c *checks) everyStepContracts() bool {
	for placed := range c.geometry.SticksOut { // which lists each placement once
		if !contracts(placed.ToParent.Axes) {
			return false
		}
	}
	return true
}

// A descent is a path down from the first cell of a state, with its linear map.
type descent struct {
	top   *geometry.Class
	path  []int
	state int
	axes  exact.Matrix
}

// checkShrinking decides, if it can, whether cells shrink to points along every path.
//
// It follows the paths from each state until their map contracts. If all get there,
// every long path is a chain of such stretches. If one returns to its state by a map
// that persists, repeating it gives cells that do not shrink.
func (c *checks) checkShrinking() (finding.Condition, error) {
	if c.knownToShrink() {
		return finding.Condition{Status: finding.Pass}, nil
	}
	var level []descent
	for _, state := range c.geometry.Order {
		level = append(level, descent{top: state, state: state.State, axes: exact.Identity(c.model.Dimension()).Axes})
	}
	alone := map[*geometry.Placement]bool{} // whether a single step contracts
	for budget := shrinkBudget; len(level) > 0; {
		var below []descent
		seen := map[string]bool{} // on this level only: a repeat further down is a cycle
		for _, d := range level {
			for j, placed := range c.geometry.States[d.state].Children {
				if _, known := alone[placed]; !known {
					alone[placed] = contracts(placed.ToParent.Axes)
				}
				if d.path == nil && alone[placed] {
					continue
				}
				next := descent{d.top, slices.Concat(d.path, []int{j}), c.model.ChildState(d.state, j), exact.Product(placed.ToParent.Axes, d.axes)}
				budget -= (geometry.Effort(next.axes) + 16) * int64(max(4, len(next.axes)*len(next.axes)/5))
				if budget < 0 || c.ctx.Err() != nil {
					return finding.Condition{}, errors.New("the curve joins up everywhere, but it could not be settled that its cells shrink to points")
				}
				key := string(exact.AppendKey(geometry.AppendInts(nil, next.top.State, next.state), next.axes...))
				if contracts(next.axes) || seen[key] {
					continue
				}
				seen[key] = true
				below = append(below, next)
				if next.state == next.top.State && persists(next.axes) {
					return c.refuteShrinking(next.top, next.path)
				}
			}
		}
		level = below
	}
	return finding.Condition{Status: finding.Pass}, nil
}

func (c *checks) refuteShrinking(top *geometry.Class, cycle []int) (finding.Condition, error) {
	return finding.Failure(c.ctx, c.model, func(cells []model.Cell) string {
		return fmt.Sprintf("cells do not shrink to points: %s repeats %s, of state %s, and repeating that again and again never brings the size to 0",
			finding.Place(c.model, cells[1]), finding.Place(c.model, cells[0]), finding.StateName(c.model, top.State))
	}, top.Address(), append(top.Address(), cycle...))
}
