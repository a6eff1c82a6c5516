package finder_test

import (
	"fmt"
	"testing"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/betaomega"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

// A singleCall is what a user would loop over in place of a batch, on the same arrays. The loop
// is part of it, so that the compiler can inline the call.
type singleCall func(level int, w *workload, cells []uint64)

type singleCalls struct {
	model                    *model.Model
	levels                   []int
	encode, decode, neighbor singleCall
}

func neighborLoop(neighbor func(int, uint64, int) (uint64, bool, error)) singleCall {
	return func(level int, w *workload, _ []uint64) {
		for i, position := range w.positions {
			w.out[i], _, _ = neighbor(level, position, int(w.facets[i]))
		}
	}
}

func levelEncode(_ int, w *workload, cells []uint64) {
	d := len(cells) / queries
	for i := range w.out {
		w.out[i], _ = w.level.Position(cells[i*d:][:d])
	}
}

func levelDecode(_ int, w *workload, cells []uint64) {
	d := len(cells) / queries
	for i, position := range w.positions {
		_ = w.level.Coordinates(position, cells[i*d:][:d])
	}
}

func levelNeighbor(_ int, w *workload, _ []uint64) { w.withoutState() }

func fastestSingleCalls() []singleCalls {
	betaOmegaGrid, _ := must(betaomega.Model()).AsGrid()
	return []singleCalls{
		{must(hilbert.Model(2)), []int{16, 31},
			func(level int, w *workload, cells []uint64) {
				for i := range w.out {
					w.out[i], _ = hilbert.Encode(level, cells[2*i], cells[2*i+1])
				}
			},
			func(level int, w *workload, cells []uint64) {
				for i, position := range w.positions {
					cells[2*i], cells[2*i+1], _ = hilbert.Decode(level, position)
				}
			}, levelNeighbor},
		{must(hilbert.Model(3)), []int{10, 21},
			func(level int, w *workload, cells []uint64) {
				for i := range w.out {
					w.out[i], _ = hilbert.Encode3(level, cells[3*i], cells[3*i+1], cells[3*i+2])
				}
			},
			func(level int, w *workload, cells []uint64) {
				for i, position := range w.positions {
					cells[3*i], cells[3*i+1], cells[3*i+2], _ = hilbert.Decode3(level, position)
				}
			}, levelNeighbor},
		{must(morton.Model(2, 2)), []int{16, 31},
			func(level int, w *workload, cells []uint64) {
				for i := range w.out {
					w.out[i], _ = morton.Encode(level, cells[2*i], cells[2*i+1])
				}
			},
			func(level int, w *workload, cells []uint64) {
				for i, position := range w.positions {
					cells[2*i], cells[2*i+1], _ = morton.Decode(level, position)
				}
			}, neighborLoop(morton.Neighbor)},
		{must(morton.Model(3, 2)), []int{10, 21},
			func(level int, w *workload, cells []uint64) {
				for i := range w.out {
					w.out[i], _ = morton.Encode3(level, cells[3*i], cells[3*i+1], cells[3*i+2])
				}
			},
			func(level int, w *workload, cells []uint64) {
				for i, position := range w.positions {
					cells[3*i], cells[3*i+1], cells[3*i+2], _ = morton.Decode3(level, position)
				}
			}, neighborLoop(morton.Neighbor3)},
		{must(peano.Model(2, 3)), []int{10, 20},
			func(level int, w *workload, cells []uint64) {
				for i := range w.out {
					w.out[i], _ = peano.Encode(level, cells[2*i], cells[2*i+1])
				}
			},
			func(level int, w *workload, cells []uint64) {
				for i, position := range w.positions {
					cells[2*i], cells[2*i+1], _ = peano.Decode(level, position)
				}
			}, levelNeighbor},
		{betaOmegaGrid, []int{16, 31}, levelEncode, levelDecode, levelNeighbor},
		{must(peano.Model(3, 3)), []int{13}, levelEncode, levelDecode, levelNeighbor},
		{must(hilbert.Model(4)), []int{15}, levelEncode, levelDecode, levelNeighbor},
		{must(sierpinski.Model(2)), []int{40}, nil, nil, levelNeighbor},
		{must(gosper.Model()), []int{14}, nil, nil, levelNeighbor},
	}
}

// BenchmarkWithoutKernels times each batch call in plain Go, beside a loop of the fastest
// single call for the same work.
func BenchmarkWithoutKernels(b *testing.B) {
	for kernel := range simd.Kernels {
		if kernel != "portable" {
			continue
		}
		for _, c := range fastestSingleCalls() {
			for _, level := range c.levels {
				batchBesideLoop(b, c, finderOf(c.model), level)
			}
		}
	}
}

func batchBesideLoop(b *testing.B, c singleCalls, f *finder.Finder, level int) {
	w, cells := newWorkload(b, f, level), make([]uint64, c.model.Dimension()*queries)
	_ = f.CoordinatesOf(level, w.positions, cells)
	for _, work := range []struct {
		name  string
		loop  singleCall
		batch func()
	}{
		{"encode", c.encode, func() { _ = f.PositionsOf(level, cells, w.out) }},
		{"decode", c.decode, func() { _ = f.CoordinatesOf(level, w.positions, cells) }},
		{"neighbor", c.neighbor, func() { _ = f.NeighborsOf(level, w.positions, w.facets, w.out) }},
	} {
		if work.loop != nil {
			name := fmt.Sprintf("%s/level=%d/%s/", c.model.Name(), level, work.name)
			b.Run(name+"batch", func(b *testing.B) { measure(b, work.batch) })
			b.Run(name+"loop", func(b *testing.B) { measure(b, func() { work.loop(level, w, cells) }) })
		}
	}
}
