package wasm

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/sfccheck/sfccheck/internal/text"
)

const (
	magic  = "\x00asm"
	header = magic + "\x01\x00\x00\x00"
)

// The ids of the sections.
const (
	customSection byte = iota
	typeSection
	importSection
	functionSection
	tableSection
	memorySection
	globalSection
	exportSection
	startSection
	elementSection
	codeSection
	dataSection
	dataCountSection
)

// addressablePages are the 4 GiB of a memory without a maximum.
const addressablePages = 1 << 16

// ErrNoModule is returned for a file that does not even start as a module does.
var ErrNoModule = errors.New("it is no WebAssembly module")

// Decode reads a module, which keeps the file's bytes.
func Decode(file []byte) (*Module, error) {
	switch {
	case !bytes.HasPrefix(file, []byte(magic)):
		return nil, ErrNoModule
	case !bytes.HasPrefix(file, []byte(header)):
		return nil, errors.New("it is a component, or of another version than a module of WebAssembly 2.0")
	}
	d := decoder{Module: &Module{names: map[uint32]string{}}}
	r := reader{file[len(header):], len(header), new(error)}
	for size := 0; r.more(); {
		id, content := r.byte(), r.part()
		if id == customSection {
			d.custom(content)
			continue
		}
		size += len(content.rest)
		if size > MaxBytes {
			return nil, fmt.Errorf("it has more than the limit of %s", text.Count(MaxBytes, "byte"))
		}
		if len(d.sections) > 0 && sectionOrder(id) <= sectionOrder(d.sections[len(d.sections)-1].id) {
			content.fail("section %d is out of order", id)
		}
		d.sections = append(d.sections, section{id, content.rest})
		d.section(id, &content)
		content.expectEnd()
	}
	if *r.err != nil {
		return nil, *r.err
	}
	return d.Module, d.checkSizes()
}

func sectionOrder(id byte) int {
	if id == dataCountSection {
		return 2*int(codeSection) - 1
	}
	return 2 * int(id)
}

type decoder struct {
	*Module
	// bodies counts the functions that are imported or have their body, and locals all of theirs.
	bodies, locals int
	isObjectFile   bool
}

func (d *decoder) checkSizes() error {
	var entries uint64
	for _, table := range d.Tables {
		entries += uint64(table.Min)
	}
	switch {
	case d.isObjectFile:
		return errors.New("it is an object file, which must be linked first")
	case d.bodies != len(d.Functions):
		return errors.New("a function has no body")
	case len(d.Memories) > 1:
		return errors.New("it has several memories, which WebAssembly 2.0 does not allow")
	case len(d.Memories) == 1 && d.Memories[0].Min >= MaxPages:
		return fmt.Errorf("its memory starts at %s MiB, and must be below the limit of %d MiB", text.Grouped(uint64(d.Memories[0].Min/16)), MaxPages/16)
	case entries > MaxTableSize:
		return fmt.Errorf("its tables have %s entries, and the limit is %s", text.Grouped(entries), text.Grouped(MaxTableSize))
	}
	return nil
}

// custom reads the names of functions. A fault in a custom section does not make a module invalid.
func (d *decoder) custom(r reader) {
	const functionNames = 1
	r.err = new(error)
	switch r.name() {
	case "linking":
		d.isObjectFile = true
	case "name":
		for r.more() {
			if id, part := r.byte(), r.part(); id == functionNames {
				part.each(maxItems, func() {
					function := part.uint32()
					d.names[function] = part.name()
				})
			}
		}
	}
}

func (d *decoder) section(id byte, r *reader) {
	switch id {
	case typeSection:
		r.each(maxItems, func() { d.Types = append(d.Types, r.signature()) })
	case importSection:
		r.each(maxItems, func() { d.addImport(r) })
	case functionSection:
		r.each(maxItems, func() { d.Functions = append(d.Functions, Function{Type: r.uint32()}) })
	case tableSection:
		r.each(maxValues, func() { d.Tables = append(d.Tables, r.table()) })
	case memorySection:
		r.each(maxValues, func() { d.Memories = append(d.Memories, r.limits(addressablePages)) })
	case globalSection:
		r.each(maxLocals, func() {
			r.globalType()
			d.Globals = append(d.Globals, Global{Value: r.constant()})
		})
	case exportSection:
		r.each(maxItems, func() { d.Exports = append(d.Exports, Export{r.name(), Kind(r.byte()), r.uint32()}) })
	case startSection:
		d.Start = new(r.uint32())
	case elementSection:
		r.each(maxLocals, func() { d.Elements = append(d.Elements, r.elements()) })
	case codeSection:
		r.each(maxItems, func() { d.addBody(r.part()) })
	case dataSection:
		r.each(maxItems, func() { d.Data = append(d.Data, r.data()) })
	case dataCountSection:
		r.uint32()
	default:
		r.fail("section %d is not in WebAssembly 2.0", id)
	}
}

