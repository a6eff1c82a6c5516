package curve

import (
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/internal/digraph"
	"github.com/sfccheck/sfccheck/internal/exact"
)

// A support is the set of a parent's points of which a point below it is a mixture.
type support uint64

const mostPoints = 64

// A mixture is how the points of a child mix those of its parent.
type mixture struct {
	parent   int
	supports []support // by the child's point
}

// above returns the parent's points of which some of the child's are mixtures.
func (m mixture) above(points support) (union support) {
	for ; points != 0; points &= points - 1 {
		union |= m.supports[bits.TrailingZeros64(uint64(points))]
	}
	return union
}

// disjointSupports are those that two points of a cell have in an ancestor of some state.
type disjointSupports struct {
	state       int
	less, other support
}

// mixes reports true only if cells shrink to points along every path.
//
// It needs each point of a child to be a mixture of its parent's. If any two points of a
// cell mix a common point some fixed number of levels up, each stretch of that many levels
// shrinks the diameter, by at least the least weight that the stretch can give.
func (c *checks) mixes() bool {
	mixtures := c.mixturesByChildState()
	return mixtures != nil && (c.pointsMeet(mixtures) || c.supportsMeet(mixtures))
}

// pointsMeet follows just one point of each support, which takes polynomial time. It picks
// those knowing the next step upwards, and asks whether it can always make the two meet.
func (c *checks) pointsMeet(mixtures [][]mixture) bool {
	// meets[state][m][a] holds the points that a can be made to meet, if the next step is m.
	meets := make([][][]support, len(mixtures))
	for state := range meets {
		for _, m := range mixtures[state] {
			meets[state] = append(meets[state], make([]support, len(m.supports)))
		}
	}
	canMeet := func(m mixture, a, b int) bool {
		if m.supports[a]&m.supports[b] != 0 {
			return true
		}
		return !slices.ContainsFunc(meets[m.parent], func(next []support) bool {
			return mixture{supports: next}.above(m.supports[a])&m.supports[b] == 0
		})
	}
	for budget := shrinkBudget; c.ctx.Err() == nil; {
		open, grown := false, false
		for state := range meets {
			for i, m := range mixtures[state] {
				budget -= int64(len(m.supports)) * int64(len(m.supports)) * int64(len(meets[m.parent]))
				if budget < 0 {
					return false
				}
				for pair := range len(m.supports) * len(m.supports) {
					a, b := pair/len(m.supports), pair%len(m.supports)
					switch {
					case meets[state][i][a]>>b&1 == 1:
					case canMeet(m, a, b):
						meets[state][i][a] |= 1 << b
						grown = true
					default:
						open = true
					}
				}
			}
		}
		if !open || !grown {
			return !open
		}
	}
	return false
}

// supportsMeet follows whole supports upwards for as long as they are disjoint, and asks
// whether a cycle keeps them so. That misses nothing, but can take exponential time.
func (c *checks) supportsMeet(mixtures [][]mixture) bool {
	const mostPairs = 1 << 16
	var pairs []disjointSupports
	numbers := map[disjointSupports]int32{}
	numberOf := func(state int, a, b support) int32 {
		pair := disjointSupports{state, min(a, b), max(a, b)}
		number, known := numbers[pair]
		if !known {
			number = int32(len(pairs))
			numbers[pair] = number
			pairs = append(pairs, pair)
		}
		return number
	}
	for state, class := range c.geometry.States {
		for a := 0; a < len(class.Form.Points) && len(pairs) <= mostPairs; a++ {
			for b := range a {
				numberOf(state, 1<<a, 1<<b)
			}
		}
	}

	var upwards digraph.Graph
	for budget := shrinkBudget; len(upwards) < len(pairs); {
		pair := pairs[len(upwards)]
		budget -= int64(len(mixtures[pair.state]))
		if len(pairs) > mostPairs || budget < 0 || c.ctx.Err() != nil {
			return false
		}
		var next []int32
		for _, m := range mixtures[pair.state] {
			if a, b := m.above(pair.less), m.above(pair.other); a&b == 0 {
				next = append(next, numberOf(m.parent, a, b))
			}
		}
		upwards = append(upwards, next)
	}
	return !slices.ContainsFunc(upwards.Components(), upwards.IsCyclic)
}

// mixturesByChildState returns nil unless all children have weights, and none is negative.
func (c *checks) mixturesByChildState() [][]mixture {
	mixtures := make([][]mixture, len(c.geometry.States))
	for state := range mixtures {
		for j := range c.model.Branching() {
			supports := supportsOf(c.weights(state, j))
			if supports == nil || len(supports) > mostPoints || c.ctx.Err() != nil {
				return nil
			}
			child := c.model.ChildState(state, j)
			mixtures[child] = append(mixtures[child], mixture{state, supports})
		}
	}
	return mixtures
}

// weights returns, for each point of a child, the weights of the parent's points. It is
// nil unless the model gives them, or the parent is a simplex, in which they are unique.
func (c *checks) weights(state, j int) exact.Matrix {
	if matrices := c.model.States()[state].Matrices; matrices != nil {
		return exact.Transpose(matrices[j])
	}
	placed := c.geometry.States[state].Children[j]
	if len(placed.Parent.Points) != c.model.Dimension()+1 {
		return nil
	}
	weights := placed.ToParent.ApplyAll(placed.Child.Points) // the simplex is 0, e₁, e₂, …
	for i, point := range weights {
		rest := exact.One
		for _, x := range point {
			rest = rest.Sub(x)
		}
		weights[i] = slices.Insert(slices.Clip(point), 0, rest)
	}
	return weights
}

func supportsOf(weights exact.Matrix) []support {
	if weights == nil || len(weights[0]) > mostPoints {
		return nil
	}
	supports := make([]support, len(weights))
	for i, point := range weights {
		for k, weight := range point {
			if weight.Sign() < 0 {
				return nil
			}
			supports[i] |= support(weight.Sign()) << k
		}
	}
	return supports
}
