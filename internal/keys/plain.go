package keys

import (
	"github.com/sfccheck/sfccheck/internal/simd"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// These loops in plain Go do what the vector kernels leave of a batch on a binary grid. They
// keep to the rules of batch.go.

// A plainLoop names the tables that such a loop reads.
type plainLoop uint8

const (
	byKeyTable plainLoop = iota // those of the codec, which serve any binary grid
	bySquares                   // the deep ones of the Hilbert curve in the plane
	byCubes                     // key tables of [CubeDepth]
)

// loopFor returns the loop for so many cells. A few are not worth filling a deep table.
func (c *binaryCodec) loopFor(cells int) plainLoop {
	if cells < simd.KeysAtOnce {
		return byKeyTable
	}
	return c.deepLoop
}

func encodePlainly[K simd.Key](c *Codec, coordinates, out []K) int {
	switch c.binary.loopFor(len(out)) {
	case bySquares:
		return encodeBySquares(c, coordinates, out)
	case byCubes:
		return encodeByCubes(c, coordinates, out)
	default:
		return encodeByKeyTable(c, coordinates, out)
	}
}

func decodePlainly[K simd.Key](c *Codec, positions, out []K) int {
	switch c.binary.loopFor(len(positions)) {
	case bySquares:
		return decodeBySquares(c, positions, out)
	case byCubes:
		return decodeByCubes(c, positions, out)
	default:
		return decodeByKeyTable(c, positions, out)
	}
}

func encodeByKeyTable[K simd.Key](c *Codec, coordinates, out []K) (i int) {
	for ; i < len(out) && c.dimension == 2; i++ {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		if x|y > c.lastCoordinate {
			return i
		}
		out[i] = K(c.binary.encode2(x, y))
	}
	for ; i < len(out) && c.dimension == 3; i++ {
		x, y, z := uint64(coordinates[3*i]), uint64(coordinates[3*i+1]), uint64(coordinates[3*i+2])
		if x|y|z > c.lastCoordinate {
			return i
		}
		out[i] = K(c.binary.encode3(x, y, z))
	}
	return i
}

func decodeByKeyTable[K simd.Key](c *Codec, positions, out []K) (i int) {
	for ; i < len(positions) && uint64(positions[i]) <= c.last; i++ {
		if c.dimension == 2 {
			x, y, _ := c.binary.decode2(uint64(positions[i]))
			out[2*i], out[2*i+1] = K(x), K(y)
		} else {
			x, y, z, _ := c.binary.decode3(uint64(positions[i]))
			out[3*i], out[3*i+1], out[3*i+2] = K(x), K(y), K(z)
		}
	}
	return i
}

func encodeBySquares[K simd.Key](c *Codec, coordinates, out []K) int {
	SquaresFilled.Do(FillSquares)
	top, last := TopTurn(c.level), c.lastCoordinate
	for i := range out {
		x, y := uint64(coordinates[2*i]), uint64(coordinates[2*i+1])
		if x|y > last {
			return i
		}
		high, above := uint64(0), top
		if last >= 1<<16 {
			high, above = EncodeSquares(top, uint16(x>>16), uint16(y>>16))
		}
		low, _ := EncodeSquares(above, uint16(x), uint16(y))
		out[i] = K(high<<32 | low)
	}
	return len(out)
}

func decodeBySquares[K simd.Key](c *Codec, positions, out []K) int {
	SquaresFilled.Do(FillSquares)
	top, last := TopTurn(c.level), c.last
	for i, key := range positions {
		position := uint64(key)
		if position > last {
			return i
		}
		var x, y uint64
		var high, low uint16
		above := top
		if last >= 1<<32 {
			high, low, above = DecodeSquares(top, uint32(position>>32))
			x, y = JoinSquares(high, low)
		}
		high, low, _ = DecodeSquares(above, uint32(position))
		lowX, lowY := JoinSquares(high, low)
		out[2*i], out[2*i+1] = K(x<<16|lowX), K(y<<16|lowY)
	}
	return len(positions)
}

func encodeByCubes[K simd.Key](c *Codec, coordinates, out []K) int {
	table := tables.KeyTableOf(c.tables, CubeDepth, tables.Encoding)
	top, last := c.binary.paddedRoot, c.lastCoordinate
	for i := range out {
		cell := (*[3]K)(coordinates[3*i:])
		x, y, z := uint64(cell[0]), uint64(cell[1]), uint64(cell[2])
		if x|y|z > last {
			return i
		}
		high, above := uint64(0), top
		if last > twelveBits {
			high, above = EncodeCubes(table, top, JoinCorners(x>>12, y>>12, z>>12))
		}
		low, _ := EncodeCubes(table, above, JoinCorners(x, y, z))
		out[i] = K(high<<36 | low)
	}
	return len(out)
}

func decodeByCubes[K simd.Key](c *Codec, positions, out []K) int {
	table := tables.KeyTableOf(c.tables, CubeDepth, tables.Decoding)
	top, last := c.binary.paddedRoot, c.last
	for i, key := range positions {
		position := uint64(key)
		if position > last {
			return i
		}
		var x, y, z, corners uint64
		above := top
		if last >= 1<<36 {
			corners, above = DecodeCubes(table, top, position>>36)
			x, y, z = SplitCorners(corners)
		}
		corners, _ = DecodeCubes(table, above, position)
		lowX, lowY, lowZ := SplitCorners(corners)
		cell := (*[3]K)(out[3*i:])
		cell[0], cell[1], cell[2] = K(x<<12|lowX), K(y<<12|lowY), K(z<<12|lowZ)
	}
	return len(positions)
}
