package proved_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

var update = flag.Bool("update", false, "rewrite the compiled tables")

var must = brute.Must

func finderOf(t *testing.T, m *model.Model) *finder.Finder {
	f, err := checker.NewFinder(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func asGrid(m *model.Model) *model.Model {
	grid, _ := m.AsGrid()
	return grid
}

func TestCompiledTablesAreWhatTheCheckerDerives(t *testing.T) {
	for name, m := range map[string]*model.Model{
		"hilbert-2d": must(hilbert.Model(2)), "hilbert-3d": must(hilbert.Model(3)), "peano-2d": must(peano.Model(2, 3)),
		"sierpinski-2d": must(sierpinski.Model(2)), "gosper": must(gosper.Model()),
		"betaomega": must(betaomega.Model()), "betaomega-grid": asGrid(must(betaomega.Model())),
	} {
		want, err := json.Marshal(tables.PartsOf(finderOf(t, m).Tables()))
		path := "tables/" + name + ".json"
		if *update && err == nil {
			err = os.WriteFile(path, append(want, '\n'), 0o600)
		}
		got, errRead := os.ReadFile(path)
		if err := errors.Join(err, errRead); err != nil || !bytes.Equal(bytes.TrimSpace(got), want) {
			t.Errorf("%s differs (%v); run this test with -update", path, err)
		}
	}
}

// eachCell visits the ends and some random cells of each level, and cells out of range. Of a
// level with up to so many cells, it visits all.
func eachCell(f *finder.Finder, whole uint64, visit func(level int, position uint64)) {
	random := rand.New(rand.NewPCG(1710, 6384))
	for level := -1; level <= f.MaxLevel()+1; level++ {
		last, _ := finder.LastPosition(f.Tables().Branching(), level)
		for _, position := range []uint64{0, last, last + 1} {
			visit(level, position)
		}
		for position := uint64(1); position < last && last < whole; position++ {
			visit(level, position)
		}
		for range 200 {
			visit(level, random.Uint64()%max(1, last))
		}
	}
}

func TestNeighborsInOneCall(t *testing.T) {
	for m, neighbor := range map[*model.Model]func(int, uint64, int) (uint64, bool, error){
		must(hilbert.Model(2)): hilbert.Neighbor, must(hilbert.Model(3)): hilbert.Neighbor3,
		must(morton.Model(2, 2)): morton.Neighbor, must(morton.Model(3, 2)): morton.Neighbor3, must(peano.Model(2, 3)): peano.Neighbor,
		must(sierpinski.Model(2)): sierpinski.Neighbor, must(betaomega.Model()): betaomega.Neighbor, must(gosper.Model()): gosper.Neighbor,
	} {
		f := finderOf(t, m)
		eachCell(f, 256, func(level int, position uint64) {
			for facet := -1; facet <= f.Tables().Facets(); facet++ {
				want, exists, refusal := f.Neighbor(finder.Cell{Level: level, Position: position}, facet)
				got, ok, err := neighbor(level, position, facet)
				if errors.Is(err, finder.ErrRange) != (refusal != nil) || ok != exists || ok && got != want.Position {
					t.Fatalf("%s, level %d, position %d, facet %d: %d, %v, %v", m.Name(), level, position, facet, got, ok, err)
				}
			}
		})
	}
}

// A codec is a plugin's two functions, on slices.
type codec struct {
	encode func(level int, at []uint64) (uint64, error)
	decode func(level int, position uint64) ([]uint64, error)
}

func inPlane(encode func(int, uint64, uint64) (uint64, error), decode func(int, uint64) (uint64, uint64, error)) codec {
	return codec{
		func(level int, at []uint64) (uint64, error) { return encode(level, at[0], at[1]) },
		func(level int, position uint64) ([]uint64, error) {
			x, y, err := decode(level, position)
			return []uint64{x, y}, err
		},
	}
}

func inSpace(encode func(int, uint64, uint64, uint64) (uint64, error), decode func(int, uint64) (uint64, uint64, uint64, error)) codec {
	return codec{
		func(level int, at []uint64) (uint64, error) { return encode(level, at[0], at[1], at[2]) },
		func(level int, position uint64) ([]uint64, error) {
			x, y, z, err := decode(level, position)
			return []uint64{x, y, z}, err
		},
	}
}

func codecs() map[*model.Model]codec {
	return map[*model.Model]codec{
		must(hilbert.Model(2)): inPlane(hilbert.Encode, hilbert.Decode), must(hilbert.Model(3)): inSpace(hilbert.Encode3, hilbert.Decode3),
		must(morton.Model(2, 2)): inPlane(morton.Encode, morton.Decode), must(morton.Model(3, 2)): inSpace(morton.Encode3, morton.Decode3),
		must(peano.Model(2, 3)): inPlane(peano.Encode, peano.Decode), asGrid(must(betaomega.Model())): inPlane(betaomega.Encode, betaomega.Decode),
	}
}

func TestKeysInOneCall(t *testing.T) {
	for m, c := range codecs() {
		f, want := finderOf(t, m), make([]uint64, m.Dimension())
		// The whole levels reach every entry of the tables that Hilbert and Peano fill for the plane.
		eachCell(f, 1<<16, func(level int, position uint64) {
			refusal := f.Coordinates(level, position, want)
			if got, err := c.decode(level, position); errors.Is(err, finder.ErrRange) != (refusal != nil) || err == nil && !slices.Equal(got, want) {
				t.Fatalf("%s, level %d: %d decodes to %v (%v)", m.Name(), level, position, got, err)
			}
			if got, err := c.encode(level, want); refusal == nil && (err != nil || got != position) {
				t.Fatalf("%s, level %d: %v encodes to %d (%v)", m.Name(), level, want, got, err)
			}
			want[position%uint64(len(want))]++ // which may leave the grid
			cell, refusal := f.CellAt(level, want)
			if got, err := c.encode(level, want); errors.Is(err, finder.ErrRange) != (refusal != nil) || err == nil && got != cell.Position {
				t.Fatalf("%s, level %d: %v encodes to %d (%v)", m.Name(), level, want, got, err)
			}
		})
	}
}

// withCodec is a finder whose coordinates come from a plugin's two functions.
type withCodec struct {
	*finder.Finder
	codec
}

func (w withCodec) CoordinatesOf(level int, positions, out []uint64) error {
	for i, position := range positions {
		at, err := w.decode(level, position)
		if err != nil {
			return err
		}
		copy(out[i*len(at):], at)
	}
	return nil
}

func (w withCodec) PositionsOf(level int, coordinates, out []uint64) (err error) {
	d := w.Tables().Facets() / 2
	for i := 0; i < len(out) && err == nil; i++ {
		out[i], err = w.encode(level, coordinates[i*d:][:d])
	}
	return err
}

func TestKeysPassTheAudit(t *testing.T) {
	for m, c := range codecs() {
		report := checker.Verify(t.Context(), m)
		f := withCodec{finder.New(report.Tables), c}
		// The calls take a longer way past levels 12 and 16.
		for _, level := range []int{12, 13, 16, 17, f.MaxLevel()} {
			audited, err := checker.Audit(t.Context(), report, f, checker.AuditOptions{Level: &level})
			if err != nil || audited.Fault != nil || !audited.Coordinates {
				t.Fatalf("%s, level %d: %+v (%v)", m.Name(), level, audited, err)
			}
		}
	}
}
