package iso

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
)

// order returns the order of a transitive group, or nil if ctx or the budget ends.
func order(ctx context.Context, generators []Permutation) *big.Int {
	degree := len(generators[0])
	if containsAlternating(generators) {
		order := factorial(degree)
		if !slices.ContainsFunc(generators, Permutation.isOdd) {
			order.Rsh(order, 1)
		}
		return order
	}

	c := &chain{ctx: ctx}
	for _, g := range generators {
		c.add(0, g)
	}
	if c.exhausted() {
		return nil
	}
	order := big.NewInt(1)
	for _, link := range c.links {
		order.Mul(order, big.NewInt(int64(len(link.cosets))))
	}
	return order
}

func factorial(n int) *big.Int { return new(big.Int).MulRange(1, int64(n)) }

// containsAlternating looks for a proof that a transitive group of degree n holds
// all of A_n, which is the usual case for unstructured models and the slowest
// for Schreier-Sims. An element with a cycle of prime length p, n/2 < p < n-2,
// has a power that is a p-cycle. That makes the group primitive, and Jordan's
// theorem does the rest. Chance only picks the elements to look at.
func containsAlternating(generators []Permutation) bool {
	const tries = 300 // about ln 2 / ln n of the elements of A_n have such a cycle
	degree := len(generators[0])
	random := rand.New(rand.NewPCG(1710, 6384))
	pool := slices.Concat(generators, generators)
	for range tries {
		i := random.IntN(len(pool))
		other := (i + 1 + random.IntN(len(pool)-1)) % len(pool)
		pool[i] = pool[i].then(pool[other])
		for _, cycle := range pool[i].cycles() {
			// ProbablyPrime is exact below 2⁶⁴.
			if p := len(cycle); 2*p > degree && p < degree-2 && big.NewInt(int64(p)).ProbablyPrime(0) {
				return true
			}
		}
	}
	return false
}

// A chain is the stabiliser chain of the Schreier-Sims algorithm, built by
// Knuth's two mutually recursive steps, add and extend.
type chain struct {
	ctx          context.Context
	links        []*chainLink
	work, stored int64 // in entries of permutations
}

// A chainLink is the subgroup that fixes the base points of all earlier links.
type chainLink struct {
	base       int
	generators []Permutation
	cosets     []Permutation       // one element for each image of base
	toBase     map[int]Permutation // their inverses, by that image
}

func (c *chain) exhausted() bool {
	const maxWork, maxStored = 1 << 31, 1 << 25
	return c.work > maxWork || c.stored > maxStored || c.ctx.Err() != nil
}

func (c *chain) product(p, q Permutation) Permutation {
	c.work += int64(len(p))
	return p.then(q)
}

// contains reports whether g lies in the subgroup of the given link.
func (c *chain) contains(depth int, g Permutation) bool {
	for _, link := range c.links[depth:] {
		if g[link.base] == link.base {
			continue
		}
		back, ok := link.toBase[g[link.base]]
		if !ok {
			return false
		}
		g = c.product(g, back)
	}
	return g.firstMoved() < 0
}

// add makes g an element of the subgroup at the given depth.
func (c *chain) add(depth int, g Permutation) {
	if c.exhausted() || c.contains(depth, g) {
		return
	}
	if depth == len(c.links) {
		base, id := g.firstMoved(), identity(len(g))
		c.links = append(c.links, &chainLink{base: base, cosets: []Permutation{id}, toBase: map[int]Permutation{base: id}})
	}
	link := c.links[depth]
	link.generators = append(link.generators, g)
	for _, coset := range link.cosets {
		c.extend(depth, c.product(coset, g))
	}
}

// extend records g as a new coset, or passes its Schreier generator down.
func (c *chain) extend(depth int, g Permutation) {
	if c.exhausted() {
		return
	}
	link := c.links[depth]
	if back, ok := link.toBase[g[link.base]]; ok {
		c.add(depth+1, c.product(g, back))
		return
	}
	c.stored += 2 * int64(len(g))
	link.cosets = append(link.cosets, g)
	link.toBase[g[link.base]] = g.inverse()
	for _, generator := range link.generators {
		c.extend(depth, c.product(g, generator))
	}
}
