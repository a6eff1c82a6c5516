package tables

import (
	"errors"
	"slices"

	"github.com/sfccheck/sfccheck/internal/coarse"
)

// ErrRoots is public, in package finder.
var ErrRoots = errors.New("the model has several roots")

// A Forest is the roots of a model, and how a query crosses from one to another. A periodic
// grid is a forest of one root. Once it is handed out, nothing changes it.
type Forest struct {
	Mesh *coarse.Mesh
	// States holds that of each root.
	States []int32
	// Joins is indexed by root×Facets + facet.
	Joins     []Join
	Crossings []Crossing
	// OfFinder says that the joins are a finder's periodic axes, and no part of the model.
	OfFinder bool
}

// A Join leads to a root, through one of the Crossings. On the border, both are None.
type Join struct{ Root, Crossing int32 }

// A Crossing is how two cells share a facet that lies in a join. The tables N, F^p and Ω cannot
// serve there, since a join may turn a cell in ways that never occur within a root.
type Crossing struct {
	Facet, OtherFacet int32
	// Below is indexed by the slot of the first cell's child. A child has at most one facet in
	// its parent's.
	Below []CrossingStep
}

// A CrossingStep is the other cell's child that lies across the join, and the Crossing between
// the two children. Both are None if there is no such child.
type CrossingStep struct{ OtherSlot, Crossing int32 }

// NoSteps returns a Crossing's Below that has yet to be filled in.
func NoSteps(branching int) []CrossingStep {
	return slices.Repeat([]CrossingStep{{None, None}}, branching)
}

// WithForest returns the same tables on other roots. Without a forest they have one root.
func WithForest(t *Tables, forest *Forest) *Tables {
	joined := *t
	joined.forest = forest
	return &joined
}

// ForestOf returns nil for one root without joins.
func ForestOf(t *Tables) *Forest { return t.forest }

// RootStates returns the state of each root. The list must not be changed.
func RootStates(t *Tables) []int32 {
	if t.forest == nil {
		return []int32{int32(t.parts.Root)}
	}
	return t.forest.States
}

// Tree returns the tables of one root without joins, which has the given state.
func Tree(t *Tables, state int) *Tables {
	if state == t.parts.Root {
		return WithForest(t, nil)
	}
	parts := t.parts
	parts.Root = state
	parts.Symmetries = nil // they start from the first root's state
	return New(parts)
}

// Crossed says how a query has left its root. All three are None if it has found no neighbour.
type Crossed struct {
	// Side is the facet of the cell's root, and Root the neighbour's.
	Side, Root int
	// Back is the facet by which the neighbour looks back.
	Back int
}

// Cross finds the neighbour across a cell's facet that lies in a join. The cell is given by its
// root and its path, the last child first. It writes the neighbour's path likewise.
func Cross(t *Tables, root int, path []int32, facet int, otherPath []int32) Crossed {
	f, p := t.forest, &t.parts
	for side, join := range row(f.Joins, root, p.Facets) {
		if join.Root == None {
			continue
		}
		state, other, crossing := int(f.States[root]), int(f.States[join.Root]), join.Crossing
		for height := len(path) - 1; height >= 0 && crossing != None; height-- {
			entry := state*p.Branching + int(path[height])
			step := f.Crossings[crossing].Below[p.Slot[entry]]
			crossing = step.Crossing
			if crossing != None {
				otherPath[height] = p.Child[other*p.Branching+int(step.OtherSlot)]
				state = int(p.Next[entry])
				other = int(p.Next[other*p.Branching+int(otherPath[height])])
			}
		}
		if crossing != None && int(f.Crossings[crossing].Facet) == facet {
			return Crossed{side, int(join.Root), int(f.Crossings[crossing].OtherFacet)}
		}
	}
	return Crossed{None, None, None}
}

// HasBorder reports whether some facet of a root has no join.
func (f *Forest) HasBorder() bool { return slices.Contains(f.Joins, Join{None, None}) }
