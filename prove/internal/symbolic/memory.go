package symbolic

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A memory is a tree of chunks, which paths share until one of them writes. So a fork copies
// nothing, and a merge looks only at what has been written since.
type memory struct {
	root *chunk
	// owner is unique to this memory. It may write to the chunks that have it too.
	owner uint64
}

// Three levels of inner chunks above the bytes hold 2²⁸ of them, which is wasm.MaxPages.
const (
	chunkBits = 7
	chunkSize = 1 << chunkBits
	rootLevel = 3
)

// A chunk has children, or on level 0 bytes. A nil chunk is all zeros.
type chunk struct {
	owner    uint64
	children []*chunk
	bytes    []byte
	// diagrams is nil, or has an entry that counts in place of each byte that depends on the input.
	diagrams []*byteBits
	// dependsOnInput is set if any byte below may.
	dependsOnInput bool
}

type byteBits = [8]bdd.Node

func indexIn(level int, address uint32) uint32 { return address >> (level * chunkBits) % chunkSize }

func (c *chunk) child(i uint32) *chunk {
	if c == nil {
		return nil
	}
	return c.children[i]
}

// byteAt returns a byte of a chunk on level 0, or its bits if they are not nil.
func (c *chunk) byteAt(i uint32) (byte, *byteBits) {
	switch {
	case c == nil:
		return 0, nil
	case c.diagrams == nil:
		return c.bytes[i], nil
	}
	return c.bytes[i], c.diagrams[i]
}

func (mem memory) chunkAt(address uint32) *chunk {
	c := mem.root
	for level := rootLevel; level > 0; level-- {
		c = c.child(indexIn(level, address))
	}
	return c
}

// load reads up to eight bytes that are in bounds.
func (mem memory) load(address uint32, bytes int) word.Word {
	var number uint64
	var bits *word.Bits
	var c *chunk
	for i := range bytes {
		at := address + uint32(i)
		if i == 0 || at%chunkSize == 0 {
			c = mem.chunkAt(at)
		}
		b, diagrams := c.byteAt(at % chunkSize)
		if diagrams == nil {
			number |= uint64(b) << (8 * i)
			continue
		}
		if bits == nil {
			bits = new(word.Bits)
		}
		copy(bits[8*i:], diagrams[:])
	}
	if bits == nil {
		return word.Of(number)
	}
	for i := range 8 * bytes {
		if number>>i&1 == 1 {
			bits[i] = bdd.True
		}
	}
	return word.FromBits(bits)
}

func (m *machine) newOwner() uint64 {
	m.owners++
	return m.owners
}

// copyChunk returns a chunk like c with another owner.
func (m *machine) copyChunk(c *chunk, level int, owner uint64) *chunk {
	const pointerBytes = 8
	copied := &chunk{owner: owner}
	switch {
	case c != nil:
		*copied = chunk{owner, slices.Clone(c.children), slices.Clone(c.bytes), slices.Clone(c.diagrams), c.dependsOnInput}
	case level > 0:
		copied.children = make([]*chunk, chunkSize)
	default:
		copied.bytes = make([]byte, chunkSize)
	}
	m.spend((2*len(copied.bytes) + pointerBytes*(len(copied.children)+len(copied.diagrams))) / bytesPerStep)
	return copied
}

// ownChunkAt returns the chunk on level 0 for an address, which the memory may then write to.
func (m *machine) ownChunkAt(mem *memory, address uint32, dependsOnInput bool) *chunk {
	place := &mem.root
	for level := rootLevel; ; level-- {
		if *place == nil || (*place).owner != mem.owner {
			*place = m.copyChunk(*place, level, mem.owner)
		}
		c := *place
		c.dependsOnInput = c.dependsOnInput || dependsOnInput
		if level == 0 {
			return c
		}
		place = &c.children[indexIn(level, address)]
	}
}

// storeBytes writes up to eight bytes that are in bounds.
func (m *machine) storeBytes(s *store, address uint32, bytes int, w word.Word) {
	number, isConstant := w.Constant()
	var c *chunk
	for i := range bytes {
		at := address + uint32(i)
		if i == 0 || at%chunkSize == 0 {
			c = m.ownChunkAt(&s.memory, at, !isConstant)
		}
		if isConstant {
			c.setByte(at%chunkSize, byte(number>>(8*i)))
			continue
		}
		var bits byteBits
		for k := range bits {
			bits[k] = w.Bit(8*i + k)
		}
		m.setBits(c, at%chunkSize, bits)
	}
}

func (c *chunk) setByte(i uint32, b byte) {
	c.bytes[i] = b
	if c.diagrams != nil {
		c.diagrams[i] = nil
	}
}

// setBits keeps a plain byte where the bits are constant.
func (m *machine) setBits(c *chunk, i uint32, bits byteBits) {
	var b byte
	for k, bit := range bits {
		if bit.IsConstant() {
			b |= byte(bit) << k
			continue
		}
		if c.diagrams == nil {
			c.diagrams = make([]*byteBits, chunkSize)
		}
		m.spend(40 / bytesPerStep) // the bits, and their entry
		c.diagrams[i], c.dependsOnInput = new(bits), true
		return
	}
	c.setByte(i, b)
}

func bitOf(b byte, diagrams *byteBits, k int) bdd.Node {
	if diagrams != nil {
		return diagrams[k]
	}
	return bdd.Node(b >> k & 1)
}

// mergeChunks returns the chunk that is yes where a condition holds, and no elsewhere. Nobody owns it.
func (m *machine) mergeChunks(condition bdd.Node, yes, no *chunk, level int) *chunk {
	if yes == no {
		return yes
	}
	merged := m.copyChunk(no, level, 0)
	for i := range uint32(chunkSize) {
		if level > 0 {
			child := m.mergeChunks(condition, yes.child(i), no.child(i), level-1)
			merged.children[i] = child
			merged.dependsOnInput = merged.dependsOnInput || child != nil && child.dependsOnInput
			continue
		}
		yesByte, yesBits := yes.byteAt(i)
		noByte, noBits := no.byteAt(i)
		if yesBits == noBits && (yesBits != nil || yesByte == noByte) {
			continue
		}
		var bits byteBits
		for k := range bits {
			bits[k] = m.If(condition, bitOf(yesByte, yesBits, k), bitOf(noByte, noBits, k))
		}
		m.setBits(merged, i, bits)
	}
	return merged
}

func (c *chunk) mark(mark func(...bdd.Node)) {
	if c == nil || !c.dependsOnInput {
		return
	}
	for _, child := range c.children {
		child.mark(mark)
	}
	for _, bits := range c.diagrams {
		if bits != nil {
			mark(bits[:]...)
		}
	}
}
