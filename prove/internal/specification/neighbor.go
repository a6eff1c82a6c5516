package specification

import (
	"slices"

	"github.com/sfccheck/sfccheck/internal/cubes"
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

// Neighbor returns the position across a facet, and where there is one. The set has a bit for
// each periodic axis.
func (l Level) Neighbor(position word.Word, facet int, periodic uint64) (neighbor word.Word, exists bdd.Node) {
	path := l.digits(position, l.Tables.Branching())
	states := l.states(l.Tables, path)
	questions := l.climb(path, states, facet)
	neighbor, exists = l.descend(path, states, questions)
	if periodic != 0 {
		return l.wrap(path, facet, periodic, neighbor, exists)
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
func (l Level) descend(path, states, questions []word.Word) (neighbor word.Word, exists bdd.Node) {
	const deadEnd = 1
	t := l.Tables
	exists = l.Equal(questions[0], number(answered))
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

// wrap adds the neighbours across the ends of periodic axes. Each is the cell's mirror image
// along the axis.
func (l Level) wrap(path []word.Word, facet int, periodic uint64, neighbor word.Word, exists bdd.Node) (word.Word, bdd.Node) {
	grid, sideOf := l.Tables, func(int) int { return facet }
	if model := tables.CubesOf(l.Tables); model != nil {
		grid, sideOf = model.Grid, func(state int) int { return model.Sides[state][facet] }
	}
	states := l.states(grid, path)
	facetAxis := l.lookup(func(in fields) fields { return fields{sideOf(in[0]) / 2} }, states[l.Number])[0]
	for axis := range tables.GridOf(grid).Dimension {
		wraps := l.And(exists.Not(), l.Equal(facetAxis, number(axis)))
		if periodic>>axis&1 == 1 && wraps != bdd.False {
			neighbor = l.Select(wraps, l.mirror(grid, path, states, axis), neighbor)
			exists = l.Or(exists, wraps)
		}
	}
	return neighbor, exists
}

func (l Level) mirror(t *tables.Tables, path, states []word.Word, axis int) (image word.Word) {
	grid, childAt := tables.GridOf(t), tables.ChildAt(t)
	other := number(t.Root())
	for i, child := range path {
		entry := l.lookup(func(in fields) fields {
			parent, child, other := in[0], in[1], in[2]
			cell := slices.Clone(grid.Cells[parent][child])
			cell[axis] = grid.K - 1 - cell[axis]
			opposite := int(childAt[other*t.Branching()+cubes.Number(cell, grid.K)])
			return fields{opposite, t.ChildState(other, opposite)}
		}, states[i], child, other)
		image, other = l.appendDigit(image, t.Branching(), entry[0]), entry[1]
	}
	return image
}
