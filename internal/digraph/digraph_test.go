package digraph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/internal/digraph"
	"github.com/sfccheck/sfccheck/internal/seeded"
)

// paths is Warshall's transitive closure, with every node reaching itself.
func paths(g digraph.Graph) [][]bool {
	reaches := make([][]bool, len(g))
	for from := range g {
		reaches[from] = make([]bool, len(g))
		reaches[from][from] = true
		for _, to := range g[from] {
			reaches[from][to] = true
		}
	}
	for via := range g {
		for from := range g {
			for to := range g {
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
	}
	return reaches
}

func TestAgainstTheTransitiveClosure(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		n := rapid.IntRange(1, 8).Draw(t, "nodes")
		g := digraph.Graph(rapid.SliceOfN(rapid.SliceOfN(rapid.Int32Range(0, int32(n-1)), 0, 3), n, n).Draw(t, "edges"))
		reaches := paths(g)
		place := make([]int, n)
		for i, component := range g.Components() {
			for _, node := range component {
				place[node] = i
			}
		}
		for from := range g {
			if !slices.Equal(g.Reachable(from), reaches[from]) {
				t.Fatalf("from %d: got %v", from, g.Reachable(from))
			}
			for to := range g {
				together := reaches[from][to] && reaches[to][from]
				if together != (place[from] == place[to]) || reaches[from][to] && place[to] > place[from] {
					t.Fatalf("%d and %d lie in components %d and %d", from, to, place[from], place[to])
				}
			}
		}
	})
}
