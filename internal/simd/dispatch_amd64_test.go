//go:build !purego

package simd

import (
	"math/bits"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// eachKernel runs a test on every set of kernels that this processor has.
func eachKernel(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	if !hasAVX2 {
		t.Skip("this processor has no kernels")
	}
	widest := hasAVX512
	defer func() { hasAVX512 = widest }()
	for _, hasAVX512 = range slices.Compact([]bool{false, widest}) {
		t.Run(Kernel(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1710, 6384))) })
	}
}

const count = 256

func draw[N uint16 | uint32 | uint64](random *rand.Rand, length int, below uint64) []N {
	numbers := make([]N, length)
	for i := range numbers {
		numbers[i] = N(random.Uint64N(below))
	}
	return numbers
}

func TestLookUp(t *testing.T) {
	eachKernel(t, func(t *testing.T, random *rand.Rand) {
		for _, stateCount := range []int{1, 4, 9, 24, 25} {
			s := &OffsetTable{Last: 1<<63 - 1, Block: 8, States: stateCount, Facets: 4}
			for _, number := range random.Perm(4 * stateCount) {
				s.Columns = append(s.Columns, 8*uint32(number))
			}
			for range 8*len(s.Columns) + 1 {
				s.Offsets = append(s.Offsets, []int16{Elsewhere, Elsewhere + 1, 0, int16(random.Uint32())}[random.IntN(4)])
			}
			positions := draw[uint64](random, count, 1<<63)
			states := draw[uint16](random, count, uint64(stateCount))
			facets := draw[uint16](random, count, 4)
			out, missed := make([]uint64, count), make([]uint64, count/64)
			if done := LookUp(s, positions, states, facets, out, missed); done != count {
				t.Fatalf("did %d", done)
			}
			for i, position := range positions {
				offset := s.Offsets[uint64(s.Columns[4*states[i]+facets[i]])+position%8]
				if miss := missed[i/64]>>(i%64)&1 == 1; miss != (offset == Elsewhere) || !miss && out[i] != position+uint64(offset) {
					t.Fatalf("%d states: query %d is wrong", stateCount, i)
				}
			}
			for i := range 16 {
				for _, spoil := range []func(){
					func() { positions[i] ^= 1 << 63 }, func() { states[i] ^= 1 << 15 }, func() { facets[i] ^= 4 },
				} {
					spoil()
					if LookUp(s, positions, states, facets, out, missed) != 0 {
						t.Fatalf("%d states: query %d is out of range", stateCount, i)
					}
					spoil()
				}
			}
		}
	})
}

func TestParities(t *testing.T) {
	eachKernel(t, func(t *testing.T, random *rand.Rand) {
		p := &Parity{1<<63 - 1, [2]uint64{random.Uint64(), random.Uint64()}, [2]uint64{random.Uint64(), random.Uint64()}, 2}
		positions := draw[uint64](random, count, 1<<63)
		out := make([]uint16, count)
		Parities(p, positions, out)
		for i, x := range positions {
			want := p.Constant
			for bit := range 2 {
				want ^= uint64(bits.OnesCount64(x&p.Linear[bit]^x&(x>>1)&p.Product[bit])) & 1 << bit
			}
			if uint64(out[i]) != want {
				t.Fatalf("position %d has state %d, not %d", x, want, out[i])
			}
		}
		positions[77] = 1 << 63
		if Parities(p, positions, out) != 0 {
			t.Error("a position out of range is answered")
		}
	})
}

func TestStreamAtEveryAlignment(t *testing.T) {
	from := draw[uint64](rand.New(rand.NewPCG(1, 2)), 70, 1<<63)
	for start := range 9 {
		for length := range from {
			got, want := make([]uint64, 80), make([]uint64, 80)
			Stream(got[start:][:length], from)
			copy(want[start:][:length], from)
			if !slices.Equal(got, want) {
				t.Fatalf("%d entries from %d differ", length, start)
			}
		}
	}
}

// A processor that has AVX-512 would run a faulty AVX2 kernel without complaint.
func TestAVX2KernelsRunWhereThereIsNoMore(t *testing.T) {
	assembly, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	// The last is an index that QEMU 7.2 drops.
	forbidden := regexp.MustCompile(`Requires:.*AVX512|\b[XY](1[6-9]|[23][0-9])\b|\b[ZK][0-9]+\b|\([XY]4\*`)
	checked := 0
	for kernel := range strings.SplitSeq(string(assembly), "\n// func ") {
		name, _, _ := strings.Cut(kernel, "(")
		if !strings.HasSuffix(name, "AVX2") {
			continue
		}
		checked++
		if found := forbidden.FindString(kernel); found != "" {
			t.Errorf("%s has %q", name, found)
		}
	}
	if checked == 0 {
		t.Error("no kernel was found")
	}
}
