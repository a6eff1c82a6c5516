package finder_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
	"github.com/sfccheck/sfccheck/plugins/peano"
)

// BenchmarkKeys times the batch calls at about 32 and 62 bits, with each set of kernels.
func BenchmarkKeys(b *testing.B) {
	for _, m := range []*model.Model{
		must(hilbert.Model(2)), must(hilbert.Model(3)), must(morton.Model(2, 2)),
		must(peano.Model(2, 3)), must(peano.Model(3, 3)), must(hilbert.Model(4)),
	} {
		f, d := finderOf(m), m.Dimension()
		for _, bits := range []float64{32, 63.5} {
			level := int(bits / math.Log2(float64(m.Branching())))
			w := newWorkload(b, f, level)
			cells := make([]uint64, d*queries)
			_ = f.CoordinatesOf(level, w.positions, cells)
			calls := []func() error{
				func() error { return f.PositionsOf(level, cells, w.out) },
				func() error { return f.CoordinatesOf(level, w.positions, cells) },
				func() error { return f.NeighborsOf(level, w.positions, w.facets, w.out) },
			}
			if bits == 32 {
				positions, cells, out := as[uint32](w.positions), as[uint32](cells), as[uint32](w.out)
				calls = []func() error{
					func() error { return f.PositionsOf32(level, cells, out) },
					func() error { return f.CoordinatesOf32(level, positions, cells) },
					func() error { return f.NeighborsOf32(level, positions, w.facets, out) },
				}
			}
			for kernel := range simd.Kernels {
				for i, work := range []string{"encode", "decode", "neighbor"} {
					b.Run(fmt.Sprintf("%s/level=%d/%s/%s", m.Name(), level, kernel, work), func(b *testing.B) { measure(b, func() { _ = calls[i]() }) })
				}
			}
		}
	}
}

// BenchmarkCopy is the limit for a batch call.
func BenchmarkCopy(b *testing.B) {
	w := newWorkload(b, finderOf(must(hilbert.Model(2))), 31)
	measure(b, func() {
		out := w.out[:queries]
		for i, position := range w.positions[:queries] { //nolint:staticcheck // the loop is what is timed
			out[i] = position
		}
	})
}

// BenchmarkOneKey times the plugins' one-call functions on keys of about 32 bits. The level is a
// constant, as it is for the peer.
func BenchmarkOneKey(b *testing.B) {
	w := newWorkload(b, finderOf(must(morton.Model(2, 2))), 16)
	keys, out := (*[queries]uint64)(w.positions), (*[queries]uint64)(w.out)
	run := func(name string, loop func()) { b.Run(name, func(b *testing.B) { measure(b, loop) }) }
	run("hilbert.Encode", func() {
		for i, key := range keys {
			out[i], _ = hilbert.Encode(16, key&0xFFFF, key>>16)
		}
	})
	run("hilbert.Decode", func() {
		for i, key := range keys {
			x, y, _ := hilbert.Decode(16, key)
			out[i] = x ^ y
		}
	})
	run("hilbert.Neighbor", func() {
		for i, key := range keys {
			out[i], _, _ = hilbert.Neighbor(16, key, i&3)
		}
	})
	run("hilbert.Encode3", func() {
		for i, key := range keys {
			out[i], _ = hilbert.Encode3(10, key&1023, key>>10&1023, key>>22)
		}
	})
	run("hilbert.Decode3", func() {
		for i, key := range keys {
			x, y, z, _ := hilbert.Decode3(10, key>>2)
			out[i] = x ^ y ^ z
		}
	})
	run("morton.Encode", func() {
		for i, key := range keys {
			out[i], _ = morton.Encode(16, key&0xFFFF, key>>16)
		}
	})
	run("peano.Encode", func() {
		for i, key := range keys {
			out[i], _ = peano.Encode(10, key&0x7FFF, key>>17)
		}
	})
	run("peano.Decode", func() {
		for i, key := range keys {
			x, y, _ := peano.Decode(10, key>>1)
			out[i] = x ^ y
		}
	})
}

// BenchmarkOneKeyOfAnyGrid times the calls of a level, on keys of about 32 bits.
func BenchmarkOneKeyOfAnyGrid(b *testing.B) {
	for m, level := range map[*model.Model]int{must(hilbert.Model(2)): 16, must(hilbert.Model(3)): 10, must(peano.Model(2, 3)): 10} {
		f, d := finderOf(m), m.Dimension()
		w, cells := newWorkload(b, f, level), make([]uint64, d*queries)
		_ = f.CoordinatesOf(level, w.positions, cells)
		b.Run(m.Name()+"/Position", func(b *testing.B) {
			measure(b, func() {
				for i := range w.out {
					w.out[i], _ = w.level.Position(cells[i*d:][:d])
				}
			})
		})
		b.Run(m.Name()+"/Coordinates", func(b *testing.B) {
			measure(b, func() {
				for _, position := range w.positions {
					_ = w.level.Coordinates(position, w.out[:d])
				}
			})
		})
	}
}
