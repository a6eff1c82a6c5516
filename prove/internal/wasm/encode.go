package wasm

import (
	"encoding/binary"
	"slices"
	"strconv"
)

func appendUint(out []byte, n uint32) []byte { return binary.AppendUvarint(out, uint64(n)) }

// appendPart appends some bytes after their length.
func appendPart(out, part []byte) []byte { return append(appendUint(out, uint32(len(part))), part...) }

// list encodes some items after their count.
func list(items ...[]byte) []byte {
	return append(appendUint(nil, uint32(len(items))), slices.Concat(items...)...)
}

func encodeSections(sections ...section) []byte {
	out := []byte(header)
	for _, s := range sections {
		out = appendPart(append(out, s.id), s.content)
	}
	return out
}

// Encode returns the module without its custom sections. Import number i is renamed to the
// export [StandInExport] of the module StandInName(i), so that each can have a stand-in of its own.
func (m *Module) Encode() []byte {
	sections := slices.Clone(m.sections)
	for i, s := range sections {
		if s.id != importSection {
			continue
		}
		var imports [][]byte
		for number, imported := range m.Imports {
			names := appendPart(appendPart(nil, []byte(StandInName(number))), []byte(StandInExport))
			imports = append(imports, slices.Concat(names, []byte{byte(imported.Kind)}, imported.description))
		}
		sections[i].content = list(imports...)
	}
	return encodeSections(sections...)
}

// WithSparePage returns the module with a memory that may grow by one page more.
func (m *Module) WithSparePage() *Module {
	const hasMaximum = 1
	roomy := *m
	roomy.sections = slices.Clone(m.sections)
	for i, s := range m.sections {
		if s.id == memorySection && len(m.Memories) == 1 && m.Memories[0].Import == nil {
			limits := Limits{Min: m.Memories[0].Min, Max: min(m.Memories[0].Max+1, addressablePages)}
			roomy.Memories = []Limits{limits}
			roomy.sections[i].content = list(appendUint(appendUint([]byte{hasMaximum}, limits.Min), limits.Max))
		}
	}
	return &roomy
}

// StandInExport is the name of the one export of a stand-in.
const StandInExport = "it"

// StandInName returns the name of the module that stands in for an import.
func StandInName(number int) string { return "import" + strconv.Itoa(number) }

func exportOf(kind Kind) section {
	return section{exportSection, list(append(appendPart(nil, []byte(StandInExport)), byte(kind), 0))}
}

// StandIn returns a module that exports an empty table, memory or global that fits an import.
func (i *Import) StandIn() []byte {
	definition := slices.Clone(i.description)
	if i.Kind == GlobalKind {
		definition = append(append(definition, zeroOf(Type(definition[0]))...), byte(End))
	}
	id := map[Kind]byte{TableKind: tableSection, MemoryKind: memorySection, GlobalKind: globalSection}[i.Kind]
	return encodeSections(section{id, list(definition)}, exportOf(i.Kind))
}

// zeroOf returns the instruction that gives a type's zero value.
func zeroOf(t Type) []byte {
	switch t {
	case I32:
		return []byte{byte(I32Const), 0}
	case I64:
		return []byte{byte(I64Const), 0}
	case F32:
		return append([]byte{byte(F32Const)}, make([]byte, 4)...)
	case F64:
		return append([]byte{byte(F64Const)}, make([]byte, 8)...)
	case V128:
		return append(V128Const.appendTo(nil), make([]byte, 16)...)
	default:
		return []byte{byte(RefNull), byte(t)}
	}
}

func (op Opcode) appendTo(out []byte) []byte {
	if op < bulkPrefix {
		return append(out, byte(op))
	}
	return appendUint(append(out, byte(op>>8)), uint32(op&0xFF))
}

// Alone returns a module whose one function, [StandInExport], runs an instruction that only computes.
func (i Instruction) Alone() []byte {
	signature := i.Opcode.Signature()
	functionType := []byte{0x60}
	for _, types := range [][]Type{signature.Params, signature.Results} {
		functionType = appendUint(functionType, uint32(len(types)))
		for _, t := range types {
			functionType = append(functionType, byte(t))
		}
	}
	body := list() // of locals
	for param := range signature.Params {
		body = append(body, byte(LocalGet), byte(param))
	}
	body = i.Opcode.appendTo(body)
	if i.Opcode == Shuffle {
		body = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(body, i.Low), i.High)
	} else if i.Opcode.hasLane() {
		body = append(body, i.Lane)
	}
	body = append(body, byte(End))
	return encodeSections(
		section{typeSection, list(functionType)}, section{functionSection, list([]byte{0})},
		exportOf(FunctionKind), section{codeSection, list(appendPart(nil, body))},
	)
}
