package symbolic

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// A store is the state that outlives a call.
type store struct {
	memory  memory
	globals []value
	shape   *shape
}

// A shape is the part of a store that never depends on the input: paths that differ in it stay
// apart. Paths share it, so it is replaced and never changed.
type shape struct {
	pages uint32
	// tables holds references, as a value does.
	tables                       [][]uint32
	droppedData, droppedElements []bool
}

func (s *shape) equal(other *shape) bool {
	return s == other || s.pages == other.pages && slices.EqualFunc(s.tables, other.tables, slices.Equal) &&
		slices.Equal(s.droppedData, other.droppedData) && slices.Equal(s.droppedElements, other.droppedElements)
}

// reshape returns a shape of the store's own, whose lists are still shared.
func (s *store) reshape() *shape {
	s.shape = new(*s.shape)
	return s.shape
}

func (s *store) memoryBytes() uint64 { return uint64(s.shape.pages) * wasm.PageBytes }

// cloneStore leaves both stores without a chunk of their own.
func (m *machine) cloneStore(s *store) store {
	m.spend(len(s.globals) * valueBytes / bytesPerStep)
	s.memory.owner = m.newOwner()
	return store{memory{s.memory.root, m.newOwner()}, slices.Clone(s.globals), s.shape}
}

// instantiate gives a path the store that the module declares. What is imported stays empty,
// since any use of it is refused.
func (m *machine) instantiate(p *path) {
	module := m.module
	p.memory.owner = m.newOwner()
	p.shape = &shape{droppedData: make([]bool, len(module.Data)), droppedElements: make([]bool, len(module.Elements))}
	for _, limits := range module.Memories {
		p.shape.pages = limits.Min
	}
	for _, limits := range module.Tables {
		p.shape.tables = append(p.shape.tables, make([]uint32, limits.Min))
	}
	p.globals = make([]value, len(module.Globals))
	for i, global := range module.Globals {
		if global.Import == nil {
			p.globals[i] = m.constantOf(&global.Value)
		}
	}

	for i, segment := range module.Elements {
		if segment.IsActive && module.Tables[segment.Target].Import == nil {
			offset, _ := m.constantOf(&segment.Offset).Constant()
			m.initTable(p, segment.Target, uint32(i), offset, 0, uint64(len(segment.References)))
		}
		p.shape.droppedElements[i] = !segment.IsPassive
	}
	for i, segment := range module.Data {
		if segment.IsActive && module.Memories[0].Import == nil {
			offset, _ := m.constantOf(&segment.Offset).Constant()
			m.initMemory(p, uint32(i), offset, 0, uint64(len(segment.Bytes)))
		}
		p.shape.droppedData[i] = !segment.IsPassive
	}
}

// constantOf returns the value of an instruction that may stand in a constant expression.
func (m *machine) constantOf(i *wasm.Instruction) value {
	switch i.Opcode {
	case wasm.GlobalGet: // which may name only an import there
		bdd.Abort(reachesImport(m.module.Globals[i.Index].Import))
	case wasm.RefFunc:
		return constant(uint64(i.Index) + 1)
	}
	return vector(constant(i.Low).Word, constant(i.High).Word)
}
