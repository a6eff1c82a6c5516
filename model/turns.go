package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
)

func hasTurns(s State) bool { return s.Turns != nil }

// parseTurn reads a turn such as "y, -x, backwards". Letter case and spaces do not matter.
func parseTurn(written string, dimension int) (turn cubes.Turn, backwards bool, err error) {
	squeezed := strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(written, "−", "-"))), "")
	words := strings.Split(squeezed, ",")
	if words[len(words)-1] == "backwards" {
		words, backwards = words[:len(words)-1], true
	}
	for _, word := range words[:min(len(words), dimension+1)] {
		name, against := strings.CutPrefix(word, "-")
		if !against {
			name = strings.TrimPrefix(name, "+")
		}
		axis := text.AxisNumber(name, dimension)
		switch {
		case axis < 0:
			return turn, false, fmt.Errorf("%s is no axis of this grid", quote(word))
		case slices.Contains(turn.Axes, axis):
			return turn, false, fmt.Errorf("this turn has the axis %s twice", name)
		case against:
			turn.Flips |= 1 << axis
		}
		turn.Axes = append(turn.Axes, axis)
	}
	if len(words) != dimension {
		return turn, false, fmt.Errorf("this turn names %d of the grid's %d axes", len(words), dimension)
	}
	return turn, backwards, nil
}

func (v *validator) checkTurns() {
	if !slices.ContainsFunc(v.spec.States, hasTurns) {
		return
	}
	axes := strings.Join(text.AxisNames(v.dimension), ", ")
	hint := fmt.Sprintf(`list where each of the child's axes points in its parent: "%s" in any order, each with or without -, and then perhaps backwards`, axes)
	for s, state := range v.spec.States {
		at := inState(s).field("turns")
		switch {
		case state.Cells == nil && state.Turns != nil:
			v.fail(at, "a child that is given by its points is turned by their order", "turns needs cells")
		case state.Cells == nil:
			v.fail(inState(s), "", "since a state has turns, every state needs cells")
		case state.Turns == nil || v.subcubes == 0:
		case len(state.Turns) != v.subcubes:
			v.fail(at, fmt.Sprintf(`give one for each child; "%s" leaves it as it is`, axes), "there are %s for %s",
				text.Count(len(state.Turns), "turn"), text.Count(v.subcubes, "child"))
		default:
			for j, turn := range state.Turns {
				if _, _, err := parseTurn(turn, v.dimension); err != nil {
					v.fail(at.at(j), hint, "%v", err)
				}
			}
		}
	}
}

// rule returns a valid model's states as patterns.
func (m *Model) rule() cubes.Rule {
	r := cubes.Rule{Dimension: m.dimension, K: m.spec.Grid.K}
	for s, state := range m.spec.States {
		pattern := cubes.Pattern{Name: state.Name}
		for j, cell := range state.Cells {
			child := cubes.Child{Cell: cell, Pattern: m.ChildState(s, j)}
			if state.Turns != nil {
				child.Turn, child.Backwards, _ = parseTurn(state.Turns[j], m.dimension) // it has been validated
			}
			pattern.Children = append(pattern.Children, child)
		}
		r.Patterns = append(r.Patterns, pattern)
	}
	return r
}

// expanded returns the global model that one with turns stands for. Its states and their
// children point at the lines that they come from.
func (m *Model) expanded(log *problemLog) (*Model, error) {
	refuse := func(cause error) (*Model, error) {
		log.fail(inState(slices.IndexFunc(log.states, hasTurns)).field("turns"), "", "the turns expand past a limit: %v", cause)
		return nil, log.err()
	}
	rule := m.rule()
	states, err := rule.ExpandFrom(distinct(m.rootStates))
	if err != nil {
		return refuse(err)
	}
	names, spec := turnedNames(rule, states), m.spec
	spec.States = make([]State, len(states))
	for s, state := range states {
		spec.States[s] = State{Name: names[s], Cells: cloneRows(state.Cells), Next: make([]string, len(state.Next))}
		for j, next := range state.Next {
			spec.States[s].Next[j] = names[next]
		}
	}
	global, err := build(spec, new(problemLog))
	if problems, ok := errors.AsType[Problems](err); ok { // only a name can have grown too long
		return refuse(problems[0])
	}

	global.warnings = m.warnings
	global.rootSource, global.joinSource = m.rootSource, m.joinSource
	for s, state := range states {
		source := m.states[state.Pattern].source
		if state.Backwards {
			source.children = slices.Clone(source.children)
			slices.Reverse(source.children)
		}
		global.states[s].source = source
	}
	return global, nil
}

// turnedNames returns names such as "H(y,-x,backwards)". A state that is not turned keeps its own.
func turnedNames(rule cubes.Rule, states []cubes.State) []string {
	taken := map[string]bool{}
	for _, pattern := range rule.Patterns {
		taken[pattern.Name] = true
	}
	axes, names := text.AxisNames(rule.Dimension), make([]string, len(states))
	for s, state := range states {
		var words []string
		for _, axis := range state.Turn.Axes {
			words = append(words, strings.Repeat("-", int(state.Turn.Flips>>axis&1))+axes[axis])
		}
		if state.Backwards {
			words = append(words, "backwards")
		}
		names[s] = rule.Patterns[state.Pattern].Name
		if slices.Equal(words, axes) {
			continue
		}
		names[s] += "(" + strings.Join(words, ",") + ")"
		for taken[names[s]] {
			names[s] += "'"
		}
		taken[names[s]] = true
	}
	return names
}
