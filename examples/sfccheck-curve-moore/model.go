package main

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry"
)

// A corner of a square, or the quarter there, has x in bit 0 and y in bit 1.
type corner int

// A state says at which corners the curve enters and leaves a square.
type state struct{ entry, exit corner }

// loop is the root. The curve starts and ends in the middle of its lower side.
var loop = state{}

// states lists them in the model's order, which gives each its number.
var states = []state{loop, {1, 3}, {2, 0}, {1, 0}, {2, 3}}

// quarters returns the children of a square in curve order, and their states.
func (s state) quarters() ([4]corner, [4]state) {
	if s == loop {
		up, down := state{1, 3}, state{2, 0}
		return [4]corner{0, 2, 3, 1}, [4]state{up, up, down, down}
	}
	across := s.entry ^ s.exit ^ 3
	return [4]corner{s.entry, s.entry ^ across, s.exit ^ across, s.exit},
		[4]state{{s.entry, s.entry ^ across}, s, s, {s.exit ^ across, s.exit}}
}

func (s state) String() string {
	if s == loop {
		return "loop"
	}
	names := []string{"SW", "SE", "NW", "NE"}
	return fmt.Sprint(names[s.entry], "-", names[s.exit])
}

func newModel(context.Context, registry.Arguments) (*model.Model, error) {
	spec := model.Spec{Name: "moore", Root: loop.String(), Grid: &model.Grid{Dimension: 2, K: 2}}
	for _, s := range states {
		described := model.State{Name: s.String()}
		corners, next := s.quarters()
		for j, c := range corners {
			described.Cells = append(described.Cells, []int{int(c & 1), int(c >> 1)})
			described.Next = append(described.Next, next[j].String())
		}
		spec.States = append(spec.States, described)
	}
	return model.New(spec)
}
