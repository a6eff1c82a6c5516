package specification_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/specification"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

const positionBits = 10

// cantorSet has cells with no neighbour at all.
const cantorSet = `
root = "C"
[states.C]
points = [[0], [3]]
next = ["C", "C"]
children = [[[0], [1]], [[2], [3]]]
`

func TestDiagramsAgainstTheFinder(t *testing.T) {
	named := []*model.Model{brute.Must(gosper.Model()), brute.Must(sierpinski.Model(2)), brute.Must(sierpinski.Model(3))}
	named = append(named, brute.Must(model.Read(strings.NewReader(cantorSet), "cantor")))
	forests := rapid.Map(brute.Forests(), func(f brute.Forest) *model.Model { return f.Model })
	seeded.Check(t, 80, func(t *rapid.T) {
		m := rapid.OneOf(brute.Models(), brute.GridModels(), rapid.SampledFrom(named), forests).Draw(t, "model")
		f, err := checker.NewFinder(context.Background(), m)
		if err != nil {
			t.Skip()
		}
		if tables.GridOf(f.Tables()) != nil && !m.IsForest() {
			axes := rapid.SliceOfDistinct(rapid.IntRange(0, m.Dimension()-1), rapid.ID).Draw(t, "axes")
			f, _ = f.Periodic(axes...)
		}
		for level := 0; ; level++ {
			last, _ := tables.LastPosition(m.Roots(), m.Branching(), level)
			if last >= 1<<positionBits {
				return
			}
			checkLevel(t, f, level, last)
		}
	})
}

func checkLevel(t *rapid.T, f *finder.Finder, level int, last uint64) {
	a := word.Arithmetic{Manager: bdd.New(context.Background(), positionBits, bdd.Limits{Nodes: 1 << 22, Operations: 1 << 30})}
	bits := new(word.Bits)
	for i := range positionBits {
		bits[i] = a.Variable(positionBits - 1 - i)
	}
	position := word.FromBits(bits)
	l := specification.Level{Arithmetic: a, Tables: f.Tables(), Number: level, Valid: a.Less(word.Of(last), position).Not()}
	valuesAt := func(p uint64, words ...word.Word) (values []uint64) {
		for _, w := range words {
			values = append(values, a.Least(w, a.Equal(position, word.Of(p))).Value)
		}
		return values
	}

	for facet := range f.Tables().Facets() {
		neighbor, exists := l.Neighbor(position, facet)
		for p := range last + 1 {
			want, ok, _ := f.Neighbor(finder.Cell{Level: level, Position: p}, facet)
			if got := valuesAt(p, neighbor, word.FromTruth(exists)); ok != (got[1] == 1) || ok && got[0] != want.Position {
				t.Fatalf("level %d, cell %d, facet %d: got %v, want %v", level, p, facet, got, want)
			}
		}
	}
	if tables.GridOf(f.Tables()) == nil {
		return
	}
	root, coordinates := l.Decode(position)
	back, want := l.Encode(root, coordinates), make([]uint64, len(coordinates))
	for p := range last + 1 {
		if err := f.Coordinates(level, p, want); err != nil || !slices.Equal(valuesAt(p, coordinates...), want) || valuesAt(p, back)[0] != p {
			t.Fatalf("level %d, cell %d: got %v and back %v, want %v (%v)", level, p, valuesAt(p, coordinates...), valuesAt(p, back), want, err)
		}
	}
}
