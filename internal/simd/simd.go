// Package simd holds the vector kernels of the batch calls.
//
// A kernel is chosen at run time. A function with a result does as much of its input as
// the processor allows, which may be nothing, and says how much. Its caller does
// the rest in plain Go. A kernel that meets an argument out of range says that it
// did nothing, so that the plain code finds it and returns the error.
//
// The tag purego leaves the kernels out.
package simd

import "github.com/sfccheck/sfccheck/internal/tables"

//go:generate go run -C generate . -out kernels_amd64.s -stubs kernels_amd64.go -pkg simd

// Elsewhere is the offset that stands for a miss.
const Elsewhere = tables.Elsewhere

// An OffsetTable holds the offsets to neighbours within blocks. Last+1 and
// Block are powers of two, and Offsets has a spare entry at its end.
type OffsetTable struct {
	Last, Block    uint64
	States, Facets int
	Columns        []uint32
	Offsets        []int16
}

// A Parity computes bit i of a state as the parity of p&Linear[i] ^
// p&(p>>1)&Product[i], XOR Constant. Last+1 is a power of two.
type Parity struct {
	Last            uint64
	Linear, Product [2]uint64
	Constant        uint64
}

// An Interleaving is positions in which axis a has the bits Mask<<(a×Width).
// Last+1 is a power of two.
type Interleaving struct {
	Last, Mask       uint64
	Width, LastFacet uint64
}

// AddBase sets out[i] to base + offsets[i], for all of out.
func AddBase(out []uint64, offsets []int16, base uint64) {
	offsets = offsets[:len(out)]
	for i := addBase(out, offsets, base); i < len(out); i++ {
		out[i] = base + uint64(offsets[i])
	}
}

// AddRows writes eight entries for each base: its sums with one of a table's rows of eight. Each of
// the rows must be in the table, which the kernel does not check.
func AddRows(out []uint64, table []int16, rows []uint32, bases []uint64) {
	out, rows = out[:8*len(bases)], rows[:len(bases)]
	for i := addRows(out, table, rows, bases); i < len(bases); i++ {
		sums, row, base := (*[8]uint64)(out[8*i:]), (*[8]int16)(table[8*rows[i]:]), bases[i]
		sums[0], sums[1] = base+uint64(row[0]), base+uint64(row[1]) // spelt out, this is twice as fast
		sums[2], sums[3] = base+uint64(row[2]), base+uint64(row[3])
		sums[4], sums[5] = base+uint64(row[4]), base+uint64(row[5])
		sums[6], sums[7] = base+uint64(row[6]), base+uint64(row[7])
	}
}

// Stream copies to memory that will not be read again soon, past the cache.
// Call [Flush] before another goroutine may read it.
func Stream(to, from []uint64) {
	from = from[:len(to)]
	if !stream(to, from) {
		copy(to, from)
	}
}

// Flush orders all that was streamed before any later write.
func Flush() { fence() }
