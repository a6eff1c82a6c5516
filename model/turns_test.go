package model_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

func readRule(turns string) (*model.Model, error) {
	return model.Read(strings.NewReader(`root = "H"
grid = { dimension = 2, k = 2 }
[states.H]
next = ["H", "H", "H", "H"]
cells = [[0, 0], [0, 1], [1, 1],
         [1, 0]]
turns = [`+turns+`]`), "f")
}

func pointsOnLevel(m *model.Model, level int) (all []string) {
	for c := range m.Cells(level) {
		all = append(all, exact.Key(c.Points...))
	}
	return all
}

func TestARuleStandsForItsGlobalModel(t *testing.T) {
	want, err := model.ReadFile("../examples/hilbert-2d.toml")
	if err != nil {
		t.Fatal(err)
	}
	// Hilbert's curve run backwards is its mirror image, so both spell the same curve.
	for turns, names := range map[string]string{
		`"Y,X", " x , + y ", "x0,x1", "-y, −x"`:       "H H(y,x) H(-y,-x) H(-x,-y)",
		`"y, x", "x, y", "x, y", "y, -x, Back wards"`: "H H(y,x) H(y,-x,backwards)",
	} {
		m, err := readRule(turns)
		if err != nil || !slices.Equal(pointsOnLevel(m, 4), pointsOnLevel(want, 4)) {
			t.Fatalf("%s gives other cells (%v)", turns, err)
		}
		if got := strings.Join(m.StateNames(), " "); !strings.HasPrefix(got, names) {
			t.Errorf("the states are %s", got)
		}
		for s, state := range m.States() {
			last := 3
			if strings.Contains(state.Name, "backwards") {
				last = 0
			}
			if m.StateLocation(s).Line != 3 || m.ChildLocation(s, last).Line != 6 {
				t.Errorf("%s is at %v, and its child %d at %v", state.Name, m.StateLocation(s), last, m.ChildLocation(s, last))
			}
		}
	}
}

func TestAWrongTurnIsLocated(t *testing.T) {
	const others = `"x,y", "x,y", "x,y", `
	for turns, want := range map[string]string{
		others + `"x, -x"`:         "f:7:31: this turn has the axis x twice",
		others + `"x, z"`:          `f:7:31: "z" is no axis`,
		others + `"y"`:             "f:7:31: this turn names 1 of the grid's 2 axes",
		others + `"backwards,x,y"`: `f:7:31: "backwards" is no axis`,
		others + `7`:               "f:7:31: expected a turn",
		others:                     "f:7:9: there are 3 turns for 4 children",
	} {
		if _, err := readRule(turns); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %v", turns, err)
		}
	}
}

func TestARuleWithTooManyStatesIsRefused(t *testing.T) {
	const d = 8 // a swap and a cycle with a mirror span all 10 million turns
	state := model.State{Name: "G"}
	for j, corner := range model.Cube(d) {
		var cell []int
		for _, x := range corner {
			cell = append(cell, x.Sign())
		}
		state.Next, state.Cells = append(state.Next, "G"), append(state.Cells, cell)
		state.Turns = append(state.Turns, []string{"x1,x0,x2,x3,x4,x5,x6,x7", "x1,x2,x3,x4,x5,x6,x7,-x0"}[j%2])
	}
	_, err := model.New(model.Spec{Root: "G", Grid: &model.Grid{Dimension: d, K: 2}, States: []model.State{state}})
	if !strings.HasPrefix(fmt.Sprint(err), "states.G.turns: the turns expand past a limit") {
		t.Errorf("got %v", err)
	}
}
