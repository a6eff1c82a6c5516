package regularity

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A soundnessCheck fills in N, F^p and Ω as the closure goes. By induction on the level
// they are sound if R3 holds and, for all pairs that the closure keeps,
//
//   - cousins that are neighbours have parents that are neighbours,
//   - a child's facet always leads out through the same facet of its parent, and
//   - pairs with the same states and facet have the same opponents.
//
// If one of these fails, no tables whatever give the right neighbours.
type soundnessCheck struct {
	contacts *geometry.ContactCache
	parts    tables.Parts
	conflict *conflict
	// parentsApart says that the first of the three fails somewhere.
	parentsApart bool
}

// A conflict is the first failure of one of those three.
type conflict struct {
	kind     conflictKind
	pair     int32 // the parents
	cousins  tables.Opponent
	expected int32 // the other parent facet, or the pair with the other opponents
}

type conflictKind uint8

const (
	parentsApart conflictKind = iota
	twoParentFacets
	twoOpponentLists
)

func newSoundnessCheck(g *geometry.Geometry, contacts *geometry.ContactCache) soundnessCheck {
	m := g.Model
	p := tables.Parts{
		Names: m.StateNames(), Root: m.RootState(0), Branching: m.Branching(), Facets: g.Facets,
		Next: make([]int32, 0, len(g.Slot)), Slot: g.Slot, Child: g.Child,
		Sibling:     slices.Repeat([]int32{tables.None}, len(g.Slot)*g.Facets),
		ParentFacet: slices.Repeat([]int32{tables.None}, len(g.Slot)*g.Facets),
		Borders:     make([][]tables.Border, len(g.States)*g.Facets),
	}
	grid, isGrid := m.Grid()
	for s, state := range m.States() {
		for j := range p.Branching {
			p.Next = append(p.Next, int32(m.ChildState(s, j)))
		}
		if isGrid {
			p.Dimension, p.K = grid.Dimension, grid.K
			p.Cells = append(p.Cells, state.Cells)
		}
	}
	return soundnessCheck{contacts: contacts, parts: p}
}

// entry returns the index in Sibling and ParentFacet of a child's facet.
func (s *soundnessCheck) entry(state int, o tables.Opponent) int {
	row := state * s.parts.Branching
	return (row+int(s.parts.Child[row+int(o.Slot)]))*s.parts.Facets + int(o.Facet)
}

func (s *soundnessCheck) addSiblings(state int, children *geometry.ChildContacts) {
	for _, o := range s.contacts.OpponentLists[children.Opponents] {
		s.parts.Sibling[s.entry(state, o)] = s.parts.Child[state*s.parts.Branching+int(o.Opposite)]
	}
}

// addParentFacet records in F^p that a list of opponents lies across a facet of a
// state. It returns the first entry that holds another facet already, or nil.
func (s *soundnessCheck) addParentFacet(state, facet int, list int32) (first *conflict) {
	borders := s.parts.Borders[state*s.parts.Facets+facet]
	if len(borders) > 0 && borders[len(borders)-1].Opponents == list {
		return nil
	}
	for _, o := range s.contacts.OpponentLists[list] {
		entry := &s.parts.ParentFacet[s.entry(state, o)]
		if *entry == tables.None {
			*entry = int32(facet)
		} else if *entry != int32(facet) && first == nil {
			first = &conflict{kind: twoParentFacets, cousins: o, expected: *entry}
		}
	}
	return first
}

// addBorder records in Ω which opponents lie across a facet of a state.
func (s *soundnessCheck) addBorder(state, facet int, border tables.Border) {
	borders := &s.parts.Borders[state*s.parts.Facets+facet]
	*borders = append(*borders, border)
}

func (s *soundnessCheck) refute(found conflict) {
	if s.conflict == nil {
		s.conflict = new(found)
	}
}

