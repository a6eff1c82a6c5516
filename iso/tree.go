package iso

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Tree is a neighbour tree, given by its sound tables. It is the same type as
// finder.Tables, and comes from package checker.
type Tree = tables.Tables

// An Isomorphism renames the states and facets of one neighbour tree so that it
// becomes another. Cells keep their level and position.
type Isomorphism struct{ States, Facets Permutation }

// A Difference is the error that says why two trees are not isomorphic.
type Difference struct {
	// Kind is "branching", "states", "facets", "sibling", "parent_facet" or
	// "opponent": the first thing found to differ.
	Kind    string
	Message string
}

func (d *Difference) Error() string { return d.Message }

func differ(kind, format string, args ...any) error {
	return &Difference{kind, fmt.Sprintf(format, args...)}
}

// Compare returns the isomorphism from a to b. If there is none, the error is a
// [*Difference]. If ctx ends, it is the cause.
func Compare(ctx context.Context, a, b *Tree) (Isomorphism, error) {
	if err := cmp.Or(checkTree(ctx, a), checkTree(ctx, b)); err != nil {
		return Isomorphism{}, err
	}
	return (&comparison{a: a, b: b, sides: [2]string{"the first model", "the second model"}}).run(ctx, b.Root())
}

// checkTree returns an error unless a call was given a context and real tables.
func checkTree(ctx context.Context, t *Tree) error {
	if t == nil || t.States() == 0 {
		return misuse.Zero("Tree", "checker.Verify")
	}
	if forest := tables.ForestOf(t); forest != nil && !forest.OfFinder {
		return fmt.Errorf("only single trees can be compared, and %w or joins", tables.ErrRoots)
	}
	return misuse.Context(ctx)
}

// A comparison looks for an isomorphism. There is nothing to search: the roots
// force the map of states, and that forces the map of every facet that ever has
// a neighbour. What remains is to check that the tables agree under the maps.
type comparison struct {
	a, b  *Tree
	sides [2]string // what messages call a and b
	Isomorphism
}

func (c *comparison) run(ctx context.Context, rootB int) (Isomorphism, error) {
	if c.a.Branching() != c.b.Branching() {
		return Isomorphism{}, differ("branching", "a cell has %s in %s, but %d in %s",
			text.Count(c.a.Branching(), "child"), c.sides[0], c.b.Branching(), c.sides[1])
	}
	if c.a.Facets() != c.b.Facets() {
		return Isomorphism{}, differ("facets", "a cell has up to %s in %s, but %d in %s",
			text.Count(c.a.Facets(), "facet"), c.sides[0], c.b.Facets(), c.sides[1])
	}
	var conflict *stateConflict
	c.States, conflict = matchStates(automatonOf(c.a), automatonOf(c.b), c.a.Root(), rootB)
	if conflict != nil {
		return Isomorphism{}, c.describe(conflict)
	}
	c.matchFacets()
	for _, check := range []func(context.Context) error{c.checkChildren, c.checkOpponents} {
		if err := check(ctx); err != nil {
			return Isomorphism{}, err
		}
	}
	return c.Isomorphism, nil
}

func automatonOf(t *Tree) automaton { return automaton{t.States(), t.Branching(), t.ChildState} }

func (c *comparison) describe(conflict *stateConflict) error {
	shared := c.a
	split := c.b
	sharedStates := conflict.inA
	splitStates := conflict.inB
	sides := c.sides
	if !conflict.sharedInA {
		shared = c.b
		split = c.a
		sharedStates = conflict.inB
		splitStates = conflict.inA
		sides = [2]string{sides[1], sides[0]}
	}
	return differ("states", "%s and %s both have state %s in %s, but states %s and %s in %s",
		cellAt(conflict.paths[0]), cellAt(conflict.paths[1]), stateName(shared, sharedStates[0]), sides[0],
		stateName(split, splitStates[0]), stateName(split, splitStates[1]), sides[1])
}

func cellAt(path []int) string {
	if len(path) == 0 {
		return "the root"
	}
	return "the cell at path [" + text.Ints(path) + "]"
}

func stateName(t *Tree, state int) string { return text.Name(t.StateName(state)) }

// matchFacets sets c.Facets to the only candidate there is. Two cells share at
// most one facet, so a facet that leads to a given neighbour is unique.
func (c *comparison) matchFacets() {
	count := c.a.Facets()
	c.Facets = slices.Repeat(Permutation{tables.None}, count)
	taken := make([]bool, count)
	var matched []int
	match := func(f int, fits func(g int) bool) {
		for g := 0; g < count && c.Facets[f] == tables.None; g++ {
			if !taken[g] && fits(g) {
				c.Facets[f] = g
				taken[g] = true
				matched = append(matched, f)
			}
		}
	}

	for s := 0; s < c.a.States() && len(matched) < count; s++ {
		for j := range c.a.Branching() {
			for f := range count {
				if sibling := c.a.Sibling(s, j, f); sibling != tables.None {
					match(f, func(g int) bool { return c.b.Sibling(c.States[s], j, g) == sibling })
				}
			}
		}
	}
	// Any other neighbour is a cousin, reached across a facet matched earlier.
	parts := tables.PartsOf(c.a)
	for i := 0; i < len(matched) && len(matched) < count; i++ {
		across := matched[i]
		for s := range c.a.States() {
			for _, border := range parts.Borders[s*count+across] {
				for _, link := range parts.OpponentLists[border.Opponents] {
					other := int(border.State)
					j := int(parts.Child[s*parts.Branching+int(link.Slot)])
					match(int(link.Facet), func(g int) bool {
						return c.b.ParentFacet(c.States[s], j, g) == c.Facets[across] &&
							c.b.Opponent(c.States[s], c.States[other], j, g) == c.a.Opponent(s, other, j, int(link.Facet))
					})
				}
			}
		}
	}
	// If the trees are isomorphic, the rest never have a neighbour.
	for f := range count {
		match(f, func(int) bool { return true })
	}
}

