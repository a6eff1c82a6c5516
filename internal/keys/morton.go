package keys

import "github.com/sfccheck/sfccheck/internal/simd"

// EncodeMorton is [Encode] for Morton's order with k = 2, in two or three dimensions.
func EncodeMorton[K simd.Key](dimension int, lastCoordinate uint64, coordinates, out []K) int {
	i := inChunks(len(out), func(from, to int) bool {
		return simd.Interleave(dimension, lastCoordinate, coordinates[from*dimension:], out[from:to])
	})
	for ; i < len(out) && dimension == 2; i++ {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		switch {
		case x|y > lastCoordinate:
			return i
		case lastCoordinate < 1<<16:
			both := DilateHalves(x | y<<32)
			out[i] = K(uint32(both | both>>31))
		default:
			out[i] = K(Dilate2(x) | Dilate2(y)<<1)
		}
	}
	for ; i < len(out) && dimension == 3; i++ {
		x, y, z := uint64(coordinates[3*i]), uint64(coordinates[3*i+1]), uint64(coordinates[3*i+2])
		if x|y|z > lastCoordinate {
			return i
		}
		out[i] = K(Dilate3(x) | Dilate3(y)<<1 | Dilate3(z)<<2)
	}
	return i
}

// DecodeMorton is the inverse of [EncodeMorton].
func DecodeMorton[K simd.Key](dimension int, last uint64, positions, out []K) int {
	i := inChunks(len(positions), func(from, to int) bool {
		return simd.Deinterleave(dimension, last, positions[from:to], out[from*dimension:])
	})
	for ; i < len(positions) && dimension == 2; i++ {
		position := uint64(positions[i])
		switch {
		case position > last:
			return i
		case last < 1<<32:
			both := ContractHalves(position | position>>1<<32)
			out[2*i], out[2*i+1] = K(both&0xFFFF), K(both>>32)
		default:
			out[2*i], out[2*i+1] = K(Contract2(position)), K(Contract2(position>>1))
		}
	}
	for ; i < len(positions) && dimension == 3; i++ {
		position := uint64(positions[i])
		if position > last {
			return i
		}
		out[3*i], out[3*i+1], out[3*i+2] = K(Contract3(position)), K(Contract3(position>>1)), K(Contract3(position>>2))
	}
	return i
}

// StepMorton is [Neighbors] for Morton's order with k a power of two, by the method of
// Schrack (1992): it adds to the bits of one axis where they stand.
func StepMorton[K simd.Key](order *simd.Interleaving, positions []K, facets []uint16, out []K) int {
	i := inChunks(len(positions), func(from, to int) bool {
		return simd.Schrack(order, positions[from:to], facets[from:], out[from:to])
	})
	if i == len(positions) {
		return i
	}
	// A step up is a step down on the complement of the axis's bits.
	var axes, flips [2 * maxDimension]uint64
	for facet := range order.LastFacet + 1 {
		axes[facet] = order.Mask << (facet / 2 * order.Width)
		flips[facet] = axes[facet] * (facet % 2)
	}
	last, lastFacet := order.Last, order.LastFacet
	facets, out = facets[:len(positions)], out[:len(positions)]
	for ; i < len(positions); i++ {
		position, facet := uint64(positions[i]), uint64(facets[i])
		if position > last || facet > lastFacet {
			return i
		}
		axis := axes[facet%uint64(len(axes))]
		digits := position&axis ^ flips[facet%uint64(len(flips))]
		// A step down flips the axis's bits up to the lowest that is set.
		changed := (digits ^ (digits - 1)) & axis
		if digits == 0 {
			changed = 0
		}
		out[i] = K(position ^ changed)
	}
	return i
}