// checkCousins tests the three requirements on the children of one pair.
func (c *Closure) checkCousins(index int32, children *geometry.ChildContacts) {
	s, p := &c.soundness, c.pairs[index]
	outer := c.contactOf(p)
	if outer.Kind != geometry.Neighbors {
		if list := c.Contacts.OpponentLists[children.Opponents]; len(list) > 0 {
			s.parentsApart = true
			s.refute(conflict{kind: parentsApart, pair: index, cousins: list[0]})
		}
		return
	}
	if found := s.addParentFacet(int(p.state), outer.Join.Facet, children.Opponents); found != nil {
		found.pair = index
		s.refute(*found)
	}
	first := c.r1.firstLike(p, outer)
	if first == index {
		s.addBorder(int(p.state), outer.Join.Facet, tables.Border{State: p.other, Opponents: children.Opponents})
	} else if earlier := c.childrenOf(c.pairs[first]); earlier != nil && earlier.Opponents != children.Opponents {
		s.refute(conflict{kind: twoOpponentLists, pair: index, expected: first})
	}
}

// ParentsApart reports whether some neighbours have parents that are not neighbours.
func (c *Closure) ParentsApart() bool { return c.soundness.parentsApart }

// tables returns the finished tables.
func (s *soundnessCheck) tables(ctx context.Context, palindrome bool) (*tables.Tables, error) {
	p := s.parts
	err := parallel.For(ctx, len(p.Names), func(state int) {
		for _, borders := range p.Borders[state*p.Facets:][:p.Facets] {
			slices.SortFunc(borders, func(a, b tables.Border) int { return cmp.Compare(a.State, b.State) })
		}
	})
	if err != nil {
		return nil, err
	}
	p.OpponentLists = slices.Clip(s.contacts.OpponentLists)
	p.Palindrome = palindrome
	return tables.New(p), nil
}

// explainConflict returns why the tables are unsound, or nil if nothing shows that.
func explainConflict(ctx context.Context, c *Closure) (*finding.Property, error) {
	found := c.soundness.conflict
	if found == nil {
		return nil, nil
	}
	if found.kind == twoOpponentLists {
		return explainOpponents(ctx, c, found.expected, found.pair)
	}
	w, err := c.witness(ctx, c.cousins(found.pair, found.cousins))
	if err != nil {
		return nil, err
	}
	message := c.places(w, 0) + " are neighbours, but their parents are not, and the algorithm finds cousins through their parents"
	if parents := c.pairs[found.pair]; found.kind == twoParentFacets {
		message = fmt.Sprintf("%s are neighbours across their parents' facet %d, but elsewhere that child of state %s has its neighbour "+
			"across facet %d, and the table has one entry for both",
			c.places(w, 0), c.contactOf(parents).Join.Facet, c.stateName(int(parents.state)), found.expected)
	}
	return &finding.Property{Message: message, Witness: w}, nil
}

// explainOpponents shows an entry of Ω on which two like pairs disagree.
func explainOpponents(ctx context.Context, c *Closure, first, second int32) (*finding.Property, error) {
	onlyIn := func(a, b int32) int {
		return slices.IndexFunc(c.opponentsOf(c.pairs[a]), func(o tables.Opponent) bool { return !slices.Contains(c.opponentsOf(c.pairs[b]), o) })
	}
	if onlyIn(first, second) < 0 {
		first, second = second, first
	}
	o := c.opponentsOf(c.pairs[first])[onlyIn(first, second)]
	right := c.cousins(first, o)
	w, err := c.witness(ctx, c.pairs[first], c.pairs[second])
	if err != nil {
		return nil, err
	}
	actual := "none of its children"
	if opposite := c.opponentsOf(c.pairs[second]).Opposite(o.Slot, o.Facet); opposite != tables.None {
		actual = fmt.Sprint("child ", c.Geometry.ChildIn(c.pairs[second].other, opposite))
	}
	message := fmt.Sprintf("in %s, facet %d of child %d borders the neighbour's child %d; in %s it borders %s; "+
		"and the table has one entry for both",
		c.places(w, 0), o.Facet, right.child, right.otherChild, c.places(w, 1), actual)
	return &finding.Property{Message: message, Witness: w}, nil
}
