package brute

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// A Meeting is how two solid cells lie to each other.
type Meeting struct {
	// Codimension is d less the dimension of their intersection.
	Codimension int
	// Facet holds the first cell's points on the facet that they share whole, and
	// is nil unless they are neighbours.
	Facet []int
}

// BreaksR3 reports whether two cells of one level may not meet so.
func (m Meeting) BreaksR3() bool { return m.Codimension <= 1 && m.Facet == nil }

// Meet intersects two solid cells.
func Meet(a, b exact.Matrix) Meeting { return meet(a, b, describe(a), describe(b)) }

func meet(a, b exact.Matrix, p, q polytope) Meeting {
	common := p.meet(q)
	m := Meeting{Codimension: len(a[0]) - Dimension(common)}
	within := func(points exact.Matrix, other polytope) func([]int) bool {
		return func(facet []int) bool {
			return !slices.ContainsFunc(lift(exact.Pick(points, facet)), func(x exact.Vector) bool { return !other.holds(x) })
		}
	}
	// A facet within an intersection of dimension d-1 is all of it.
	if own := slices.IndexFunc(p.facets, within(a, q)); m.Codimension == 1 && own >= 0 && slices.ContainsFunc(q.facets, within(b, p)) {
		m.Facet = p.facets[own]
	}
	return m
}

// bounds returns the least and the largest of each coordinate.
func bounds(points exact.Matrix) (box [][2]exact.Number) {
	for _, values := range exact.Transpose(points) {
		box = append(box, [2]exact.Number{slices.MinFunc(values, exact.Number.Cmp), slices.MaxFunc(values, exact.Number.Cmp)})
	}
	return box
}

// boxesApart reports whether two boxes share less than a facet. It only saves time.
func boxesApart(a, b [][2]exact.Number) bool {
	touching := 0
	for axis := range a {
		overlap := min(a[axis][1].Cmp(b[axis][0]), b[axis][1].Cmp(a[axis][0]))
		if overlap == 0 {
			touching++
		}
		if overlap < 0 || touching > 1 {
			return true
		}
	}
	return false
}

// A Level is all cells of one level.
type Level struct {
	Cells []model.Cell
	// Across holds, for each cell, the neighbour's position by [FacetKey].
	Across []map[string]int
}

// FacetKey names a facet by its points.
func FacetKey(points []int) string { return fmt.Sprint(points) }

// Findings is what the first levels of a model show.
type Findings struct {
	// Fails holds the shallowest level at which a condition is seen to fail, by
	// its name. "tables" fails where no tables can give the neighbours seen, and
	// "palindrome" where cousins' indices do not sum to b-1.
	Fails  map[string]int
	Levels []Level
}

func (f *Findings) fail(condition string, level int, fails bool) {
	if _, known := f.Fails[condition]; fails && !known {
		f.Fails[condition] = level
	}
}

// Examine tests the definitions on all cells and pairs down to the given level.
// If P1 or P2 fails, it tests nothing else.
func Examine(m *model.Model, depth int) *Findings {
	f := &Findings{Fails: map[string]int{}}
	reference := map[int]exact.Matrix{}
	for level := range depth + 1 {
		cells := slices.Collect(m.Cells(level))
		f.Levels = append(f.Levels, Level{Cells: cells})
		for _, c := range cells {
			if reference[c.State] == nil {
				reference[c.State] = m.Points(c.State)
				if reference[c.State] == nil {
					reference[c.State] = c.Points
				}
			}
			f.fail("P1", level, !Equivalent(reference[c.State], c.Points))
			f.fail("P2", level, Dimension(c.Points) < m.Dimension())
		}
	}
	if len(f.Fails) > 0 {
		return f
	}
	pairs, entries := map[string]exact.Matrix{}, map[string]string{}
	for level := range f.Levels {
		f.findNeighbors(level, m.Branching(), pairs)
		if level > 0 {
			f.fillTables(level, m.Branching(), entries)
		}
	}
	return f
}

func (f *Findings) findNeighbors(level, b int, pairs map[string]exact.Matrix) {
	l := &f.Levels[level]
	shapes := make([]polytope, len(l.Cells))
	boxes := make([][][2]exact.Number, len(l.Cells))
	for i, c := range l.Cells {
		shapes[i] = describe(c.Points)
		boxes[i] = bounds(c.Points)
		l.Across = append(l.Across, map[string]int{})
		if level > 0 {
			parent := describe(f.Levels[level-1].Cells[i/b].Points)
			f.fail("R2", level, slices.ContainsFunc(lift(c.Points), func(x exact.Vector) bool { return !parent.holds(x) }))
		}
	}
	for i, v := range l.Cells {
		for k, w := range l.Cells {
			if i == k || boxesApart(boxes[i], boxes[k]) {
				continue
			}
			met := meet(v.Points, w.Points, shapes[i], shapes[k])
			f.fail("R3", level, met.BreaksR3())
			if met.Facet == nil {
				continue
			}
			l.Across[i][FacetKey(met.Facet)] = k
			key := fmt.Sprint(v.State, w.State, met.Facet)
			both := slices.Concat(v.Points, w.Points)
			if pairs[key] == nil {
				pairs[key] = both
			}
			f.fail("R1", level, !Equivalent(pairs[key], both))
			f.fail("palindrome", level, i/b != k/b && i%b+k%b != b-1)
		}
	}
}

// fillTables demands one value for each entry of F^p and Ω that the level needs.
func (f *Findings) fillTables(level, b int, entries map[string]string) {
	demand := func(entry, value string) {
		if entries[entry] == "" {
			entries[entry] = value
		}
		f.fail("tables", level, entries[entry] != value)
	}
	l, parents := f.Levels[level], f.Levels[level-1]
	for i, c := range l.Cells {
		state := parents.Cells[i/b].State
		for _, facet := range Facets(c.Points) {
			k, hasNeighbor := l.Across[i][FacetKey(facet)]
			explained := !hasNeighbor || k/b == i/b
			for across, other := range parents.Across[i/b] {
				opponent := "none"
				if hasNeighbor && k/b == other {
					opponent, explained = fmt.Sprint(k%b), true
					demand(fmt.Sprint("F^p ", state, i%b, facet), across)
				}
				demand(fmt.Sprint("Ω ", state, parents.Cells[other].State, i%b, facet, across), opponent)
			}
			f.fail("tables", level, !explained)
		}
	}
}

// Touch is like [Intersection], but quick for cells whose boxes are apart.
func Touch(a, b exact.Matrix) exact.Matrix {
	other := bounds(b)
	for axis, own := range bounds(a) {
		if own[1].Cmp(other[axis][0]) < 0 || other[axis][1].Cmp(own[0]) < 0 {
			return nil
		}
	}
	return Intersection(a, b)
}
