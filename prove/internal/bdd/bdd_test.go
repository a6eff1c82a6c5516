package bdd_test

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

const variables = 6

// truthTable has a bit for each assignment, whose own bit v is the value of variable v.
func truthTable(m *bdd.Manager, f bdd.Node) (table uint64) {
	for assignment := range 1 << variables {
		at := f
		for !at.IsConstant() {
			low, high := m.Branches(at, m.Top(at))
			at = []bdd.Node{low, high}[assignment>>m.Top(at)&1]
		}
		table |= uint64(at) << assignment
	}
	return table
}

// exists returns the table that holds wherever the given one does for some value of a variable.
func exists(table uint64, v int) (either uint64) {
	for assignment := range 1 << variables {
		either |= (table>>assignment | table>>(assignment^1<<v)) & 1 << assignment
	}
	return either
}

func TestOperationsAgainstTruthTables(t *testing.T) {
	random := rand.New(rand.NewPCG(1710, 6384))
	m := bdd.New(t.Context(), variables, bdd.Limits{Nodes: 1 << 14, Operations: 1 << 40})
	pool := make([]bdd.Node, 40)
	for round := range 30_000 {
		v, w := random.IntN(variables), random.IntN(variables)
		pool[random.IntN(len(pool))] = m.Variable(v)
		pick := func() (bdd.Node, uint64) {
			f := pool[random.IntN(len(pool))] ^ bdd.Node(random.IntN(2))
			return f, truthTable(m, f)
		}
		f, tf := pick()
		g, tg := pick()
		h, th := pick()
		tv := truthTable(m, m.Variable(v))
		for i, c := range []struct {
			got  bdd.Node
			want uint64
		}{
			{m.And(f, g), tf & tg}, {m.Or(f, g), tf | tg}, {m.Xor(f, g), tf ^ tg}, {m.If(f, g, h), tf&tg | ^tf&th},
			{m.And(m.Restrict(f, g), g), tf & tg}, {m.Decide(int32(v), f, g), tv&tg | ^tv&tf},
			{m.Exists(f, m.And(m.Variable(v), m.Variable(w))), exists(exists(tf, v), w)},
		} {
			if truthTable(m, c.got) != c.want || m.Count(c.got, variables).Int64() != int64(bits.OnesCount64(c.want)) {
				t.Fatalf("round %d: operation %d on %#x, %#x and %#x is wrong", round, i, tf, tg, th)
			}
			if (c.got == f) != (c.want == tf) {
				t.Fatalf("round %d: operation %d gives a second node for one function", round, i)
			}
			pool[random.IntN(len(pool))] = c.got
		}
		if round%50 == 0 {
			m.Collect(slices.Values(pool))
		}
	}
}

func TestAnOperationHeedsItsLimitsAndItsContext(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	// With its two halves apart, an equality has a node for each value of the first.
	explode := func(ctx context.Context, limits bdd.Limits) error {
		m, equal := bdd.New(ctx, 80, limits), bdd.True
		return bdd.Try(func() {
			for v := range 40 {
				equal = m.And(equal, m.Xor(m.Variable(v), m.Variable(40+v)))
			}
		})
	}
	for want, limits := range map[int64]bdd.Limits{1 << 13: {Nodes: 1 << 13, Operations: 1 << 40}, 1000: {Nodes: 1 << 20, Operations: 1000}} {
		if passed, ok := errors.AsType[*bdd.LimitError](explode(t.Context(), limits)); !ok || passed.Limit != want {
			t.Errorf("got %v, want the limit %d", passed, want)
		}
	}
	if err := explode(cancelled, bdd.Limits{Nodes: 1 << 20, Operations: 1 << 40}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
