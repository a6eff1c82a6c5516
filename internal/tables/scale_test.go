package tables

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFractionsLieInTheirIntervals(t *testing.T) {
	random := rand.New(rand.NewPCG(1710, 6384))
	lasts := []uint64{0, 1, 2, 1<<32 - 2, 1<<32 - 1, 1 << 32, 1 << 63, math.MaxUint64 - 1, math.MaxUint64}
	for _, base := range []uint64{2, 3, 5, 6, 7, 255, 65535} {
		for count := uint64(1); count <= math.MaxUint64/base; count *= base {
			lasts = append(lasts, count*base-1)
		}
	}
	for _, last := range lasts {
		scale := NewScale(last)
		count := new(big.Int).Add(new(big.Int).SetUint64(last), big.NewInt(1))
		numbers := []uint64{0, min(1, last), last / 2, last - min(1, last), last}
		for range 300 {
			numbers = append(numbers, random.Uint64N(max(1, last)))
		}
		for _, n := range numbers {
			back := new(big.Int).SetUint64(scale.Fraction(n))
			back.Mul(back, count).Rsh(back, 64)
			if back.Uint64() != n {
				t.Fatalf("the fraction of %d, up to %d, is that of %d", n, last, back)
			}
		}
	}
}
