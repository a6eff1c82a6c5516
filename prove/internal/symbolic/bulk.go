package symbolic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// failedToGrow is -1 as an i32.
const failedToGrow = math.MaxUint32

// errActiveSegment is for a read of a segment that the start has used up. That must trap, but
// wazero lets it pass, so no counterexample could be replayed.
var errActiveSegment = errors.New("the code copies from an active data segment, on which engines differ")

// bulk runs an instruction on a whole memory or table. Its operands are numbers, but for the
// byte of a fill. Each checks its bounds before it writes anything.
func (m *machine) bulk(p *path, i *wasm.Instruction) {
	switch i.Opcode {
	case wasm.MemorySize, wasm.MemoryGrow, wasm.MemoryInit, wasm.MemoryCopy, wasm.MemoryFill:
		refuseImport(m.module.Memories[0].Import)
	}
	switch i.Opcode {
	case wasm.MemorySize:
		p.push(constant(uint64(p.shape.pages)))
	case wasm.MemoryGrow:
		p.push(constant(m.growMemory(p, p.popNumber())))
	case wasm.MemoryInit:
		count, from, to := p.popNumber(), p.popNumber(), p.popNumber()
		if m.module.Data[i.Index].IsActive && from+count > 0 {
			bdd.Abort(errActiveSegment)
		}
		m.initMemory(p, i.Index, to, from, count)
	case wasm.MemoryCopy:
		count, from, to := p.popNumber(), p.popNumber(), p.popNumber()
		m.copyMemory(p, to, from, count)
	case wasm.MemoryFill:
		count, fill, to := p.popNumber(), p.pop().Word, p.popNumber()
		m.writeEach(p, to, count, func(uint64) word.Word { return fill })
	case wasm.DataDrop:
		s := p.reshape()
		s.droppedData = m.withDropped(s.droppedData, i.Index)
	case wasm.ElemDrop:
		s := p.reshape()
		s.droppedElements = m.withDropped(s.droppedElements, i.Index)
	default:
		m.bulkOnTable(p, i)
	}
}

func (m *machine) withDropped(dropped []bool, segment uint32) []bool {
	m.spend(len(dropped) / bytesPerStep)
	dropped = slices.Clone(dropped)
	dropped[segment] = true
	return dropped
}

// growMemory succeeds wherever the module's own maximum allows.
func (m *machine) growMemory(p *path, more uint64) (before uint64) {
	before = uint64(p.shape.pages)
	switch {
	case before+more > uint64(m.module.Memories[0].Max):
		return failedToGrow
	case before+more > wasm.MaxPages:
		bdd.Abort(ErrMemoryLimit)
	}
	p.reshape().pages += uint32(more)
	return before
}

// writeEach writes the low byte of a word to each of some addresses.
func (m *machine) writeEach(p *path, to, count uint64, byteAt func(i uint64) word.Word) {
	if m.trapIf(p, to+count > p.memoryBytes()) {
		return
	}
	for i := range count {
		m.spend(1)
		m.storeBytes(&p.store, uint32(to+i), 1, byteAt(i))
	}
}

func (m *machine) initMemory(p *path, segment uint32, to, from, count uint64) {
	bytes := m.module.Data[segment].Bytes
	if p.shape.droppedData[segment] {
		bytes = nil
	}
	if !m.trapIf(p, from+count > uint64(len(bytes))) {
		m.writeEach(p, to, count, func(i uint64) word.Word { return word.Of(uint64(bytes[from+i])) })
	}
}

func (m *machine) copyMemory(p *path, to, from, count uint64) {
	if m.trapIf(p, from+count > p.memoryBytes()) {
		return
	}
	source := p.memory
	if from < to && to < from+count { // it would overwrite what it has yet to read
		p.memory.owner = m.newOwner()
	}
	m.writeEach(p, to, count, func(i uint64) word.Word { return source.load(uint32(from+i), 1) })
}

func (m *machine) tableOf(p *path, table uint32) []uint32 {
	refuseImport(m.module.Tables[table].Import)
	return p.shape.tables[table]
}

func (m *machine) bulkOnTable(p *path, i *wasm.Instruction) {
	switch i.Opcode {
	case wasm.TableSize:
		p.push(constant(uint64(len(m.tableOf(p, i.Index)))))
	case wasm.TableGet:
		table, index := m.tableOf(p, i.Index), p.popNumber()
		if !m.trapIf(p, index >= uint64(len(table))) {
			p.push(constant(uint64(table[index])))
		}
	case wasm.TableSet:
		reference, to := p.popNumber(), p.popNumber()
		m.writeTable(p, i.Index, to, 1, func(uint64) uint32 { return uint32(reference) })
	case wasm.TableFill:
		count, reference, to := p.popNumber(), p.popNumber(), p.popNumber()
		m.writeTable(p, i.Index, to, count, func(uint64) uint32 { return uint32(reference) })
	case wasm.TableCopy:
		count, from, to := p.popNumber(), p.popNumber(), p.popNumber()
		if source := m.tableOf(p, i.Second); !m.trapIf(p, from+count > uint64(len(source))) {
			m.writeTable(p, i.Index, to, count, func(n uint64) uint32 { return source[from+n] })
		}
	case wasm.TableInit:
		count, from, to := p.popNumber(), p.popNumber(), p.popNumber()
		m.initTable(p, i.Second, i.Index, to, from, count)
	case wasm.TableGrow:
		count, reference := p.popNumber(), p.popNumber()
		p.push(constant(m.growTable(p, i.Index, count, uint32(reference))))
	}
}

func (m *machine) replaceTable(p *path, table uint32, entries []uint32) {
	m.spend(len(entries) + len(p.shape.tables)*valueBytes/bytesPerStep)
	s := p.reshape()
	s.tables = slices.Clone(s.tables)
	s.tables[table] = entries
}

func (m *machine) writeTable(p *path, table uint32, to, count uint64, entry func(i uint64) uint32) {
	entries := slices.Clone(m.tableOf(p, table))
	if m.trapIf(p, to+count > uint64(len(entries))) {
		return
	}
	for i := range count {
		entries[to+i] = entry(i)
	}
	m.replaceTable(p, table, entries)
}

func (m *machine) initTable(p *path, table, segment uint32, to, from, count uint64) {
	references := m.module.Elements[segment].References
	if p.shape.droppedElements[segment] {
		references = nil
	}
	if m.trapIf(p, from+count > uint64(len(references))) {
		return
	}
	m.writeTable(p, table, to, count, func(i uint64) uint32 {
		r := references[from+i]
		n, _ := m.constantOf(&wasm.Instruction{Opcode: r.Opcode, Index: r.Index}).Constant()
		return uint32(n)
	})
}

func (m *machine) growTable(p *path, table uint32, count uint64, reference uint32) (before uint64) {
	entries := m.tableOf(p, table)
	before = uint64(len(entries))
	switch {
	case before+count > uint64(m.module.Tables[table].Max):
		return failedToGrow
	case before+count > wasm.MaxTableSize:
		bdd.Abort(fmt.Errorf("a table would grow past the limit of %d entries", wasm.MaxTableSize))
	}
	m.replaceTable(p, table, slices.Concat(entries, slices.Repeat([]uint32{reference}, int(count))))
	return before
}
