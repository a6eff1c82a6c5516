package symbolic

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

// Recursive code often has a call for each child of a cell. To run each on its own would take a
// call for every cell. So paths put such a call off until no other path of their frame can run,
// and then make one call together.

// A caller is a path that has put off a call. The arguments are on its stack.
type caller struct {
	*path
	function uint32
}

func (m *machine) isRunning(function uint32) bool {
	m.spend(len(m.frames) / 8)
	return slices.ContainsFunc(m.frames, func(f *frame) bool { return f.function == function })
}

// putOff moves a path to the frame's callers.
func (f *frame) putOff(p *path, function uint32) {
	f.callers = append(f.callers, caller{new(*p), function})
	*p = path{guard: bdd.False}
}

// callTogether makes the last call that was put off, for all paths that can share it. It
// leaves them ready.
func (m *machine) callTogether(f *frame) {
	last := f.callers[len(f.callers)-1]
	function, shape := last.function, last.shape
	f.step = last.next - 1
	var callee *path
	var sharing []*path
	for _, c := range f.callers {
		if c.function != function || !c.shape.equal(shape) {
			continue
		}
		own := m.handOver(c.path, function)
		own.values = slices.Clone(own.values)
		if callee == nil {
			callee = own
		} else {
			m.merge(callee, own)
		}
		sharing = append(sharing, c.path)
	}

	returned := m.call(function, callee, true)
	for _, p := range sharing {
		for _, end := range returned {
			if guard := m.And(p.guard, end.guard); guard != bdd.False {
				f.ready = append(f.ready, &path{guard, p.next, slices.Concat(p.values, end.values), slices.Clone(p.trips), m.cloneStore(&end.store)})
			}
		}
	}
	f.callers = slices.DeleteFunc(f.callers, func(c caller) bool { return c.shape == nil }) // which have handed over their store
}
