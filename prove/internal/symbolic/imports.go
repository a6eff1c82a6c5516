package symbolic

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/wasi"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

func reachesImport(i *wasm.Import) error {
	return fmt.Errorf("the code reaches the import %s, of which nothing is known", text.Safe(i.String()))
}

// refuseImport aborts unless the import is nil.
func refuseImport(i *wasm.Import) {
	if i != nil {
		bdd.Abort(reachesImport(i))
	}
}

// callImport is [machine.call] for an imported function.
func (m *machine) callImport(function uint32, p *path) []*path {
	imported, systemCall := m.module.Functions[function].Import, wasi.Call(m.module, function)
	switch {
	case systemCall != nil && m.initial.shape == nil && !m.answersWASI:
		bdd.Abort(fmt.Errorf("while it starts, %w; --wasi answers such calls as an empty machine would", reachesImport(imported)))
	case systemCall == nil || !m.answersWASI:
		refuseImport(imported)
	}
	refuseImport(m.module.Memories[0].Import)

	arguments := make([]uint64, len(p.values))
	for i, v := range p.values {
		arguments[i], _ = v.Constant()
	}
	answer := systemCall(arguments)
	for _, w := range answer.Writes {
		m.writeEach(p, uint64(w.Address), uint64(len(w.Bytes)), func(i uint64) word.Word { return word.Of(uint64(w.Bytes[i])) })
	}
	if p.guard == bdd.False {
		return nil
	}
	p.values = []value{constant(uint64(answer.Errno))}
	return []*path{p}
}
