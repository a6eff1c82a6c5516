package keys

import "github.com/sfccheck/sfccheck/internal/simd"

// Each call here returns how many cells it has done. It stops short of one that is out of
// range, and does none on a nil codec. The level's positions must fit in K, the lengths
// must agree, and the output must not share memory with the input.

// chunk is the number of keys that stay in the first-level cache between two kernels.
const chunk = 4 * simd.KeysAtOnce

// inChunks calls run on the leading whole chunks, for as long as it succeeds.
func (c *Codec) inChunks(count int, run func(from, to int) bool) (done int) {
	for c != nil && c.Last > 0 && count-done >= simd.KeysAtOnce {
		to := done + min(chunk, (count-done)&^(simd.KeysAtOnce-1))
		if !run(done, to) {
			break
		}
		done = to
	}
	return done
}

// Encode writes the position of each cell.
func Encode[K simd.Key](c *Codec, coordinates, out []K) int {
	if c == nil {
		return 0
	}
	d := c.Dimension
	i := c.inChunks(len(out), func(from, to int) bool {
		keys := out[from:to]
		return simd.Interleave(d, c.LastCoordinate, coordinates[from*d:], keys) && (c.isMorton || simd.Transduce(c.toCurve, keys, keys))
	})
	for ; i < len(out) && d == 2; i++ {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		if x|y > c.LastCoordinate {
			break
		}
		out[i] = K(c.Encode2(x, y))
	}
	for ; i < len(out) && d == 3; i++ {
		x, y, z := uint64(coordinates[3*i]), uint64(coordinates[3*i+1]), uint64(coordinates[3*i+2])
		if x|y|z > c.LastCoordinate {
			break
		}
		out[i] = K(c.Encode3(x, y, z))
	}
	return i
}

func toMorton[K simd.Key](c *Codec, positions, keys []K) bool {
	if c.isHilbert {
		return simd.ScanHilbert(c.Last, positions, keys)
	}
	return simd.Transduce(c.toMorton, positions, keys)
}

// Decode writes the coordinates of each position.
func Decode[K simd.Key](c *Codec, positions, out []K) int {
	if c == nil {
		return 0
	}
	d, i := c.Dimension, 0
	if len(positions) >= simd.KeysAtOnce {
		var morton [chunk]K
		i = c.inChunks(len(positions), func(from, to int) bool {
			if c.isMorton {
				return simd.Deinterleave(d, c.Last, positions[from:to], out[from*d:])
			}
			return toMorton(c, positions[from:to], morton[:]) && simd.Deinterleave(d, c.Last, morton[:to-from], out[from*d:])
		})
	}
	for ; i < len(positions) && uint64(positions[i]) <= c.Last; i++ {
		if d == 2 {
			x, y := c.Decode2(uint64(positions[i]))
			out[2*i], out[2*i+1] = K(x), K(y)
		} else {
			x, y, z := c.Decode3(uint64(positions[i]))
			out[3*i], out[3*i+1], out[3*i+2] = K(x), K(y), K(z)
		}
	}
	return i
}

// States writes the state of each position. It does only what a kernel can.
func States(c *Codec, positions []uint64, out []uint16) int {
	if len(positions) < simd.KeysAtOnce {
		return 0
	}
	var scratch [chunk]uint64
	return c.inChunks(len(positions), func(from, to int) bool {
		return simd.FinalStates(c.toMorton, positions[from:to], scratch[:], out[from:])
	})
}

// Neighbors writes the neighbour across each facet, or the cell's own position on the
// border, by a step on its Morton key. That beats the offset table only in registers, so
// it does nothing elsewhere.
func Neighbors[K simd.Key](c *Codec, positions []K, facets []uint16, out []K) int {
	return c.inChunks(len(positions), func(from, to int) bool {
		keys, firstAxis := out[from:to], c.Last/(1<<c.Dimension-1)
		return c.toMorton.InRegisters() && toMorton(c, positions[from:to], keys) &&
			simd.StepMorton(c.Dimension, firstAxis, keys, facets[from:]) && simd.Transduce(c.toCurve, keys, keys)
	})
}
