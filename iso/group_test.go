package iso

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/seeded"
)

func groupOf(generators ...Permutation) (*Group, error) {
	return StateGroup(context.Background(), len(generators[0]), len(generators), func(s, j int) int { return generators[j][s] })
}

func cycle(degree int, points ...int) Permutation {
	p := identity(degree)
	for i, point := range points {
		p[point] = points[(i+1)%len(points)]
	}
	return p
}

func rotation(n int) Permutation { return cycle(n, identity(n)...) }

// regularly returns generators of the same group acting on its own elements.
func regularly(generators ...Permutation) (actions []Permutation) {
	elements := span(len(generators[0]), generators)
	for _, g := range generators {
		var action Permutation
		for _, e := range elements {
			action = append(action, slices.IndexFunc(elements, func(x Permutation) bool { return slices.Equal(x, e.then(g)) }))
		}
		actions = append(actions, action)
	}
	return actions
}

func TestNamesTellGroupsOfOneOrderApart(t *testing.T) {
	for _, c := range []struct {
		name       string
		order      int64
		generators []Permutation
	}{
		{"Z4", 4, []Permutation{rotation(4)}},
		{"Z2 x Z2", 4, []Permutation{cycle(4, 0, 1), cycle(4, 2, 3)}},
		{"Z6", 6, []Permutation{cycle(5, 0, 1), cycle(5, 2, 3, 4)}},
		{"S3", 6, []Permutation{rotation(3), cycle(3, 0, 1)}},
		{"Z2 x Z4", 8, []Permutation{cycle(6, 0, 1), cycle(6, 2, 3, 4, 5)}},
		{"D4", 8, []Permutation{rotation(4), cycle(4, 0, 2)}},
		{"Q8", 8, []Permutation{{1, 2, 3, 0, 5, 6, 7, 4}, {4, 7, 6, 5, 2, 1, 0, 3}}},
		{"Z2 x Z6", 12, []Permutation{cycle(7, 0, 1), cycle(7, 2, 3), cycle(7, 4, 5, 6)}},
		{"A4", 12, []Permutation{cycle(4, 0, 1, 2), cycle(4, 1, 2, 3)}},
		{"D6", 12, []Permutation{rotation(6), {5, 4, 3, 2, 1, 0}}},
		{"", 12, []Permutation{cycle(7, 0, 1, 2), {0, 2, 1, 4, 5, 6, 3}}}, // dicyclic
		{"S4", 24, []Permutation{rotation(4), cycle(4, 0, 1)}},
		{"", 24, []Permutation{cycle(6, 0, 1, 2), cycle(6, 1, 2, 3), cycle(6, 4, 5)}}, // A4 x Z2
		{"A5", 60, []Permutation{rotation(5), cycle(5, 0, 1, 2)}},
	} {
		g, err := groupOf(regularly(c.generators...)...)
		if err != nil || g.Name != c.name || g.Order.Int64() != c.order || !g.Regular {
			t.Errorf("got %+v (%v), want %q of order %d", g, err, c.name, c.order)
		}
	}
}

func TestLargeGroups(t *testing.T) {
	swapHalves := slices.Concat(identity(40)[20:], identity(40)[:20])
	wreath := new(big.Int).Mul(factorial(20), factorial(20))
	for _, c := range []struct {
		name       string
		order      *big.Int
		generators []Permutation
	}{
		{"S20", factorial(20), []Permutation{rotation(20), cycle(20, 0, 1)}},
		{"A21", new(big.Int).Rsh(factorial(21), 1), []Permutation{rotation(21), cycle(21, 0, 1, 2)}},
		{"S600", factorial(600), []Permutation{rotation(600), cycle(600, 0, 7, 300, 12)}},
		{"", wreath.Lsh(wreath, 1), []Permutation{cycle(40, identity(20)...), cycle(40, 0, 1), swapHalves}},
		{"", big.NewInt(7920), []Permutation{rotation(11), cycle(11, 2, 6, 10, 7).then(cycle(11, 3, 9, 4, 5))}}, // Mathieu's M11
	} {
		g, err := groupOf(c.generators...)
		if err != nil || g.Order == nil || g.Order.Cmp(c.order) != 0 || g.Name != c.name || g.Regular || g.Abelian {
			t.Errorf("got %q of order %v (%v), want %q of order %v", g.Name, g.Order, err, c.name, c.order)
		}
	}
}

func TestGroupsAgreeWithListingAllElements(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		n := rapid.IntRange(1, 7).Draw(t, "degree")
		generators := []Permutation{rotation(n), rapid.Permutation(identity(n)).Draw(t, "second")}
		elements := span(n, generators)
		g, err := groupOf(generators...)
		if err != nil || g.Order.Int64() != int64(len(elements)) || g.Regular != (len(elements) == n) || g.Abelian != commute(generators) {
			t.Fatalf("got %+v (%v) for %d elements", g, err, len(elements))
		}
	})
}

func TestNoGroup(t *testing.T) {
	if _, err := groupOf(Permutation{1, 0}, Permutation{0, 0}); !errors.Is(err, ErrNoGroup) {
		t.Errorf("got %v", err)
	}
}
