package finder_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/golang/geo/s2"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

// A workload is 2²⁰ independent queries, at random positions and facets.
type workload struct {
	level          *finder.Level
	positions, out []uint64
	states, facets []uint16
}

const queries = 1 << 20

func newWorkload(b *testing.B, f *finder.Finder, level int) *workload {
	l, err := f.Level(level)
	if err != nil {
		b.Fatal(err)
	}
	w := &workload{l, make([]uint64, queries), make([]uint64, queries), make([]uint16, queries), make([]uint16, queries)}
	random := rand.New(rand.NewPCG(1710, 6384))
	for i := range queries {
		w.positions[i] = random.Uint64()
		if l.Last() < math.MaxUint64 {
			w.positions[i] = random.Uint64N(l.Last() + 1)
		}
		w.facets[i] = uint16(random.IntN(f.Tables().Facets()))
	}
	if err := l.States(w.positions, w.states); err != nil {
		b.Fatal(err)
	}
	return w
}

// measure reports the time of each of the queries that run makes, in the median run.
func measure(b *testing.B, run func()) {
	var times []time.Duration
	for b.Loop() {
		start := time.Now()
		run()
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(times[len(times)/2])/queries, "ns/query")
}

// eachCurve runs a benchmark on the level of each curve with about 2⁴⁰ cells.
func eachCurve(b *testing.B, run func(*workload)) {
	fromFile := must(model.ReadFile("../examples/hilbert-2d.toml")).Spec()
	fromFile.Name += ".toml"
	for _, m := range []*model.Model{
		must(hilbert.Model(2)), must(model.New(fromFile)), must(hilbert.Model(3)), must(sierpinski.Model(2)),
		must(peano.Model(2, 3)), must(peano.Model(3, 3)), must(morton.Model(2, 2)), must(betaomega.Model()), must(gosper.Model()),
	} {
		b.Run(m.Name(), func(b *testing.B) {
			w := newWorkload(b, finderOf(m), int(math.Round(40/math.Log2(float64(m.Branching())))))
			measure(b, func() { run(w) })
		})
	}
}

func (w *workload) single() {
	l := w.level
	states := w.states[:queries]
	facets := w.facets[:queries]
	out := w.out[:queries]
	for i, position := range w.positions[:queries] {
		out[i] = l.Step(position, int(states[i]), int(facets[i]))
	}
}

func BenchmarkSingle(b *testing.B) { eachCurve(b, (*workload).single) }

func BenchmarkSingleWithErrors(b *testing.B) {
	eachCurve(b, func(w *workload) {
		l := w.level
		states := w.states[:queries]
		facets := w.facets[:queries]
		out := w.out[:queries]
		for i, position := range w.positions[:queries] {
			out[i], _, _ = l.Neighbor(position, int(states[i]), int(facets[i]))
		}
	})
}

func (w *workload) withoutState() {
	l, facets, out := w.level, w.facets[:queries], w.out[:queries]
	for i, position := range w.positions[:queries] {
		out[i], _, _ = l.NeighborAt(position, int(facets[i]))
	}
}

func BenchmarkSingleWithoutState(b *testing.B) { eachCurve(b, (*workload).withoutState) }

func BenchmarkBatch(b *testing.B) {
	eachCurve(b, func(w *workload) { _ = w.level.Neighbors(w.positions, w.states, w.facets, w.out) })
}

func BenchmarkBatchWithoutState(b *testing.B) {
	eachCurve(b, func(w *workload) { _ = w.level.Neighbors(w.positions, nil, w.facets, w.out) })
}

func BenchmarkStates(b *testing.B) {
	eachCurve(b, func(w *workload) { _ = w.level.States(w.positions, w.states) })
}

func BenchmarkSchrack(b *testing.B) {
	w := newWorkload(b, finderOf(must(morton.Model(2, 2))), 20)
	b.Run("single", func(b *testing.B) {
		l, _ := morton.NewLevel(2, 2, 20)
		measure(b, func() {
			facets, out := w.facets[:queries], w.out[:queries]
			for i, position := range w.positions[:queries] {
				out[i], _, _ = l.Neighbor(position, int(facets[i]))
			}
		})
	})
	b.Run("batch", func(b *testing.B) {
		f, _ := morton.NewFinder(b.Context(), 2, 2)
		measure(b, func() { _ = f.NeighborsOf(20, w.positions, w.facets, w.out) })
	})
}

// BenchmarkS2 is the peer: each call gives four neighbours, which count as four queries.
func BenchmarkS2(b *testing.B) {
	w := newWorkload(b, finderOf(must(hilbert.Model(2))), 20)
	measure(b, func() {
		for i, position := range w.positions[:queries/4] {
			for k, id := range s2.CellIDFromFacePosLevel(0, position<<21, 20).EdgeNeighbors() {
				w.out[4*i+k] = uint64(id)
			}
		}
	})
}

func BenchmarkByLevel(b *testing.B) {
	for _, m := range []*model.Model{must(hilbert.Model(2)), must(hilbert.Model(3)), must(peano.Model(2, 3)), must(sierpinski.Model(2))} {
		f := finderOf(m)
		for name, level := range map[string]int{"8": 8, "middle": (8 + f.MaxLevel()) / 2, "top": f.MaxLevel()} {
			b.Run(m.Name()+"/"+name+"/Step", func(b *testing.B) { measure(b, newWorkload(b, f, level).single) })
			b.Run(m.Name()+"/"+name+"/NeighborAt", func(b *testing.B) { measure(b, newWorkload(b, f, level).withoutState) })
		}
	}
}

// BenchmarkFill writes the array of a whole level on one thread, beside merely
// writing that much memory.
func BenchmarkFill(b *testing.B) {
	for m, level := range map[*model.Model]int{
		must(hilbert.Model(2)): 12, must(hilbert.Model(3)): 8, must(peano.Model(2, 3)): 7, must(sierpinski.Model(2)): 24,
	} {
		f := finderOf(m)
		l, _ := f.Level(level)
		out := make([]uint64, int(l.Last()+1)*f.Tables().Facets())
		for name, write := range map[string]func(){
			"fill":  func() { _ = l.Fill(0, out, 1) },
			"clear": func() { clear(out) },
			"store": func() {
				for i := range out {
					out[i] = uint64(i)
				}
			},
		} {
			b.Run(m.Name()+"/"+name, func(b *testing.B) {
				write() // the first write also maps the pages
				for b.SetBytes(int64(8 * len(out))); b.Loop(); {
					write()
				}
			})
		}
	}
}

// BenchmarkRing gives the time for each cell of a ring, which should hardly grow with its size.
func BenchmarkRing(b *testing.B) {
	contacts, err := checker.NewContacts(b.Context(), must(hilbert.Model(2)))
	if err != nil {
		b.Fatal(err)
	}
	n := finder.NewNeighborhood(contacts)
	for _, steps := range []int{3, 63, 511} {
		b.Run(fmt.Sprint("steps=", steps), func(b *testing.B) {
			cells := 0
			for b.Loop() {
				ring, _ := n.Ring(20, 1<<39, steps)
				cells += len(ring)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(cells), "ns/cell")
		})
	}
}
