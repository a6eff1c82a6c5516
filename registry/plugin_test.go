//go:build unix

package registry

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
)

func started(t testing.TB, name, list string) (*Plugin, Arguments) {
	p, err := Start(t.Context(), linked(t, name), 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Close() })
	arguments, err := p.Arguments(list)
	if err != nil {
		t.Fatal(err)
	}
	return p, arguments
}

// finders returns a plugin's finder, and the same in this process.
func finders(t testing.TB, name string, dimension int) (remote, local finder.Batch) {
	p, arguments := started(t, name, "d="+strconv.Itoa(dimension))
	if shares := p.memory != nil; shares != (name == "test" && runtime.GOOS == "linux") {
		t.Fatalf("sharing memory: %v", shares)
	}
	remote, err := p.Finder(t.Context(), arguments)
	local, errLocal := hilbert.NewFinder(t.Context(), dimension)
	err = errors.Join(err, errLocal)
	if err != nil {
		t.Fatal(err)
	}
	return remote, local
}

func randomQueries(count, bits, facets int) (positions []uint64, across []uint16) {
	random := rand.New(rand.NewPCG(1710, 6384))
	for range count {
		positions = append(positions, random.Uint64()>>(64-bits))
		across = append(across, uint16(random.IntN(facets)))
	}
	return positions, across
}

func TestAnswersCrossTheProtocolUnchanged(t *testing.T) {
	const level, count = 21, maxValues + 7
	positions, facets := randomQueries(count, 63, 6)
	all := func(t *testing.T, f finder.Batch) []uint64 {
		neighbors := make([]uint64, count)
		states := make([]uint16, count)
		at := make([]uint64, 3*count)
		back := make([]uint64, count)
		if err := errors.Join(f.NeighborsOf(level, positions, facets, neighbors), f.StatesOf(level, positions, states),
			f.CoordinatesOf(level, positions, at), f.PositionsOf(level, at, back)); err != nil {
			t.Fatal(err)
		}
		for _, state := range states {
			back = append(back, uint64(state))
		}
		return slices.Concat(neighbors, at, back)
	}
	for _, name := range []string{"test", "messages"} {
		t.Run(name, func(t *testing.T) {
			remote, local := finders(t, name, 3)
			for _, err := range []error{
				remote.NeighborsOf(1, []uint64{8}, []uint16{0}, []uint64{0}), remote.NeighborsOf(1, []uint64{0}, nil, []uint64{0}),
				remote.StatesOf(22, nil, nil), remote.PositionsOf(1, []uint64{0, 2, 0}, []uint64{0}), remote.CoordinatesOf(1, []uint64{0}, nil),
			} {
				if !errors.Is(err, finder.ErrRange) {
					t.Errorf("got %v for a query out of range", err)
				}
			}
			if !slices.Equal(all(t, remote), all(t, local)) {
				t.Error("the answers differ")
			}
		})
	}
}

func TestDescriptionAndModelWithALongTemporaryFolder(t *testing.T) {
	long := filepath.Join(t.TempDir(), strings.Repeat("x", 200))
	if err := os.Mkdir(long, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", long)
	p, arguments := started(t, "test", " D = 4, finder=None")
	if p.Version != "7" || !reflect.DeepEqual(p.Parameters, testCurve().Parameters) {
		t.Errorf("got %+v", p.Curve)
	}
	if m, err := p.Model(t.Context(), arguments); err != nil || len(m.States()) != 32 || m.StateLocation(0).File != "<test:d=4,finder=none>" {
		t.Errorf("got %v", err)
	}
	if _, err := p.Finder(t.Context(), arguments); !errors.Is(err, ErrNoFinder) {
		t.Errorf("got %v", err)
	}
}

func TestBadArguments(t *testing.T) {
	c := testCurve()
	for list, want := range map[string]string{
		"d=6": "from 2 to 5, not 6", "d=": "from 2 to 5", "finder=x": "tuned or none", "findr=none": `did you mean "finder"`,
		"3": "as in test:d=2", "d=2,d=2": "given twice",
	} {
		if _, err := c.Arguments(list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", list, err, want)
		}
	}
}

// BenchmarkBatch asks 2²² queries on the Hilbert curve, with about 2⁴⁰ cells.
func BenchmarkBatch(b *testing.B) {
	const count = 1 << 22
	for dimension := 2; dimension <= 3; dimension++ {
		level := 40 / dimension
		positions, facets := randomQueries(count, level*dimension, 2*dimension)
		shared, local := finders(b, "test", dimension)
		messages, _ := finders(b, "messages", dimension)
		for i, f := range []finder.Batch{local, shared, messages} {
			b.Run(fmt.Sprintf("hilbert-%dd/%s", dimension, []string{"in-process", "shared-memory", "messages"}[i]), func(b *testing.B) {
				out := make([]uint64, count)
				for b.Loop() {
					if err := f.NeighborsOf(level, positions, facets, out); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/count, "ns/query")
			})
		}
	}
}