// entry words where a table is read, on both sides.
func (c *comparison) entry(s, j, f int) (inA, inB string) {
	return fmt.Sprintf("in %s, facet %d of child %d of state %s", c.sides[0], f, j, stateName(c.a, s)),
		fmt.Sprintf("in %s, the matching facet %d of child %d of state %s", c.sides[1], c.Facets[f], j, stateName(c.b, c.States[s]))
}

func numbered(noun string, n int) string {
	if n == tables.None {
		return "no " + noun
	}
	return fmt.Sprint(noun, " ", n)
}

// checkChildren compares N and F^p.
func (c *comparison) checkChildren(ctx context.Context) error {
	for s, image := range c.States {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for j := range c.a.Branching() {
			for f, g := range c.Facets {
				if x, y := c.a.Sibling(s, j, f), c.b.Sibling(image, j, g); x != y {
					inA, inB := c.entry(s, j, f)
					return differ("sibling", "%s borders %s; %s borders %s", inA, numbered("sibling", x), inB, numbered("sibling", y))
				}
				x, y := c.a.ParentFacet(s, j, f), c.b.ParentFacet(image, j, g)
				if x == tables.None && y != tables.None || x != tables.None && y != c.Facets[x] {
					inA, inB := c.entry(s, j, f)
					return differ("parent_facet", "%s leads out through %s of the parent; %s leads out through %s, which does not match it",
						inA, numbered("facet", x), inB, numbered("facet", y))
				}
			}
		}
	}
	return nil
}

// checkOpponents compares Ω list by list. The outcome for two lists depends only
// on how the slots of the two states correspond, so few need be read.
func (c *comparison) checkOpponents(ctx context.Context) error {
	a, b := tables.PartsOf(c.a), tables.PartsOf(c.b)
	if a.AnyNeighbor && b.AnyNeighbor {
		return nil // siblings agree, so one grid is the other turned, and Ω is the geometry's
	}
	slotMaps, numbers := make([]int32, len(c.States)), map[string]int32{}
	for s, image := range c.States {
		slots := make(Permutation, a.Branching)
		for j := range slots {
			slots[a.Slot[s*a.Branching+j]] = int(b.Slot[image*b.Branching+j])
		}
		if _, ok := numbers[slots.key()]; !ok {
			numbers[slots.key()] = int32(len(numbers))
		}
		slotMaps[s] = numbers[slots.key()]
	}

	agreed := map[[4]int32]bool{}
	check := func(s, other, across int, listA, listB int32) error {
		key := [4]int32{slotMaps[s], slotMaps[other], listA, listB}
		if agreed[key] {
			return nil
		}
		agreed[key] = true
		return c.checkList(s, other, across)
	}
	preimage := c.States.inverse()
	for s, image := range c.States {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for f, g := range c.Facets {
			onlyInB := len(b.Borders[image*b.Facets+g])
			listedInA := a.Borders[s*a.Facets+f]
			// If Ω agrees on all pairs that occur in one tree, the same pairs occur in the other.
			if a.AnyNeighbor {
				listedInA = nil
			} else if b.AnyNeighbor {
				onlyInB = 0
			}
			for _, border := range listedInA {
				list := b.OpponentsBetween(image, c.States[border.State], g)
				if list != tables.None {
					onlyInB--
				}
				if err := check(s, int(border.State), f, border.Opponents, list); err != nil {
					return err
				}
			}
			for i := 0; onlyInB > 0 && i < len(b.Borders[image*b.Facets+g]); i++ {
				border := b.Borders[image*b.Facets+g][i]
				other := preimage[border.State]
				if err := check(s, other, f, a.OpponentsBetween(s, other, f), border.Opponents); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (c *comparison) checkList(s, other, across int) error {
	for j := range c.a.Branching() {
		for f, g := range c.Facets {
			if c.a.ParentFacet(s, j, f) != across {
				continue
			}
			if x, y := c.a.Opponent(s, other, j, f), c.b.Opponent(c.States[s], c.States[other], j, g); x != y {
				inA, inB := c.entry(s, j, f)
				return differ("opponent", "%s borders %s of a neighbour of state %s; %s borders %s of one of state %s",
					inA, numbered("child", x), stateName(c.a, other), inB, numbered("child", y), stateName(c.b, c.States[other]))
			}
		}
	}
	return nil
}
