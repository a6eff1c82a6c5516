package checker

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// The tables are filled in as the closure goes. By induction on the level they
// are sound if R3 holds and, for all pairs that the closure keeps,
//
//   - cousins that are neighbours have parents that are neighbours,
//   - a child's facet always leads out through the same facet of its parent, and
//   - pairs with the same states and facet have the same seam.
//
// If one of these fails, no tables whatever give the right neighbours.

// A conflict is the first failure of one of those three.
type conflict struct {
	kind     conflictKind
	pair     int32 // the parents
	link     tables.Opponent
	expected int32 // the other parent facet, or the pair with the other seam
}

type conflictKind uint8

const (
	parentsApart conflictKind = iota
	twoParentFacets
	twoSeams
)

func newParts(g *geometry) tables.Parts {
	m := g.model
	p := tables.Parts{
		Names: m.StateNames(), Root: m.Root(), Branching: m.Branching(), Facets: g.facets,
		Next: make([]int32, 0, len(g.slot)), Slot: g.slot, Child: g.child,
		Sibling:     slices.Repeat([]int32{tables.None}, len(g.slot)*g.facets),
		ParentFacet: slices.Repeat([]int32{tables.None}, len(g.slot)*g.facets),
		Borders:     make([][]tables.Border, len(g.states)*g.facets),
	}
	grid, isGrid := m.Grid()
	for s, state := range m.States() {
		for j := range p.Branching {
			p.Next = append(p.Next, int32(m.ChildState(s, j)))
		}
		if isGrid {
			p.K, p.Cells = grid.K, append(p.Cells, state.Cells)
		}
	}
	return p
}

// entry returns the index in Sibling and ParentFacet of a link's own side.
func (c *closure) entry(state int, link tables.Opponent) int {
	row := state * c.parts.Branching
	return (row+int(c.child[row+int(link.Slot)]))*c.facets + int(link.Facet)
}

func (c *closure) childAt(state, slot int32) int32 {
	return c.child[int(state)*c.parts.Branching+int(slot)]
}

func (c *closure) recordSiblings(state int, inside *crossing) {
	for _, link := range c.seams[inside.seam] {
		c.parts.Sibling[c.entry(state, link)] = c.childAt(int32(state), link.Opposite)
	}
}

func (c *closure) recordCousins(index int32, across *crossing) {
	p, seam := c.pairs[index], c.seams[across.seam]
	outer := c.contacts[p.contact]
	found := func(kind conflictKind, link tables.Opponent, expected int32) {
		if c.conflict == nil {
			c.conflict = &conflict{kind, index, link, expected}
		}
	}
	if outer.kind != neighbors {
		if len(seam) > 0 {
			c.cousinsApart = true
			found(parentsApart, seam[0], 0)
		}
		return
	}

	borders := c.bordersFor(int(p.state), int32(outer.join.Facet), across.seam, func(link tables.Opponent, expected int32) {
		found(twoParentFacets, link, expected)
	})
	if first := c.firstLike(p); first == index {
		*borders = append(*borders, tables.Border{State: p.other, Opponents: across.seam})
	} else if earlier := c.crossingOf(c.pairs[first]); earlier != nil && earlier.seam != across.seam {
		found(twoSeams, tables.Opponent{}, first)
	}
}

// bordersFor records in F^p that a seam lies across a facet of a state, and returns
// that facet's borders. It calls conflict for an entry that holds another facet.
func (c *closure) bordersFor(state int, facet, seam int32, conflict func(link tables.Opponent, expected int32)) *[]tables.Border {
	borders := &c.parts.Borders[state*c.facets+int(facet)]
	if len(*borders) > 0 && (*borders)[len(*borders)-1].Opponents == seam {
		return borders
	}
	for _, link := range c.seams[seam] {
		if entry := &c.parts.ParentFacet[c.entry(state, link)]; *entry == tables.None {
			*entry = facet
		} else if *entry != facet {
			conflict(link, *entry)
		}
	}
	return borders
}

// crossingOf returns the crossing below a pair, or nil if it was passed over.
func (c *closure) crossingOf(p pair) *crossing {
	return c.crossings[crossingKey{c.layouts[p.state], c.layouts[p.other], c.contacts[p.contact]}]
}

func (c *closure) reportTables() error {
	if c.conflict != nil {
		explained, err := c.explain(*c.conflict)
		if err == nil {
			c.report.Soundness, c.report.Conflict = Unsound, explained
		}
		return err
	}
	if c.report.R3.Status == Pass {
		if err := parallel.For(c.ctx, len(c.states), func(state int) {
			for _, borders := range c.parts.Borders[state*c.facets:][:c.facets] {
				slices.SortFunc(borders, func(a, b tables.Border) int { return cmp.Compare(a.State, b.State) })
			}
		}); err != nil {
			return err
		}
		c.parts.OpponentLists = c.seams
		c.report.Soundness, c.report.Tables = Sound, tables.New(c.parts)
	}
	return nil
}

// cousins returns the pair of children that a link joins below the given pair.
func (c *closure) cousins(index int32, link tables.Opponent) pair {
	p := c.pairs[index]
	touches := c.crossingOf(p).touches
	t := touches[slices.IndexFunc(touches, func(t touch) bool { return t.slot == link.Slot && t.otherSlot == link.Opposite })]
	return pair{contact: t.contact.number, parents: index, child: c.childAt(p.state, t.slot), otherChild: c.childAt(p.other, t.otherSlot)}
}

func (c *closure) explain(found conflict) (*Property, error) {
	if found.kind == twoSeams {
		return c.explainSeams(found.expected, found.pair)
	}
	w, err := c.pairWitness(c.cousins(found.pair, found.link))
	if err != nil {
		return nil, err
	}
	message := c.places(w.Cells[0], w.Cells[1]) + " are neighbours, but their parents are not, and the algorithm finds cousins through their parents"
	if parents := c.pairs[found.pair]; found.kind == twoParentFacets {
		message = fmt.Sprintf("%s are neighbours across their parents' facet %d, but elsewhere that child of state %s has its neighbour "+
			"across facet %d, and the table has one entry for both",
			c.places(w.Cells[0], w.Cells[1]), c.contacts[parents.contact].join.Facet, c.stateName(int(parents.state)), found.expected)
	}
	return &Property{Message: message, Witness: w}, nil
}

// explainSeams shows an entry of Ω on which two like pairs disagree.
func (c *closure) explainSeams(first, second int32) (*Property, error) {
	seamOf := func(index int32) tables.OpponentList { return c.seams[c.crossingOf(c.pairs[index]).seam] }
	onlyIn := func(a, b int32) int {
		return slices.IndexFunc(seamOf(a), func(l tables.Opponent) bool { return !slices.Contains(seamOf(b), l) })
	}
	if onlyIn(first, second) < 0 {
		first, second = second, first
	}
	link := seamOf(first)[onlyIn(first, second)]
	right := c.cousins(first, link)
	w, err := c.pairWitness(c.pairs[first], c.pairs[second])
	if err != nil {
		return nil, err
	}
	actual := "none of its children"
	if opposite := seamOf(second).Opposite(link.Slot, link.Facet); opposite != tables.None {
		actual = fmt.Sprint("child ", c.childAt(c.pairs[second].other, opposite))
	}
	message := fmt.Sprintf("in %s, facet %d of child %d borders the neighbour's child %d; in %s it borders %s; "+
		"and the table has one entry for both",
		c.places(w.Cells[0], w.Cells[1]), link.Facet, right.child, right.otherChild, c.places(w.Cells[2], w.Cells[3]), actual)
	return &Property{Message: message, Witness: w}, nil
}
