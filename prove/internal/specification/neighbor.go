package specification

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A question is what the climb asks of an ancestor: nothing, or what lies across one of its facets.
const (
	answered     = 0 // a sibling was found further down
	unanswerable = 1 // the facet below leads nowhere
	firstFacet   = 2
)

// Neighbor returns the position across a facet, and where there is one.
func (l Level) Neighbor(position word.Word, facet int) (neighbor word.Word, exists bdd.Node) {
	root, path := l.path(position)
	states := l.states(root, path)
	neighbor, exists = l.descend(root, path, states, l.climb(path, states, facet))
	for side := 0; side < l.Tables.Facets() && tables.ForestOf(l.Tables) != nil; side++ {
		if tables.GridOf(l.Tables) != nil && side != facet { // on a grid, a facet can lie only in the root's own
			continue
		}
		if other, crosses := l.cross(root, path, states, side, facet); crosses != bdd.False {
			neighbor, exists = l.Select(crosses, other, neighbor), l.Or(exists, crosses)
		}
	}
	return neighbor, exists
}

// climb returns the question for each ancestor, from the root to the cell itself.
func (l Level) climb(path, states []word.Word, facet int) []word.Word {
	t := l.Tables
	questions := make([]word.Word, l.Number+1)
	questions[l.Number] = number(firstFacet + facet)
	for i, child := range slices.Backward(path) {
		questions[i] = l.lookup(func(in fields) fields {
			parent, child, question := in[0], in[1], in[2]
			switch {
			case question < firstFacet:
				return fields{question}
			case t.Sibling(parent, child, question-firstFacet) != tables.None:
				return fields{answered}
			case t.ParentFacet(parent, child, question-firstFacet) == tables.None:
				return fields{unanswerable}
			}
			return fields{firstFacet + t.ParentFacet(parent, child, question-firstFacet)}
		}, states[i], child, questions[i+1])[0]
	}
	return questions
}

// descend keeps the cell's own digits down to the sibling, and follows the other side from there.
func (l Level) descend(root word.Word, path, states, questions []word.Word) (neighbor word.Word, exists bdd.Node) {
	const deadEnd = 1
	t := l.Tables
	neighbor, exists = root, l.Equal(questions[0], number(answered))
	var other word.Word // the state of the neighbour's ancestor, below the sibling
	for i, child := range path {
		entry := l.lookup(func(in fields) fields {
			parent, child, question, other := in[0], in[1], in[2], in[3]
			if question < firstFacet {
				return fields{child}
			}
			if sibling := t.Sibling(parent, child, question-firstFacet); sibling != tables.None {
				return fields{sibling, t.ChildState(parent, sibling)}
			}
			if opponent := t.Opponent(parent, other, child, question-firstFacet); opponent != tables.None {
				return fields{opponent, t.ChildState(other, opponent)}
			}
			return fields{0, 0, deadEnd}
		}, states[i], child, questions[i+1], other)
		neighbor, other = l.appendDigit(neighbor, t.Branching(), entry[0]), entry[1]
		exists = l.And(exists, l.NonZero(entry[2]).Not())
	}
	return neighbor, exists
}

// MaxCrossings is the most that a forest may have, so that the number of one fits in a field.
const MaxCrossings = 1<<fieldBits - 1

// cross follows the join on one side of each root. It returns the neighbour across a facet, and
// where that facet lies in this join.
func (l Level) cross(root word.Word, path, states []word.Word, side, facet int) (neighbor word.Word, crosses bdd.Node) {
	const lost = 0 // the other crossings count from 1
	t, forest := tables.PartsOf(l.Tables), tables.ForestOf(l.Tables)
	neighbor = l.byRoot(root, func(root int) int { return max(0, int(forest.Joins[root*t.Facets+side].Root)) })
	crossing := l.byRoot(root, func(root int) int { return 1 + int(forest.Joins[root*t.Facets+side].Crossing) })
	other := l.stateOfRoot(neighbor)
	for i, child := range path {
		entry := l.lookup(func(in fields) fields {
			parent, child, crossing, other := in[0], in[1], in[2], in[3]
			if crossing == lost {
				return fields{}
			}
			step := forest.Crossings[crossing-1].Below[t.Slot[parent*t.Branching+child]]
			if step.Crossing == tables.None {
				return fields{}
			}
			opposite := int(t.Child[other*t.Branching+int(step.OtherSlot)])
			return fields{opposite, 1 + int(step.Crossing), l.Tables.ChildState(other, opposite)}
		}, states[i], child, crossing, other)
		neighbor, crossing, other = l.appendDigit(neighbor, t.Branching, entry[0]), entry[1], entry[2]
	}
	isAsked := l.lookup(func(in fields) fields {
		if in[0] != lost && int(forest.Crossings[in[0]-1].Facet) == facet {
			return fields{1}
		}
		return fields{}
	}, crossing)[0]
	return neighbor, l.NonZero(isAsked)
}
