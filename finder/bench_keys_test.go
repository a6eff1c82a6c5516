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

func BenchmarkOneKey(b *testing.B) {
	w := newWorkload(b, finderOf(must(morton.Model(2, 2))), 16)
	keys, out := w.positions[:queries], w.out[:queries]
	b.Run("hilbert.Encode", func(b *testing.B) {
		measure(b, func() {
			for i, key := range keys {
				out[i], _ = hilbert.Encode(16, key&0xFFFF, key>>16)
			}
		})
	})
	b.Run("hilbert.Decode", func(b *testing.B) {
		measure(b, func() {
			for i, key := range keys {
				x, y, _ := hilbert.Decode(16, key)
				out[i] = x ^ y
			}
		})
	})
	b.Run("hilbert.Encode3", func(b *testing.B) {
		measure(b, func() {
			for i, key := range keys {
				out[i], _ = hilbert.Encode3(10, key&1023, key>>10&1023, key>>22)
			}
		})
	})
	b.Run("morton.Encode", func(b *testing.B) {
		measure(b, func() {
			for i, key := range keys {
				out[i], _ = morton.Encode(16, key&0xFFFF, key>>16)
			}
		})
	})
}
