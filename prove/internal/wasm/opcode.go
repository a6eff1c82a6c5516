package wasm

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"
)

// An Opcode is an instruction's byte, or its prefix and then its number.
type Opcode uint16

const (
	bulkPrefix   Opcode = 0xFC00
	vectorPrefix Opcode = 0xFD00
)

// The opcodes that are used by name. Others are known by their place in a run.
const (
	Unreachable  Opcode = 0x00
	Nop          Opcode = 0x01
	Block        Opcode = 0x02
	Loop         Opcode = 0x03
	If           Opcode = 0x04
	Else         Opcode = 0x05
	End          Opcode = 0x0B
	Br           Opcode = 0x0C
	BrIf         Opcode = 0x0D
	BrTable      Opcode = 0x0E
	Return       Opcode = 0x0F
	Call         Opcode = 0x10
	CallIndirect Opcode = 0x11
	Drop         Opcode = 0x1A
	Select       Opcode = 0x1B
	TypedSelect  Opcode = 0x1C
	LocalGet     Opcode = 0x20
	LocalSet     Opcode = 0x21
	LocalTee     Opcode = 0x22
	GlobalGet    Opcode = 0x23
	GlobalSet    Opcode = 0x24
	TableGet     Opcode = 0x25
	TableSet     Opcode = 0x26

	I32Load    Opcode = 0x28
	I64Load32U Opcode = 0x35
	I32Store   Opcode = 0x36
	I64Store32 Opcode = 0x3E
	MemorySize Opcode = 0x3F
	MemoryGrow Opcode = 0x40

	I32Const Opcode = 0x41
	I64Const Opcode = 0x42
	F32Const Opcode = 0x43
	F64Const Opcode = 0x44

	I32Eqz  Opcode = 0x45
	I32Eq   Opcode = 0x46
	I32GeU  Opcode = 0x4F
	I64Eqz  Opcode = 0x50
	I64Eq   Opcode = 0x51
	I64GeU  Opcode = 0x5A
	I32Clz  Opcode = 0x67
	I32Ctz  Opcode = 0x68
	I32Ones Opcode = 0x69
	I32Add  Opcode = 0x6A
	I32And  Opcode = 0x71
	I32Rotr Opcode = 0x78
	I64Clz  Opcode = 0x79
	I64Ctz  Opcode = 0x7A
	I64Ones Opcode = 0x7B
	I64Add  Opcode = 0x7C
	I64And  Opcode = 0x83
	I64Rotr Opcode = 0x8A

	I32WrapI64        Opcode = 0xA7
	I64ExtendI32S     Opcode = 0xAC
	I64ExtendI32U     Opcode = 0xAD
	I32ReinterpretF32 Opcode = 0xBC
	F64ReinterpretI64 Opcode = 0xBF
	I32Extend8S       Opcode = 0xC0
	I32Extend16S      Opcode = 0xC1
	I64Extend8S       Opcode = 0xC2
	I64Extend16S      Opcode = 0xC3
	I64Extend32S      Opcode = 0xC4

	RefNull   Opcode = 0xD0
	RefIsNull Opcode = 0xD1
	RefFunc   Opcode = 0xD2

	MemoryInit Opcode = 0xFC08
	DataDrop   Opcode = 0xFC09
	MemoryCopy Opcode = 0xFC0A
	MemoryFill Opcode = 0xFC0B
	TableInit  Opcode = 0xFC0C
	ElemDrop   Opcode = 0xFC0D
	TableCopy  Opcode = 0xFC0E
	TableGrow  Opcode = 0xFC0F
	TableSize  Opcode = 0xFC10
	TableFill  Opcode = 0xFC11

	V128Load        Opcode = 0xFD00
	V128Load8x8S    Opcode = 0xFD01
	V128Load32x2U   Opcode = 0xFD06
	V128Load8Splat  Opcode = 0xFD07
	V128Load64Splat Opcode = 0xFD0A
	V128Store       Opcode = 0xFD0B
	V128Const       Opcode = 0xFD0C
	Shuffle         Opcode = 0xFD0D
	V128Load8Lane   Opcode = 0xFD54
	V128Load64Lane  Opcode = 0xFD57
	V128Store8Lane  Opcode = 0xFD58
	V128Store64Lane Opcode = 0xFD5B
	V128Load32Zero  Opcode = 0xFD5C
	V128Load64Zero  Opcode = 0xFD5D

	firstExtractLane Opcode = 0xFD15
	lastReplaceLane  Opcode = 0xFD22
)

// Within reports whether op lies in a run of opcodes.
func (op Opcode) Within(first, last Opcode) bool { return op >= first && op <= last }

func (op Opcode) accessesMemory() bool {
	return op.Within(I32Load, I64Store32) || op.Within(V128Load, V128Store) || op.Within(V128Load8Lane, V128Load64Zero)
}

func (op Opcode) hasLane() bool {
	return op.Within(firstExtractLane, lastReplaceLane) || op.Within(V128Load8Lane, V128Store64Lane)
}

type description struct {
	name      string
	signature Signature
}

var descriptions = sync.OnceValue(func() map[Opcode]description {
	types := func(letters string) (all []Type) {
		for _, letter := range letters {
			all = append(all, map[rune]Type{'i': I32, 'l': I64, 'f': F32, 'd': F64, 'v': V128, 'r': FuncRef}[letter])
		}
		return all
	}
	all := map[Opcode]description{}
	for _, run := range instructionSet {
		params, results, _ := strings.Cut(run.signature, ":")
		for i, name := range strings.Fields(run.names) {
			all[run.first+Opcode(i)] = description{name, Signature{types(params), types(results)}}
		}
	}
	return all
})

// Opcodes yields all that there are, in order.
func Opcodes() iter.Seq[Opcode] { return slices.Values(slices.Sorted(maps.Keys(descriptions()))) }

// Named returns the first opcode with a name, which must exist.
func Named(name string) Opcode {
	for _, run := range instructionSet {
		if !strings.Contains(run.names, name) {
			continue
		}
		if i := slices.Index(strings.Fields(run.names), name); i >= 0 {
			return run.first + Opcode(i)
		}
	}
	panic("wasm: there is no instruction " + name)
}

// String returns the instruction's name in the text format, or "" if there is none.
func (op Opcode) String() string { return descriptions()[op].name }

// Signature returns the types that the instruction takes and gives. It is empty for those of
// control flow and variables.
func (op Opcode) Signature() Signature { return descriptions()[op].signature }
