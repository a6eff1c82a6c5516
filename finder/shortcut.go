package finder

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A shortcut answers a query in one look-up if the neighbour lies in the same
// block, which is nearly always. It goes by the cell's own state, so that the
// first step of the algorithm needs no ancestor.
type shortcut struct {
	slots
	// offsets holds a column of entries for each state and facet, by slot: the
	// neighbour's position less the cell's, or elsewhere. In a symmetric model all
	// states share the root's columns, so that the table can be that much deeper.
	// One spare entry lets vector code read pairs.
	offsets []int16
	// starts holds where each column starts, by state×facets + facet, and columns
	// holds the same as slices, by state and facet.
	starts  []uint32
	columns [][][]int16
	leap    *leap // may be nil
}

// elsewhere is the offset of a neighbour that may lie outside the block.
const elsewhere = simd.Elsewhere

// slots numbers the remainders of positions modulo a block's size, by two
// multiplications and no division, whatever the size.
//
// Let size = 2^a·o with o odd, and size·multiplier = 2^a + t·2⁶⁴ with t coprime to
// size. The top word of size·(position·multiplier mod 2⁶⁴) is then t·position mod
// size, provided that 2^a·position fits in a word. For a power of two the
// multiplier is 2⁶⁴/size, and the slot is the remainder itself.
type slots struct{ size, multiplier uint64 }

func newSlots(size uint64) slots {
	a := bits.TrailingZeros64(size)
	if size>>a == 1 {
		return slots{size, 1 << (64 - a)}
	}
	word := new(big.Int).Lsh(big.NewInt(1), 64)
	s := slots{size, new(big.Int).ModInverse(new(big.Int).SetUint64(size>>a), word).Uint64()}
	if a > 0 {
		s.multiplier += 1 << (64 - a) // t was a multiple of 2^a, and gains o
	}
	return s
}

// serves reports whether slot is right for all positions up to last.
func (s slots) serves(last uint64) bool {
	return s.size&(s.size-1) == 0 || bits.LeadingZeros64(last) >= bits.TrailingZeros64(s.size)
}

func (s slots) slot(position uint64) uint64 {
	slot, _ := bits.Mul64(position*s.multiplier, s.size)
	return slot
}

// maxBlock keeps every offset within a block clear of elsewhere.
const maxBlock = math.MaxInt16 + 1

// newShortcut returns the shortcut for blocks of some depth. If the block is the
// whole level, a cell without a neighbour in it has none, and the offset 0.
func newShortcut(f *Finder, tuned *tuning, depth int, whole bool) *shortcut {
	p := tables.PartsOf(f.tables)
	s := &shortcut{slots: newSlots(power(f.branching, depth)), starts: make([]uint32, len(p.Names)*p.Facets)}
	block := newClimber(f, tuned, depth)
	for state := range p.Names {
		for facet := 0; facet < p.Facets && (p.Symmetries == nil || state == p.Root); facet++ {
			s.starts[state*p.Facets+facet] = uint32(len(s.offsets))
			s.offsets = append(s.offsets, make([]int16, s.size)...)
			column := s.offsets[len(s.offsets)-int(s.size):]
			for low := range s.size {
				if column[s.slot(low)] = int16(block.climb(low, state, facet) - low); column[s.slot(low)] == 0 && !whole {
					column[s.slot(low)] = elsewhere
				}
			}
		}
	}
	for state, facets := range p.Symmetries {
		for facet, image := range facets {
			s.starts[state*p.Facets+image] = uint32(facet) * uint32(s.size)
		}
	}
	s.offsets = append(s.offsets, 0)

	all := make([][]int16, len(s.starts))
	for i, start := range s.starts {
		all[i] = s.offsets[start:][:s.size]
	}
	s.columns = slices.Collect(slices.Chunk(all, p.Facets))
	if !whole {
		s.leap = newLeap(f, s, depth)
	}
	return s
}
