package finder_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
)

// answers are those of the plain algorithm, for random cells.
type answers struct {
	positions, coordinates, neighbors []uint64
	states, facets                    []uint16
}

func plainAnswers(f *finder.Finder, level, count int, random *rand.Rand) (a answers) {
	last, _ := finder.LastPosition(f.Tables().Branching(), level)
	at := make([]uint64, f.Tables().Facets()/2)
	for range count {
		position := []uint64{0, last, random.Uint64() % max(1, last)}[min(2, random.IntN(16))]
		cell, _ := f.Cell(level, position)
		facet := random.IntN(2 * len(at))
		neighbor, ok, _ := f.Neighbor(cell, facet)
		if !ok {
			neighbor = cell
		}
		_ = f.Coordinates(level, position, at)
		a.positions, a.coordinates, a.neighbors = append(a.positions, position), append(a.coordinates, at...), append(a.neighbors, neighbor.Position)
		a.states, a.facets = append(a.states, uint16(cell.State)), append(a.facets, uint16(facet))
	}
	return a
}

func as[K simd.Key](keys []uint64) []K {
	converted := make([]K, len(keys))
	for i, key := range keys {
		converted[i] = K(key)
	}
	return converted
}

// checkCall holds a batch call against the answers, and has it refuse one key out of range.
func checkCall[K simd.Key](t *testing.T, what string, in, want []uint64, tooLarge uint64, call func(in, out []K) error) {
	t.Helper()
	input, got := as[K](in), make([]K, len(want))
	if err := call(input, got); err != nil || !slices.Equal(got, as[K](want)) {
		t.Fatalf("%s is wrong on %d keys of %T (%v)", what, len(in), K(0), err)
	}
	if len(in) > 0 && K(tooLarge) != 0 {
		input[int(in[0]%uint64(len(in)))] = K(tooLarge)
		if err := call(input, got); !errors.Is(err, finder.ErrRange) {
			t.Fatalf("%s takes %d (%v)", what, tooLarge, err)
		}
	}
}

// lengths lie around the widths of the vectors and of the chunks.
var lengths = []int{0, 1, 15, 16, 17, 63, 64, 127, 128, 129, 255, 256, 511, 512, 513, 640, 1023, 1025, 1153}

// checkBatch holds each call of a finder for m against the plain algorithm, on every level, with
// every set of kernels and at every length.
func checkBatch(t *testing.T, m *model.Model, batch finder.Batch) {
	f, d := finderOf(m), m.Dimension()
	grid, _ := m.Grid()
	narrow, hasNarrow := batch.(*finder.Finder)
	random := rand.New(rand.NewPCG(1710, 6384))
	for level := range f.MaxLevel() + 1 {
		a := plainAnswers(f, level, slices.Max(lengths), random)
		last, _ := finder.LastPosition(m.Branching(), level)
		side, _ := finder.LastPosition(grid.K, level)
		for kernel := range simd.Kernels {
			for _, n := range lengths {
				name := fmt.Sprintf("%s, level %d, %s: ", m.Name(), level, kernel)
				positions, coordinates, facets := a.positions[:n], a.coordinates[:n*d], a.facets[:n]
				checkCall(t, name+"encoding", coordinates, positions, side+1, func(in, out []uint64) error { return batch.PositionsOf(level, in, out) })
				checkCall(t, name+"decoding", positions, coordinates, last+1, func(in, out []uint64) error { return batch.CoordinatesOf(level, in, out) })
				checkCall(t, name+"stepping", positions, a.neighbors[:n], last+1, func(in, out []uint64) error { return batch.NeighborsOf(level, in, facets, out) })
				states := make([]uint16, n)
				if err := batch.StatesOf(level, positions, states); err != nil || !slices.Equal(states, a.states[:n]) {
					t.Fatalf("%s%d states are wrong (%v)", name, n, err)
				}
				if n > 0 && !errors.Is(batch.NeighborsOf(level, positions, append([]uint16{uint16(2 * d)}, facets[1:]...), make([]uint64, n)), finder.ErrRange) {
					t.Fatalf("%sfacet %d is taken", name, 2*d)
				}
				if !hasNarrow || last > math.MaxUint32 {
					continue
				}
				checkCall(t, name+"encoding", coordinates, positions, side+1, func(in, out []uint32) error { return narrow.PositionsOf32(level, in, out) })
				checkCall(t, name+"decoding", positions, coordinates, last+1, func(in, out []uint32) error { return narrow.CoordinatesOf32(level, in, out) })
				checkCall(t, name+"stepping", positions, a.neighbors[:n], last+1, func(in, out []uint32) error { return narrow.NeighborsOf32(level, in, facets, out) })
			}
		}
	}
}

func TestEveryKernelEqualsThePlainAlgorithm(t *testing.T) {
	models := []*model.Model{
		must(hilbert.Model(2)), must(hilbert.Model(3)), must(hilbert.SkillingModel(3)), must(hilbert.Model(4)),
		must(morton.Model(2, 2)), must(morton.Model(3, 2)), must(morton.Model(1, 12)), must(morton.Model(2, 40)),
		must(peano.Model(2, 3)), must(peano.Model(3, 3)), must(peano.Model(1, 255)), must(peano.Model(2, 5)),
	}
	for seed, binary := 0, 0; binary < 6; seed++ {
		m := brute.GridModels().Example(seed)
		if m.Dimension() > 1 && m.Branching() == 1<<m.Dimension() {
			binary++
		}
		models = append(models, m)
	}
	for _, m := range models {
		f := finderOf(m)
		checkBatch(t, m, f)
		if err := f.PositionsOf32(f.MaxLevel(), nil, nil); !errors.Is(err, finder.ErrRange) {
			t.Errorf("the top level in 32 bits: %v", err)
		}
	}
}

func TestMortonsOwnKernelsEqualThePlainAlgorithm(t *testing.T) {
	for _, grid := range []struct{ dimension, k int }{{1, 2}, {2, 2}, {3, 2}, {5, 2}, {2, 4}, {3, 8}} {
		own, err := morton.NewFinder(t.Context(), grid.dimension, grid.k)
		if err != nil {
			t.Fatal(err)
		}
		checkBatch(t, must(morton.Model(grid.dimension, grid.k)), own)
	}
}
