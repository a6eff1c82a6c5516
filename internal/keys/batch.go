package keys

import "github.com/sfccheck/sfccheck/internal/simd"

// Each call here returns how many cells it has done, and stops short of one that is out of
// range. The level's positions must fit in K, the lengths must agree, and the output must
// not share memory with the input.

// chunk is the number of keys that stay in the first-level cache between two kernels.
const chunk = 4 * simd.KeysAtOnce

// inChunks calls run on the leading whole chunks, for as long as it succeeds.
func inChunks(count int, run func(from, to int) bool) (done int) {
	for count-done >= simd.KeysAtOnce {
		to := done + min(chunk, (count-done)&^(simd.KeysAtOnce-1))
		if !run(done, to) {
			break
		}
		done = to
	}
	return done
}

// Encode writes the position of each cell. It may leave the last few.
func Encode[K simd.Key](c *Codec, coordinates, out []K) int {
	b, d := c.binary, c.dimension
	if b == nil {
		return runInBulk(c.encoder(), coordinates, d, out, 1)
	}
	i := inChunks(len(out), func(from, to int) bool {
		keys := out[from:to]
		return simd.Interleave(d, c.lastCoordinate, coordinates[from*d:], keys) && fromMorton(c, keys)
	})
	for ; i < len(out) && d == 2; i++ {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		if x|y > c.lastCoordinate {
			break
		}
		out[i] = K(b.encode2(x, y))
	}
	for ; i < len(out) && d == 3; i++ {
		x, y, z := uint64(coordinates[3*i]), uint64(coordinates[3*i+1]), uint64(coordinates[3*i+2])
		if x|y|z > c.lastCoordinate {
			break
		}
		out[i] = K(b.encode3(x, y, z))
	}
	return i
}

// fromMorton turns Morton keys into positions, in place.
func fromMorton[K simd.Key](c *Codec, keys []K) bool {
	if c.binary.isHilbert {
		return simd.ToHilbert(c.last, keys)
	}
	return c.binary.isMorton || simd.Transduce(c.binary.toCurve, keys, keys)
}

// toMorton returns the Morton keys of some positions. It writes them to room, unless they are
// the positions themselves; the next kernel then checks their range.
func toMorton[K simd.Key](c *Codec, positions, room []K) (keys []K, ok bool) {
	keys = room[:len(positions)]
	switch {
	case c.binary.isMorton:
		return positions, true
	case c.binary.isHilbert:
		return keys, simd.FromHilbert(c.last, positions, keys)
	}
	return keys, simd.Transduce(c.binary.toMorton, positions, keys)
}

// Decode writes the coordinates of each position. It may leave the last few.
func Decode[K simd.Key](c *Codec, positions, out []K) int {
	b, d, i := c.binary, c.dimension, 0
	if b == nil {
		return runInBulk(c.decoder(), positions, 1, out, d)
	}
	if len(positions) >= simd.KeysAtOnce {
		var morton [chunk]K
		i = inChunks(len(positions), func(from, to int) bool {
			keys, ok := toMorton(c, positions[from:to], morton[:])
			return ok && simd.Deinterleave(d, c.last, keys, out[from*d:])
		})
	}
	for ; i < len(positions) && uint64(positions[i]) <= c.last; i++ {
		if d == 2 {
			x, y, _ := b.decode2(uint64(positions[i]))
			out[2*i], out[2*i+1] = K(x), K(y)
		} else {
			x, y, z, _ := b.decode3(uint64(positions[i]))
			out[3*i], out[3*i+1], out[3*i+2] = K(x), K(y), K(z)
		}
	}
	return i
}

// States writes the state of each position. It does only what a kernel can, and nothing on a nil codec.
func States(c *Codec, positions []uint64, out []uint16) int {
	if c == nil || c.binary == nil || len(positions) < simd.KeysAtOnce {
		return 0
	}
	var scratch [chunk]uint64
	return inChunks(len(positions), func(from, to int) bool {
		return simd.FinalStates(c.binary.toMorton, positions[from:to], scratch[:], out[from:])
	})
}

// Neighbors writes the neighbour across each facet, or the cell's own position on the
// border, by a step on its Morton key. It does nothing where the offset table is faster, or
// on a nil codec.
func Neighbors[K simd.Key](c *Codec, positions []K, facets []uint16, out []K) int {
	if !c.IsBinary() || !c.binary.beatsOffsetTable() {
		return 0
	}
	morton := simd.Interleaving{Last: c.last, Mask: c.last / (1<<c.dimension - 1), Width: 1, LastFacet: uint64(2*c.dimension - 1)}
	return inChunks(len(positions), func(from, to int) bool {
		found := out[from:to]
		keys, ok := toMorton(c, positions[from:to], found)
		return ok && simd.Schrack(&morton, keys, facets[from:], found) && fromMorton(c, found)
	})
}
