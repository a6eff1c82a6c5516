package model

import (
	"unicode/utf8"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A validator checks a Spec and resolves its names. It carries on after an
// error, so that one run reports them all, and leaves out checks whose inputs
// are already known to be wrong.
type validator struct {
	*problemLog
	spec Spec

	// Each of these is 0, or unresolved, if the spec does not settle it.
	dimension, branching int
	subcubes             int
	roots                []int32 // the state of each
	isRoot               []bool  // by state
	next                 [][]int32
	pointCounts          []int
}

const unresolved = -1

func validate(spec Spec, log *problemLog) *validator {
	log.states = spec.States
	v := &validator{problemLog: log, spec: spec}
	v.checkName(atKey("name"), spec.Name)
	v.checkGrid()
	if !v.checkSize() {
		return v
	}
	v.resolveNames()
	v.measureCells()
	for s := range spec.States {
		v.checkState(s)
	}
	v.checkTurns()
	v.checkView()
	v.checkLabels()
	v.checkJoins()
	return v
}

func (v *validator) checkName(at place, name string) {
	switch {
	case len(name) > maxNameBytes:
		v.fail(at, "", "this name is longer than the limit of %d bytes", maxNameBytes)
	case !utf8.ValidString(name):
		v.fail(at, "", "the name %s is not valid UTF-8", quote(name))
	}
}

func (v *validator) checkGrid() {
	grid := v.spec.Grid
	if grid == nil {
		return
	}
	if grid.Dimension < 1 || grid.Dimension > maxGridDimension {
		v.fail(atKey("grid.dimension"), "", "a grid's dimension must be from 1 to the limit of %d, not %d",
			maxGridDimension, grid.Dimension)
	} else {
		v.dimension = grid.Dimension
	}
	if grid.K < 2 {
		v.fail(atKey("grid.k"), "k is the number of parts that each side is cut into", "k must be at least 2, not %d", grid.K)
		return
	}
	subcubes := 1
	for range v.dimension {
		if grid.K > maxChildren/subcubes {
			v.fail(atKey("grid.k"), "", "%d^%d subcubes are more than the limit of %s",
				grid.K, grid.Dimension, text.Count(maxChildren, "child"))
			return
		}
		subcubes *= grid.K
	}
	if v.dimension > 0 {
		v.subcubes = subcubes
	}
}

// checkSize settles b, and reports whether the model is worth a closer look.
func (v *validator) checkSize() bool {
	states := v.spec.States
	// The commonest length counts, so that the odd state out gets the blame.
	votes := map[int]int{}
	for _, state := range states {
		if n := len(state.Next); n >= 2 {
			votes[n]++
			if votes[n] > votes[v.branching] {
				v.branching = n
			}
		}
	}
	if v.subcubes > 0 {
		v.branching = v.subcubes
	}
	at := atKey("states")
	switch {
	case len(states) == 0:
		v.fail(at, "add a table such as [states.G]", "the model has no states")
	case len(states) > maxStates:
		v.fail(at, "", "%s are more than the limit of %s", text.Count(len(states), "state"), text.Grouped(maxStates))
	case v.branching > maxChildren:
		v.fail(at, "", "%s are more than the limit of %s", text.Count(v.branching, "child"), text.Grouped(maxChildren))
	case v.branching > maxTransitions/len(states):
		v.fail(at, "", "%s with %s each are more than the limit of %s in all",
			text.Count(len(states), "state"), text.Count(v.branching, "child"), text.Count(maxTransitions, "child"))
	default:
		return true
	}
	return false
}

func (v *validator) resolveNames() {
	names := stateNames(v.spec.States)
	numbers := make(map[string]int, len(names))
	for s, name := range names {
		v.checkName(inState(s), name)
		if _, taken := numbers[name]; taken {
			v.fail(inState(s), "", "there are two states named %s", quote(name))
			continue
		}
		numbers[name] = s
		if name == "" {
			v.fail(inState(s), "", "a state's name must not be empty")
		}
	}
	numberOf := func(at place, name string) int32 {
		number, ok := numbers[name]
		switch {
		case ok:
			return int32(number)
		case v.Full():
			v.unlisted++
		default:
			v.fail(at, text.Choices(name, names), "there is no state %s", quote(name))
		}
		return unresolved
	}

	v.resolveRoots(numberOf)
	v.next = make([][]int32, len(names))
	for s, state := range v.spec.States {
		v.next[s] = make([]int32, len(state.Next))
		for j, name := range state.Next {
			if t, ok := numbers[name]; ok { // which spares making a place for each
				v.next[s][j] = int32(t)
			} else {
				v.next[s][j] = numberOf(inState(s).field("next").at(j), name)
			}
		}
	}
}

// measureCells settles the dimension, and how many points each state has.
func (v *validator) measureCells() {
	v.pointCounts = make([]int, len(v.spec.States))
	votes := map[int]int{}
	commonest := 0
	for s, state := range v.spec.States {
		switch {
		case state.Cells != nil && v.dimension > 0:
			v.pointCounts[s] = 1 << v.dimension
		case state.Points != nil:
			v.pointCounts[s] = len(state.Points)
		case len(state.Matrices) > 0:
			v.pointCounts[s] = len(state.Matrices[0])
		}
		for _, p := range state.Points {
			votes[len(p)]++
			if len(p) > 0 && (commonest == 0 || votes[len(p)] > votes[commonest]) {
				commonest = len(p)
			}
		}
	}
	if v.spec.Grid == nil {
		v.dimension = commonest
	}
}

func (v *validator) checkView() {
	view, at := v.spec.View, atKey("view")
	if view == nil || v.dimension == 0 {
		return
	}
	if len(view) != 2 && len(view) != v.dimension {
		v.fail(at, "give a row per dimension, or 2 rows to project onto the page", "view has %s", text.Count(len(view), "row"))
	}
	for i, row := range view {
		if len(row) != v.dimension {
			v.fail(at.at(i), "", "this row of view has %s, but the model's dimension is %d",
				text.Count(len(row), "entry"), v.dimension)
		}
		v.checkNumbers(at, i, row)
	}
}
