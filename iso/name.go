package iso

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// largestListed bounds the groups that are named by listing their elements.
const largestListed = 1024

// name returns the name of a familiar group that g is proved isomorphic to, or "".
func name(g *Group, degree int, generators []Permutation) string {
	if g.Order == nil {
		return ""
	}
	if !g.Abelian {
		// S_n has no other subgroup of index 1 or 2.
		full := factorial(degree)
		switch {
		case g.Order.Cmp(full) == 0:
			return fmt.Sprint("S", degree)
		case g.Order.Cmp(full.Rsh(full, 1)) == 0:
			return fmt.Sprint("A", degree)
		}
	}
	if g.Order.Cmp(big.NewInt(largestListed)) > 0 {
		return ""
	}
	elements := span(degree, generators)
	orders := make([]int, len(elements))
	for i, e := range elements {
		orders[i] = e.order()
	}
	if g.Abelian {
		return abelianName(orders)
	}
	return presentedName(elements, orders)
}

// span lists the elements of the group that the generators span.
func span(degree int, generators []Permutation) []Permutation {
	elements := []Permutation{identity(degree)}
	seen := map[string]bool{elements[0].key(): true}
	for i := 0; i < len(elements); i++ {
		for _, g := range generators {
			if product := elements[i].then(g); !seen[product.key()] {
				seen[product.key()] = true
				elements = append(elements, product)
			}
		}
	}
	return elements
}

// abelianName finds the invariant factors from the elements' orders: for a
// prime p, the elements with x^(pᵏ) = id are p times as many as those with
// x^(pᵏ⁻¹) = id for each factor that pᵏ divides.
func abelianName(orders []int) string {
	var factors []int // largest first
	for p, rest := 2, len(orders); rest > 1; p++ {
		for power, before := p, 1; rest%p == 0; power *= p {
			killed := len(slices.DeleteFunc(slices.Clone(orders), func(order int) bool { return power%order != 0 }))
			for i := 0; before < killed; i, before, rest = i+1, before*p, rest/p {
				if i == len(factors) {
					factors = append(factors, 1)
				}
				factors[i] *= p
			}
		}
	}
	if len(factors) == 0 {
		return "trivial"
	}
	var names []string
	for _, n := range slices.Backward(factors) {
		names = append(names, fmt.Sprint("Z", n))
	}
	return strings.Join(names, " x ")
}

// presentedName names a group that is not abelian. If elements a and b span it,
// and a², bᵐ and (ab)ⁿ are the identity, it is a quotient of the triangle group
// (2, m, n); if the two also have the same order, they are isomorphic.
func presentedName(elements []Permutation, orders []int) string {
	size := len(elements)
	type triangle struct {
		name       string
		size, m, n int
	}
	for _, t := range []triangle{
		{"S3", 6, 3, 2}, {"A4", 12, 3, 3}, {"S4", 24, 3, 4}, {"A5", 60, 3, 5},
		{fmt.Sprint("D", size/2), size / 2 * 2, size / 2, 2},
	} {
		if t.size != size {
			continue
		}
		for i, b := range elements {
			for k, a := range elements {
				if orders[i] == t.m && orders[k] == 2 && a.then(b).order() == t.n && len(span(len(a), []Permutation{a, b})) == size {
					return t.name
				}
			}
		}
	}
	if size == 8 {
		return "Q8" // the only other such group of order 8 is D4
	}
	return ""
}
