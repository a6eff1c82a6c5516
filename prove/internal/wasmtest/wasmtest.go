// Package wasmtest assembles small modules for tests.
package wasmtest

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// Code is some encoded instructions.
type Code = []byte

// Op encodes an instruction by its name, with immediate arguments that have no sign.
func Op(name string, immediates ...int) Code { return Opcode(wasm.Named(name), immediates...) }

// Opcode is like Op.
func Opcode(op wasm.Opcode, immediates ...int) Code {
	code := Code{byte(op)}
	if op > 0xFF {
		code = binary.AppendUvarint(Code{byte(op >> 8)}, uint64(op&0xFF))
	}
	return append(code, numbers(immediates...)...)
}

func numbers(all ...int) (code Code) {
	for _, n := range all {
		code = binary.AppendUvarint(code, uint64(uint32(n)))
	}
	return code
}

// Const encodes a constant of type i32 or i64.
func Const(t wasm.Type, n int64) Code {
	code := Opcode(wasm.I64Const)
	if t == wasm.I32 {
		code, n = Opcode(wasm.I32Const), int64(int32(n))
	}
	for ; n < -64 || n > 63; n >>= 7 {
		code = append(code, byte(n)|0x80)
	}
	return append(code, byte(n)&0x7F)
}

// I32 encodes a constant of that type.
func I32(n int) Code { return Const(wasm.I32, int64(n)) }

// Seq joins some code.
func Seq(parts ...Code) Code { return slices.Concat(parts...) }

// A Function has the type with the given number, and is exported as "f" and its own number.
type Function struct {
	Type   int
	Locals []wasm.Type
	Body   Code
}

// An Import has a description that starts with its kind.
type Import struct {
	Module, Name string
	Description  []byte
}

// A Module also has an i64 global, and unless it imports a memory, one of one page that may grow
// to three. Its two tables start with its functions and a null. Data and the functions are
// passive segments number 1 too.
type Module struct {
	Types     []wasm.Signature
	Imports   []Import
	Functions []Function
	Data      []byte
	// Start and Initializer, if not nil, are the numbers of those functions.
	Start, Initializer *int
}

func sized(content []byte) []byte { return append(numbers(len(content)), content...) }

func list(items ...[]byte) []byte { return append(numbers(len(items)), slices.Concat(items...)...) }

func types(all []wasm.Type) []byte {
	out := numbers(len(all))
	for _, t := range all {
		out = append(out, byte(t))
	}
	return out
}

// Bytes returns the module in the binary format.
func (m Module) Bytes() []byte {
	var signatures, imports, declared, references, exports, bodies [][]byte
	for _, s := range m.Types {
		signatures = append(signatures, Seq([]byte{0x60}, types(s.Params), types(s.Results)))
	}
	imported, memories := 0, [][]byte{numbers(1, 1, 3)}
	for _, i := range m.Imports {
		imports = append(imports, Seq(sized([]byte(i.Module)), sized([]byte(i.Name)), i.Description))
		switch wasm.Kind(i.Description[0]) {
		case wasm.FunctionKind:
			imported++
		case wasm.MemoryKind:
			memories = nil
		}
	}
	end := Opcode(wasm.End)
	for i, f := range m.Functions {
		var locals [][]byte
		for _, t := range f.Locals {
			locals = append(locals, []byte{1, byte(t)})
		}
		declared = append(declared, numbers(f.Type))
		references = append(references, numbers(imported+i))
		exports = append(exports, Seq(sized([]byte("f"+strconv.Itoa(imported+i))), numbers(0, imported+i)))
		bodies = append(bodies, sized(Seq(list(locals...), f.Body, end)))
	}
	if m.Initializer != nil {
		exports = append(exports, Seq(sized([]byte("_initialize")), numbers(0, *m.Initializer)))
	}
	table := Seq([]byte{byte(wasm.FuncRef)}, numbers(1, len(m.Functions)+1, len(m.Functions)+4))

	out := []byte("\x00asm\x01\x00\x00\x00")
	section := func(id byte, content []byte) { out = Seq(out, []byte{id}, sized(content)) }
	section(1, list(signatures...))
	section(2, list(imports...))
	section(3, list(declared...))
	section(4, list(table, table))
	section(5, list(memories...))
	section(6, list(Seq([]byte{byte(wasm.I64), 1}, Const(wasm.I64, 7), end)))
	section(7, list(exports...))
	if m.Start != nil {
		section(8, numbers(*m.Start))
	}
	functions := list(references...)
	section(9, list(Seq(numbers(0), I32(0), end, functions), Seq(numbers(1, 0), functions), Seq(numbers(2, 1), I32(1), end, numbers(0), functions)))
	section(12, numbers(2))
	section(10, list(bodies...))
	section(11, list(Seq(numbers(0), I32(0), end, sized(m.Data)), Seq(numbers(1), sized(m.Data))))
	return out
}
