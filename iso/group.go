package iso

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/internal/misuse"
)

// A Group is the state group G_T, spanned by the maps σ_j that take the state of
// a cell to the state of its child j.
type Group struct {
	// Generators are the distinct σ_j other than the identity.
	Generators []Generator
	// Order is the number of elements. It is nil for a group so large and
	// irregular that counting it ran past a fixed budget.
	Order   *big.Int
	Abelian bool
	// Regular says that exactly one element takes any state to any other, so
	// that the states themselves form the group.
	Regular bool
	// Name is "trivial", a product of cyclic groups such as "Z2 x Z2", "Sn",
	// "An", "Dn" (of order 2n) or "Q8". It is empty unless the isomorphism has
	// been proved.
	Name string
}

// A Generator is σ_j, with j the first Child that has it.
type Generator struct {
	Child       int
	Permutation Permutation
}

// ErrNoGroup is returned where some σ_j is no bijection.
var ErrNoGroup = errors.New("two states give the same child the same state, so there is no state group")

// StateGroup returns the group of a state system, all of whose states can be
// reached from one. If ctx ends, it returns the cause.
func StateGroup(ctx context.Context, states, branching int, childState func(state, child int) int) (*Group, error) {
	if err := misuse.Context(ctx); err != nil {
		return nil, err
	}
	if childState == nil {
		return nil, misuse.Nil("childState")
	}
	if states < 1 {
		return nil, errors.New("a state system needs a state")
	}
	g := new(Group)
	var generators []Permutation
	seen := map[string]bool{identity(states).key(): true}
	reached := newOrbit(states, 0)
	for j := range branching {
		sigma := make(Permutation, states)
		for s := range sigma {
			sigma[s] = childState(s, j)
			if sigma[s] < 0 || sigma[s] >= states {
				return nil, fmt.Errorf("child %d of state %d has the state %d, which is not from 0 to %d", j, s, sigma[s], states-1)
			}
		}
		if key := sigma.key(); !seen[key] {
			if !sigma.isBijection() {
				return nil, ErrNoGroup
			}
			seen[key] = true
			generators = append(generators, sigma)
			g.Generators = append(g.Generators, Generator{j, sigma})
			reached.grow(sigma, nil)
		}
	}
	if reached.missing() >= 0 {
		return nil, errors.New("not every state can be reached")
	}

	// A transitive abelian group is regular, so only those need be tested.
	g.Regular = isRegular(states, generators)
	if g.Regular {
		generators = spanningSubset(states, generators)
		g.Order = big.NewInt(int64(states))
		g.Abelian = commute(generators)
	} else {
		g.Order = order(ctx, generators)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	g.Name = name(g, states, generators)
	return g, nil
}

// isRegular uses that a transitive group is regular exactly if the permutations
// that commute with it are transitive too. Each one found doubles their orbit.
func isRegular(degree int, generators []Permutation) bool {
	step := func(point, g int) int { return generators[g][point] }
	self := automaton{degree, len(generators), step}
	for o := newOrbit(degree, 0); o.missing() >= 0; {
		commuting, conflict := matchStates(self, self, 0, o.missing())
		if conflict != nil {
			return false
		}
		o.grow(commuting, nil)
	}
	return true
}

// spanningSubset returns at most log₂(degree) generators of a regular group, in
// which an element is known by where it takes 0.
func spanningSubset(degree int, generators []Permutation) []Permutation {
	o := newOrbit(degree, 0)
	for _, g := range generators {
		if !o.holds[g[0]] {
			o.grow(g, nil)
		}
	}
	return o.generators
}

func commute(generators []Permutation) bool {
	for i, a := range generators {
		for _, b := range generators[:i] {
			if !slices.Equal(a.then(b), b.then(a)) {
				return false
			}
		}
	}
	return true
}
