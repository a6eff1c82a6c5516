// Package lockstep compares two endless trees whose pairs of nodes are of finitely many kinds.
package lockstep

import (
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// Trees is two trees with one branching. A Pair is a node of each, at the same path.
type Trees[Pair any, Kind comparable] struct {
	Roots     Pair
	Branching int
	// Child returns the pair below another, and whether its two nodes agree.
	Child func(parent Pair, j int) (child Pair, agree bool, err error)
	// Kind is equal only for pairs whose descendants agree at the same paths.
	Kind     func(Pair) Kind
	MaxKinds int
}

type visit struct{ parent, child int }

// FirstDifference returns the first path on the first level at which the nodes disagree, or
// nil if there is none on any level. The roots are taken to agree.
func (t Trees[Pair, Kind]) FirstDifference(ctx context.Context) ([]int, error) {
	queue, visits := []Pair{t.Roots}, []visit{{}}
	seen := map[Kind]bool{t.Kind(t.Roots): true}
	for parent := 0; len(queue) > 0; parent, queue = parent+1, queue[1:] {
		for j := range t.Branching {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			pair, agree, err := t.Child(queue[0], j)
			if err != nil {
				return nil, err
			}
			if !agree {
				return append(pathTo(visits, parent), j), nil
			}
			if kind := t.Kind(pair); !seen[kind] {
				seen[kind] = true
				queue = append(queue, pair)
				visits = append(visits, visit{parent, j})
			}
		}
		if len(seen) > t.MaxKinds {
			return nil, fmt.Errorf("there are more than %s kinds of pairs of cells", text.Grouped(t.MaxKinds))
		}
	}
	return nil, nil
}

func pathTo(visits []visit, i int) (path []int) {
	for ; i > 0; i = visits[i].parent {
		path = append(path, visits[i].child)
	}
	slices.Reverse(path)
	return path
}
