package finder_test

import (
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func TestWhichModelGetsWhichStrategy(t *testing.T) {
	betaOmegaGrid, _ := must(betaomega.Model()).AsGrid()
	for _, c := range []struct {
		model *model.Model
		level int
		want  string // states, near, far, climb, fill
	}{
		{must(hilbert.Model(2)), 20, "parity, cell's state, coordinates, group, template"},
		{must(hilbert.Model(2)), 2, "parity, cell's state, coordinates, group, cursor"},
		{must(hilbert.Model(3)), 20, "from root, cell's state, coordinates, group, template"},
		{must(hilbert.Model(4)), 10, "from root, cell's state, climb, group, template"},
		{must(hilbert.Model(6)), 10, "from root, cell's state, climb, plain, cursor"},
		{must(morton.Model(2, 2)), 20, "parity, cell's state, coordinates, group, template"},
		{must(peano.Model(2, 3)), 20, "from root, cell's state, block look-up, palindrome, template"},
		{must(peano.Model(2, 3)), 5, "from root, cell's state, climb, palindrome, template"},
		{must(sierpinski.Model(2)), 40, "parity, cell's state, block look-up, palindrome, template"},
		{must(betaomega.Model()), 20, "from root, block's state, climb, history, template"},
		{must(betaomega.Model()), 2, "from root, cell's state, climb, history, cursor"},
		{betaOmegaGrid, 20, "from root, block's state, coordinates, history, template"},
		{must(gosper.Model()), 14, "from root, block's state, climb, history, template"},
	} {
		l, err := finderOf(c.model).Level(c.level)
		if err != nil {
			t.Fatal(err)
		}
		if got := finder.StrategyOf(l); got != c.want {
			t.Errorf("%s, level %d:\n got %s\nwant %s", c.model.Name(), c.level, got, c.want)
		}
	}
}
