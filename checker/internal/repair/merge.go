package repair

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/checker/internal/regularity"
)

// merged merges states until no two more can be without breaking R1.
//
// Merging changes no cell, so the pairs of neighbours stay the same. R1 holds after
// it exactly if all pairs that then look alike still lie alike.
func (s *splitting) merged(ctx context.Context) (*splitting, error) {
	m, err := s.splitModel()
	if err != nil {
		return nil, err
	}
	r, stopped := regularity.Decide(ctx, m, regularity.Options{IgnoreSymmetry: true})
	if err := Confirm(r, stopped); err != nil {
		return nil, err
	}
	classes := make(partition, len(s.base))
	for i := range classes {
		classes[i] = i
	}
	// What fails once fails after further merging too, so one round is enough.
	for b := range s.base {
		for a := 0; a < b && classes.find(b) == b; a++ {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			if s.base[a] != s.base[b] || classes.find(a) != a {
				continue
			}
			if trial := s.merge(slices.Clone(classes), a, b); keepsR1(r.Closure, trial) {
				classes = trial
			}
		}
	}

	fewer := &splitting{model: s.model}
	numbers := make([]int, len(s.base))
	for state, base := range s.base {
		if classes.find(state) == state {
			numbers[state] = len(fewer.base)
			fewer.base = append(fewer.base, base)
			fewer.next = append(fewer.next, slices.Clone(s.next[state]))
		}
	}
	for _, state := range s.roots {
		fewer.roots = append(fewer.roots, numbers[classes.find(state)])
	}
	for _, next := range fewer.next {
		for j, state := range next {
			next[j] = numbers[classes.find(state)]
		}
	}
	return fewer, nil
}

// A partition is a union-find forest, in which the least state stands for its class.
type partition []int

func (p partition) find(state int) int {
	for p[state] != state {
		p[state] = p[p[state]]
		state = p[state]
	}
	return state
}

// merge merges two states, and so also their children.
func (s *splitting) merge(classes partition, a, b int) partition {
	a, b = classes.find(a), classes.find(b)
	if a != b {
		classes[max(a, b)] = min(a, b)
		for j := range s.next[a] {
			s.merge(classes, s.next[a][j], s.next[b][j])
		}
	}
	return classes
}

func keepsR1(c *regularity.Closure, classes partition) bool {
	first := map[[3]int]*geometry.Contact{}
	for g := range c.Neighbors {
		key := [3]int{classes.find(g.State), classes.find(g.OtherState), g.Contact.Join.Facet}
		if first[key] == nil {
			first[key] = g.Contact
		} else if first[key] != g.Contact && !first[key].ToLeft.Equal(g.Contact.ToLeft) {
			return false
		}
	}
	return true
}