func (r *reader) signature() Signature {
	const functionType = 0x60
	if r.byte() != functionType {
		r.fail("a type is not that of a function, as all in WebAssembly 2.0 are")
	}
	return Signature{r.valueTypes(), r.valueTypes()}
}

func (r *reader) table() Limits {
	r.valueType()
	return r.limits(math.MaxUint32)
}

func (r *reader) globalType() {
	r.valueType()
	r.byte() // whether it may change
}

func (d *decoder) addImport(r *reader) {
	i := &Import{Module: r.name(), Name: r.name(), Kind: Kind(r.byte())}
	if !utf8.ValidString(i.Module) || !utf8.ValidString(i.Name) {
		r.fail("the name of an import is not UTF-8")
	}
	start := r.rest
	switch i.Kind {
	case FunctionKind:
		d.Functions = append(d.Functions, Function{Type: r.uint32(), Import: i})
		d.bodies++
	case TableKind:
		d.Tables = append(d.Tables, r.table())
		d.Tables[len(d.Tables)-1].Import = i
	case MemoryKind:
		d.Memories = append(d.Memories, r.limits(addressablePages))
		d.Memories[len(d.Memories)-1].Import = i
	case GlobalKind:
		r.globalType()
		d.Globals = append(d.Globals, Global{Import: i})
	default:
		r.fail("an import is of a kind that is not in WebAssembly 2.0")
	}
	i.description = start[:len(start)-len(r.rest)]
	d.Imports = append(d.Imports, i)
}

// constant reads an expression that gives a first value. In WebAssembly 2.0 it has one instruction.
func (r *reader) constant() Instruction {
	value := r.instruction()
	switch value.Opcode {
	case I32Const, I64Const, F32Const, F64Const, V128Const, RefNull, RefFunc, GlobalGet:
		if r.instruction().Opcode == End {
			return value
		}
	}
	r.fail("a constant is not one instruction, as in WebAssembly 2.0")
	return value
}

func (r *reader) elements() (s Segment) {
	const notActive, hasTable, hasExpressions = 1, 2, 4
	flags := r.uint32()
	if flags > notActive|hasTable|hasExpressions {
		r.fail("%d is no kind of segment", flags)
	}
	s.IsActive = flags&notActive == 0
	s.IsPassive = flags&(notActive|hasTable) == notActive
	if s.IsActive && flags&hasTable != 0 {
		s.Target = r.uint32()
	}
	if s.IsActive {
		s.Offset = r.constant()
	}
	if flags&(notActive|hasTable) != 0 {
		r.byte() // the type
	}
	r.each(MaxTableSize, func() {
		if flags&hasExpressions != 0 {
			value := r.constant()
			s.References = append(s.References, Reference{value.Opcode, value.Index})
		} else {
			s.References = append(s.References, Reference{Opcode: RefFunc, Index: r.uint32()})
		}
	})
	return s
}

func (r *reader) data() (s Segment) {
	const passive, hasMemory = 1, 2
	flags := r.uint32()
	if flags > hasMemory {
		r.fail("%d is no kind of segment", flags)
	}
	s.IsActive, s.IsPassive = flags != passive, flags == passive
	if flags == hasMemory {
		s.Target = r.uint32()
	}
	if s.IsActive {
		s.Offset = r.constant()
	}
	s.Bytes = r.part().rest
	return s
}

func (d *decoder) addBody(r reader) {
	if d.bodies == len(d.Functions) {
		r.fail("a body has no function")
		return
	}
	var locals uint64
	r.each(maxLocals, func() {
		locals += uint64(r.uint32())
		r.valueType()
	})
	if locals > maxLocals || uint64(d.locals)+locals > maxAllLocals {
		r.fail("a function has %d locals; the limit is %d, and %d for all functions", locals, maxLocals, maxAllLocals)
		return
	}
	d.Functions[d.bodies].Locals, d.Functions[d.bodies].body = int(locals), r
	d.bodies++
	d.locals += int(locals)
	for r.more() {
		r.instruction()
	}
}
