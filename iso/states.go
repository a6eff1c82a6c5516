package iso

import "slices"

// An automaton is a state system without its root.
type automaton struct {
	states, branching int
	next              func(state, child int) int
}

// A stateConflict is two cells that share their state in one automaton only.
type stateConflict struct {
	paths     [2][]int
	sharedInA bool
	inA, inB  [2]int // the two cells' states
}

// matchStates returns the one map of states that takes rootA to rootB and
// commutes with taking children, or the shallowest proof that it is no
// bijection. All states must be reachable.
func matchStates(a, b automaton, rootA, rootB int) (Permutation, *stateConflict) {
	type step struct{ state, child int }
	image := slices.Repeat(Permutation{-1}, a.states)
	preimage := slices.Repeat([]int{-1}, b.states)
	image[rootA], preimage[rootB] = rootB, rootA
	reachedBy := make([]step, a.states)
	pathTo := func(s int) []int {
		path := []int{}
		for ; s != rootA; s = reachedBy[s].state {
			path = append(path, reachedBy[s].child)
		}
		slices.Reverse(path)
		return path
	}

	for queue := []int{rootA}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		for j := range a.branching {
			childA, childB := a.next(s, j), b.next(image[s], j)
			if image[childA] == childB {
				continue
			}
			earlier := childA
			if image[childA] < 0 {
				earlier = preimage[childB]
			}
			if earlier >= 0 {
				return nil, &stateConflict{
					paths:     [2][]int{pathTo(earlier), append(pathTo(s), j)},
					sharedInA: earlier == childA,
					inA:       [2]int{earlier, childA},
					inB:       [2]int{image[earlier], childB},
				}
			}
			image[childA], preimage[childB], reachedBy[childA] = childB, childA, step{s, j}
			queue = append(queue, childA)
		}
	}
	return image, nil
}
