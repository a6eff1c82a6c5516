package iso

import (
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/misuse"
)

// A Permutation takes each index i to the entry at i.
type Permutation []int

func identity(n int) Permutation {
	p := make(Permutation, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// then returns the permutation that applies p and then q.
func (p Permutation) then(q Permutation) Permutation {
	both := make(Permutation, len(p))
	for i, image := range p {
		both[i] = q[image]
	}
	return both
}

func (p Permutation) inverse() Permutation {
	inverse := make(Permutation, len(p))
	for i, image := range p {
		inverse[image] = i
	}
	return inverse
}

// firstMoved returns the first index that p moves, or -1 for the identity.
func (p Permutation) firstMoved() int {
	for i, image := range p {
		if image != i {
			return i
		}
	}
	return -1
}

func (p Permutation) isBijection() bool {
	return slices.Equal(slices.Sorted(slices.Values(p)), identity(len(p)))
}

func (p Permutation) key() string {
	key := make([]byte, 0, 4*len(p))
	for _, image := range p {
		key = append(key, byte(image), byte(image>>8), byte(image>>16), byte(image>>24))
	}
	return string(key)
}

// cycles returns the cycles of p that are longer than 1, each from its least index.
func (p Permutation) cycles() (cycles [][]int) {
	seen := make([]bool, len(p))
	for start := range p {
		var cycle []int
		for i := start; !seen[i]; i = p[i] {
			seen[i] = true
			cycle = append(cycle, i)
		}
		if len(cycle) > 1 {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

func (p Permutation) isOdd() bool {
	swaps := 0
	for _, cycle := range p.cycles() {
		swaps += len(cycle) - 1
	}
	return swaps%2 == 1
}

// order returns the least n > 0 with pⁿ = id, for p in a small group.
func (p Permutation) order() int {
	order := 1
	for _, cycle := range p.cycles() {
		for step := order; order%len(cycle) != 0; {
			order += step
		}
	}
	return order
}

// Cycles writes p in cycle notation with a name for each index, such as
// "(H A)(R B)", or "()" for the identity.
func (p Permutation) Cycles(name func(index int) string) string {
	if name == nil {
		panic(misuse.Nil("name"))
	}
	var cycles []string
	for _, cycle := range p.cycles() {
		names := make([]string, len(cycle))
		for i, index := range cycle {
			names[i] = name(index)
		}
		cycles = append(cycles, strings.Join(names, " "))
	}
	return "(" + strings.Join(cycles, ")(") + ")"
}

// An orbit is the set of points that some permutations reach from a start.
type orbit struct {
	points     []int
	holds      []bool
	generators []Permutation
}

func newOrbit(degree, start int) *orbit {
	o := &orbit{points: []int{start}, holds: make([]bool, degree)}
	o.holds[start] = true
	return o
}

// grow adds a generator, and calls reached, if not nil, for each new point with
// the index of the generator that led there.
func (o *orbit) grow(generator Permutation, reached func(from, to, generator int)) {
	o.generators = append(o.generators, generator)
	old := len(o.points)
	for i := 0; i < len(o.points); i++ {
		first := 0
		if i < old {
			first = len(o.generators) - 1 // the others have been applied to it
		}
		for g := first; g < len(o.generators); g++ {
			if from, to := o.points[i], o.generators[g][o.points[i]]; !o.holds[to] {
				o.holds[to] = true
				o.points = append(o.points, to)
				if reached != nil {
					reached(from, to, g)
				}
			}
		}
	}
}

// missing returns a point outside the orbit, or -1.
func (o *orbit) missing() int { return slices.Index(o.holds, false) }
