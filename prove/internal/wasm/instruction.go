package wasm

import "iter"

// An Instruction is an opcode with its immediate arguments.
type Instruction struct {
	Opcode Opcode
	// Index names a label, function, type, local, global, table or segment, and Second a
	// further one. For an access to memory, Index is the offset.
	Index, Second uint32
	// Lane is that of a vector.
	Lane uint8
	// Low and High are the bits of a constant, or the lanes of a shuffle.
	Low, High uint64
	// BlockType is the index of a signature, or negative for one without parameters.
	BlockType int64
	// Labels are those of a br_table, whose default comes last.
	Labels []uint32
	// Offset is where the instruction stands in the file.
	Offset int
}

// noResult is the BlockType of a block that takes and gives nothing.
const noResult = -0x40

// BlockArity returns how many values a block, a loop or an if takes, and how many it gives.
func (m *Module) BlockArity(i Instruction) (params, results int) {
	switch {
	case i.BlockType == noResult:
		return 0, 0
	case i.BlockType < 0:
		return 0, 1
	}
	return len(m.Types[i.BlockType].Params), len(m.Types[i.BlockType].Results)
}

// Instructions yields a function's body.
func (f *Function) Instructions() iter.Seq[Instruction] {
	return func(yield func(Instruction) bool) {
		r := f.body // Decode has read it without an error
		for len(r.rest) > 0 {
			if !yield(r.instruction()) {
				return
			}
		}
	}
}

func (r *reader) opcode() Opcode {
	op := Opcode(r.byte())
	if op<<8 == bulkPrefix || op<<8 == vectorPrefix {
		second := r.uint32()
		if second > 0xFF {
			r.fail("the instruction %#x %#x is not in WebAssembly 2.0", uint16(op), second)
		}
		op = op<<8 | Opcode(second)
	}
	if op.String() == "" {
		r.fail("the instruction %#x is not in WebAssembly 2.0", uint16(op))
	}
	return op
}

func (r *reader) instruction() Instruction {
	i := Instruction{Offset: r.offset}
	i.Opcode = r.opcode()
	switch i.Opcode {
	case Block, Loop, If:
		i.BlockType = r.signed(33)
	case Br, BrIf, Call, LocalGet, LocalSet, LocalTee, GlobalGet, GlobalSet, TableGet, TableSet, RefFunc,
		MemorySize, MemoryGrow, MemoryFill, DataDrop, ElemDrop, TableGrow, TableSize, TableFill:
		i.Index = r.uint32()
	case CallIndirect, MemoryInit, MemoryCopy, TableInit, TableCopy:
		i.Index, i.Second = r.uint32(), r.uint32()
	case BrTable:
		r.each(maxItems, func() { i.Labels = append(i.Labels, r.uint32()) })
		i.Labels = append(i.Labels, r.uint32())
	case TypedSelect:
		r.valueTypes()
	case RefNull:
		r.valueType()
	case I32Const:
		i.Low = uint64(uint32(r.signed(32)))
	case I64Const:
		i.Low = uint64(r.signed(64))
	case F32Const:
		i.Low = r.littleEndian(4)
	case F64Const:
		i.Low = r.littleEndian(8)
	case V128Const, Shuffle:
		i.Low, i.High = r.littleEndian(8), r.littleEndian(8)
	}
	if i.Opcode.accessesMemory() {
		r.uint32() // the alignment, which is only a hint
		i.Index = r.uint32()
	}
	if i.Opcode.hasLane() {
		i.Lane = r.byte()
	}
	return i
}
