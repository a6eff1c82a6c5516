package checker

import (
	"context"
	"slices"
)

// merged merges states until no two more can be without breaking R1.
//
// Merging changes no cell, so the pairs of neighbours stay the same. R1 holds after
// it exactly if all pairs that then look alike still lie alike.
func (s *splitting) merged(ctx context.Context) (*splitting, error) {
	r, err := s.verified(ctx, func(v *verifier) { v.ignoreSymmetry = true })
	if err != nil {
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
			if trial := s.join(slices.Clone(classes), a, b); r.closure.keepsR1(trial) {
				classes = trial
			}
		}
	}

	fewer, numbers := &splitting{model: s.model}, make([]int, len(s.base))
	for state, base := range s.base {
		if classes.find(state) == state {
			numbers[state], fewer.base, fewer.next = len(fewer.base), append(fewer.base, base), append(fewer.next, slices.Clone(s.next[state]))
		}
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

// join merges two states, and so also their children.
func (s *splitting) join(classes partition, a, b int) partition {
	if a, b = classes.find(a), classes.find(b); a != b {
		classes[max(a, b)] = min(a, b)
		for j := range s.next[a] {
			s.join(classes, s.next[a][j], s.next[b][j])
		}
	}
	return classes
}

func (c *closure) keepsR1(classes partition) bool {
	first := map[[3]int]*contact{}
	for _, p := range c.pairs {
		if between := c.contacts[p.contact]; between.kind == neighbors {
			key := [3]int{classes.find(int(p.state)), classes.find(int(p.other)), between.join.Facet}
			if first[key] == nil {
				first[key] = between
			} else if first[key] != between && !first[key].toLeft.Equal(between.toLeft) {
				return false
			}
		}
	}
	return true
}
