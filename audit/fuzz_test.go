package audit_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/dump"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

// A curve is what the commands that read rows need of Hilbert's.
type curve struct {
	model    *model.Model
	finder   *finder.Finder
	contacts *finder.Contacts
}

func hilbertCurve(t testing.TB) curve {
	m, err := model.ReadFile("../plugins/catalogue/curves/hilbert.toml")
	if err != nil {
		t.Fatal(err)
	}
	f, errFinder := hilbert.NewFinder(t.Context(), 2)
	contacts, errContacts := checker.NewContacts(t.Context(), m)
	if err := errors.Join(errFinder, errContacts); err != nil {
		t.Fatal(err)
	}
	return curve{m, f, contacts}
}

var fuzzOptions = []audit.DumpOptions{
	{}, {}, {}, {Base: new(1)}, {Keys: "tiles"}, {Keys: "s2"}, {Keys: "depth=5"}, {Keys: "binary,marker"}, {Keys: "digits"}, {None: "self"},
	{Columns: []string{"matrix-flipped"}}, {Columns: []string{"_", "y", "x"}}, {Columns: []string{"level", "key"}}, {Columns: []string{"index", "x", "y"}},
}

func fuzzSeeds(t testing.TB) (seeds [][]byte) {
	files, _ := filepath.Glob("../internal/dump/testdata/*/*") // the pattern is well formed
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		seeds = append(seeds, content)
	}
	var whole, around strings.Builder
	for cell := range uint64(64) {
		x, y := cell%8, cell/8
		fmt.Fprintln(&whole, encode(3, x, y), x, y)
		if max(x, y) < 4 {
			fmt.Fprintf(&around, "%d,%d,%d,%s,%s\n", encode(2, x, y), x, y, keyAt(2, x+1, y), keyAt(2, x-1, y+1))
		}
	}
	for _, seed := range []string{
		whole.String(), "key,x,y,east,nw\n" + around.String(), strings.Repeat("1,", 34), "0 1\n3 2\n", "(0,0,0),(1,0,1),(2,1,1)",
		"level,quadkey\n2,00\n1,3\n", "z,x,y,tile_id\n1,0,1,2\n2,0,0,5\n", "x,y\n1,2..3,3\n# note\n(0, 1)\n", "x=1 y=2 key=7\n",
		"\x93NUMPY\x01\x00\x3c\x00{'descr': '|u1', 'fortran_order': False, 'shape': (2, 2), }\n\x01\x00\x01\x03",
	} {
		seeds = append(seeds, []byte(seed))
	}
	return seeds
}

// readEveryWay gives some input to what audit --samples, infer, mesh and locate - call. None
// may panic, or give an empty result without an error.
func (c curve) readEveryWay(t *testing.T, input []byte, choice uint8) {
	ctx, options, level := t.Context(), fuzzOptions[int(choice)%len(fuzzOptions)], int(choice)/len(fuzzOptions)%5
	placed := func(err error) bool {
		if err != nil && !strings.HasPrefix(err.Error(), "f") {
			t.Errorf("%q: %q does not name the file", input, err)
		}
		return err == nil
	}

	if d, err := audit.ReadDump(ctx, bytes.NewReader(input), "f", options); placed(err) {
		r, err := audit.Samples(ctx, c.finder, d, audit.SampleOptions{Level: &level})
		if err == nil && (r.Rows == 0 || (r.Wrong > 0) != (len(r.Causes) > 0)) {
			t.Errorf("%q: %+v", input, r)
		}
		if err == nil {
			r.Reading.Fits(ctx, c.model)
		}
		found, err := audit.Infer(ctx, d, checker.NewFinder, audit.InferOptions{})
		if unsettled, ok := errors.AsType[*audit.UnsettledError](err); ok {
			unsettled.Reading.Fits(ctx, c.model)
		}
		if err == nil {
			if _, same := found.Equals(found.Model); !same {
				t.Errorf("%q: the model that was inferred differs from itself", input)
			}
		}
	}

	if m, err := audit.ReadLeaves(ctx, bytes.NewReader(input), "f", c.model, c.contacts, options); placed(err) && len(m.Leaves()) == 0 {
		t.Errorf("%q gives a mesh without leaves", input)
	}

	placed(locateAll(ctx, c.finder, input, options.Columns))
}

func locateAll(ctx context.Context, f *finder.Finder, input []byte, names []string) error {
	level, err := f.Level(4)
	if err != nil {
		return err
	}
	return dump.Queries(ctx, bytes.NewReader(input), "f", 2, dump.Options{Names: names}, func(q dump.Query) error {
		var corners [2][2]uint64
		for i, row := range []int{0, q.Len() - 1} {
			for axis := range corners[i] {
				x, err := q.Coordinate(row, axis).Number()
				if err != nil {
					return err
				}
				corners[i][axis], _ = x.Uint64()
			}
		}
		_, _ = level.Box(corners[0][:], corners[1][:]) // out of range is no fault of the reader
		return nil
	})
}

func FuzzRows(f *testing.F) {
	c := hilbertCurve(f)
	for _, seed := range fuzzSeeds(f) {
		f.Add(seed, uint8(2*len(fuzzOptions)))
		f.Add(seed, uint8(3*len(fuzzOptions)))
	}
	f.Fuzz(c.readEveryWay)
}

func TestDamagedDumps(t *testing.T) {
	c, seeds := hilbertCurve(t), fuzzSeeds(t)
	random := rand.New(rand.NewPCG(17, 34))
	for range 3000 {
		input := slices.Clone(seeds[random.IntN(len(seeds))])
		for range 1 + random.IntN(3) {
			other := seeds[random.IntN(len(seeds))]
			piece := other[random.IntN(len(other)):]
			at := random.IntN(len(input) + 1)
			input = slices.Replace(input, at, min(len(input), at+random.IntN(8)), piece[:min(len(piece), random.IntN(8))]...)
		}
		c.readEveryWay(t, input, uint8(random.Uint32()))
	}
}
