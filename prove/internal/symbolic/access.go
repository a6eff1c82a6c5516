package symbolic

import (
	"fmt"
	"math/bits"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// maxCases is the most values of an operand that are tried one by one.
const maxCases = 1 << 12

// splitByOperand makes a number of the first operand that a step needs as one. It forks a path
// for each value that the operand takes, and reports true, unless all are numbers already.
func (m *machine) splitByOperand(f *frame, p *path, s *step) bool {
	for depths := s.needsNumbers; depths != 0; depths &= depths - 1 {
		place := len(p.values) - 1 - bits.TrailingZeros8(depths)
		operand := p.values[place].Word
		if _, isConstant := operand.Constant(); isConstant {
			continue
		}
		if s.kind == storeStep { // so that the addresses out of bounds need no path each
			m.trapOutOfBounds(p, s, operand)
		}
		cases, areFew := m.Cases(operand, p.guard, maxCases)
		if !areFew {
			bdd.Abort(fmt.Errorf("an address, a length or an index takes more than the limit of %d values", maxCases))
		}
		for _, c := range cases {
			other := m.fork(p, c.Where)
			other.values[place] = constant(c.Value)
			f.ready = append(f.ready, other)
		}
		return true
	}
	return false
}

// popNumber takes an operand that splitByOperand has seen to.
func (p *path) popNumber() uint64 {
	n, isConstant := p.pop().Constant()
	if !isConstant {
		panic("symbolic: an operand depends on the input, where a number is needed")
	}
	return n
}

// trapOutOfBounds takes off a path the inputs for which an access would pass the memory's end.
func (m *machine) trapOutOfBounds(p *path, s *step, address word.Word) {
	refuseImport(m.module.Memories[0].Import)
	reach := uint64(s.source.Index) + uint64(s.bytes)
	if n, isConstant := address.Constant(); isConstant {
		m.trapIf(p, n+reach > p.memoryBytes())
	} else if !m.trapIf(p, reach > p.memoryBytes()) {
		m.trapWhere(p, m.Less(word.Of(p.memoryBytes()-reach), address))
	}
}

func (m *machine) load(p *path, s *step) {
	address := p.top().Word
	m.trapOutOfBounds(p, s, address)
	if p.guard == bdd.False {
		return
	}
	if s.bytes > 8 {
		*p.top() = vector(m.loadWord(p, address, s.source.Index, 8), m.loadWord(p, address, s.source.Index+8, 8))
		m.spend(2 * diagramBytes / bytesPerStep)
		return
	}
	loaded := m.loadWord(p, address, s.source.Index, s.bytes)
	if s.extendsSign {
		loaded = loaded.SignExtend(8*s.bytes, s.width)
	}
	m.setTop(p, loaded)
}

// loadWord reads from an address that is in bounds wherever the path's guard holds.
func (m *machine) loadWord(p *path, address word.Word, offset uint32, bytes int) word.Word {
	if n, isConstant := address.Constant(); isConstant {
		return p.memory.load(uint32(n)+offset, bytes)
	}
	return m.Lookup(address, p.guard, func(n uint64) word.Word { return p.memory.load(uint32(n)+offset, bytes) })
}

func (m *machine) store(p *path, s *step) {
	v, address := p.pop(), p.popNumber()
	m.trapOutOfBounds(p, s, word.Of(address))
	if p.guard == bdd.False {
		return
	}
	at := uint32(address) + s.source.Index
	m.storeBytes(&p.store, at, min(s.bytes, 8), v.Word)
	if s.bytes > 8 {
		m.storeBytes(&p.store, at+8, 8, v.upper())
	}
}
