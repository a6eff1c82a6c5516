// Package wasm reads and writes the binary format of WebAssembly 2.0.
//
// It checks syntax and sizes, and so is safe on any bytes. It does not check types or
// indices: package concrete has wazero do that, before anything runs.
package wasm

import "strconv"

// The limits on a module.
const (
	// MaxBytes is the largest module, without its debugging sections.
	MaxBytes = 16 << 20
	// MaxFileBytes is the largest file, with them.
	MaxFileBytes = 256 << 20
	// MaxPages is the most pages of memory, which are 256 MiB.
	MaxPages = 1 << 12
	// MaxTableSize is the most entries of all tables.
	MaxTableSize = 1 << 20

	maxItems  = 1 << 20 // in one list
	maxLocals = 50_000  // of one function, as on the web
	// maxAllLocals bounds those of all functions, since a few bytes can declare many.
	maxAllLocals = 1 << 24
	maxValues    = 1000 // parameters or results
)

// PageBytes is the size of a page of memory.
const PageBytes = 1 << 16

// A Type is that of a value.
type Type byte

// The types.
const (
	I32       Type = 0x7F
	I64       Type = 0x7E
	F32       Type = 0x7D
	F64       Type = 0x7C
	V128      Type = 0x7B
	FuncRef   Type = 0x70
	ExternRef Type = 0x6F
)

var typeNames = map[Type]string{I32: "i32", I64: "i64", F32: "f32", F64: "f64", V128: "v128", FuncRef: "funcref", ExternRef: "externref"}

func (t Type) String() string { return typeNames[t] }

// IntegerBits returns 32 or 64, or 0 for a type that is no integer.
func (t Type) IntegerBits() int { return map[Type]int{I32: 32, I64: 64}[t] }

// A Signature is the type of a function, a block or an instruction.
type Signature struct{ Params, Results []Type }

// A Kind is what can be imported or exported.
type Kind byte

// The kinds.
const (
	FunctionKind Kind = iota
	TableKind
	MemoryKind
	GlobalKind
)

// An Import is something that the module wants from outside.
type Import struct {
	Module, Name string
	Kind         Kind
	// description is the encoding of its type.
	description []byte
}

func (i *Import) String() string { return i.Module + "." + i.Name }

// A Function is imported, or has a body.
type Function struct {
	Type   uint32
	Import *Import
	// Locals counts those that are no parameters.
	Locals int
	body   reader
}

// Limits are the first and the largest size of a memory or a table.
type Limits struct {
	Min, Max uint32
	Import   *Import
}

// A Global is imported, or has a first value.
type Global struct {
	Import *Import
	Value  Instruction
}

// An Export makes something of the module's visible.
type Export struct {
	Name  string
	Kind  Kind
	Index uint32
}

// A Segment is a run of bytes or references. An active one is copied to its Target at the
// start, and a passive one by an instruction.
type Segment struct {
	IsActive, IsPassive bool
	Target              uint32
	Offset              Instruction
	Bytes               []byte
	References          []Reference
}

// A Reference is an entry of a segment: a [RefNull], a [RefFunc] or a [GlobalGet].
type Reference struct {
	Opcode Opcode
	Index  uint32
}

// A Module is immutable. In each list, the imports come first.
type Module struct {
	Types     []Signature
	Imports   []*Import
	Functions []Function
	Tables    []Limits
	Memories  []Limits
	Globals   []Global
	Exports   []Export
	Start     *uint32
	Elements  []Segment
	Data      []Segment

	// sections holds all but the custom ones.
	sections []section
	names    map[uint32]string
}

type section struct {
	id      byte
	content []byte
}

// SignatureOf returns the type of a function.
func (m *Module) SignatureOf(function uint32) Signature { return m.Types[m.Functions[function].Type] }

// Exported returns the function that is exported under a name.
func (m *Module) Exported(name string) (function uint32, ok bool) {
	for _, e := range m.Exports {
		if e.Kind == FunctionKind && e.Name == name {
			return e.Index, true
		}
	}
	return 0, false
}

// FunctionName returns what a function is called in the module, or else its number.
func (m *Module) FunctionName(function uint32) string {
	if name := m.names[function]; name != "" {
		return name
	}
	for _, e := range m.Exports {
		if e.Kind == FunctionKind && e.Index == function {
			return e.Name
		}
	}
	return "function " + strconv.FormatUint(uint64(function), 10)
}

// Initializer returns the name of the export that must be called before any other, or "". The
// linker exports the second name where it leaves C++ constructors to the caller.
func (m *Module) Initializer() string {
	for _, name := range []string{"_initialize", "__wasm_call_ctors"} {
		if function, ok := m.Exported(name); ok && len(m.SignatureOf(function).Params) == 0 {
			return name
		}
	}
	return ""
}
