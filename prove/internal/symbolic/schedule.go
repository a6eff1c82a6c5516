package symbolic

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// The limits of a run.
const (
	maxDepth   = 1000    // of calls, which is half of what wazero allows
	maxWaiting = 1 << 16 // paths in one call
	// maxApart is the most paths at one step that are kept apart for their loops.
	maxApart = 256
)

// A frame is one call of a function, with all of its paths.
type frame struct {
	function uint32
	routine  *routine
	current  *path
	// ready paths run before any that wait. Those that wait are at joins, the latest first.
	ready, waiting, returned []*path
	callers                  []caller
	// step is the one that was begun last.
	step int
}

func (f *frame) lastInstruction() *wasm.Instruction { return f.routine.steps[f.step].source }

// call runs a function on a path whose values are its arguments. It returns the paths that
// do not trap, with the results for values. If asked to, it merges them as far as it can.
func (m *machine) call(function uint32, p *path, merges bool) []*path {
	if m.module.Functions[function].Import != nil {
		return m.callImport(function, p)
	}
	if len(m.frames) == maxDepth {
		bdd.Abort(fmt.Errorf("calls nest deeper than the limit of %d", maxDepth))
	}
	f := &frame{function: function, routine: m.routineOf(function)}
	m.spend(f.routine.mostValues * valueBytes / bytesPerStep)
	values := make([]value, f.routine.locals, f.routine.mostValues)
	copy(values, p.values)
	p.values, p.next, p.trips = values, 0, nil

	m.frames = append(m.frames, f)
	for f.current = p; f.current != nil; f.current = m.nextPath(f) {
		m.run(f, f.current)
	}
	if merges {
		f.returned = m.mergeAll(f.returned, false)
	}
	m.frames = m.frames[:len(m.frames)-1]
	return f.returned
}

// wait keeps a path that is at a join, until all others have come as far.
func (f *frame) wait(p *path) {
	if len(f.waiting) == maxWaiting {
		bdd.Abort(fmt.Errorf("the code takes more than the limit of %d paths at once", maxWaiting))
	}
	place, _ := slices.BinarySearchFunc(f.waiting, p, func(a, b *path) int {
		if a.next >= b.next {
			return -1
		}
		return 1
	})
	f.waiting = slices.Insert(f.waiting, place, p)
}

// mustWait reports whether another path may still arrive at the join where p is.
func (f *frame) mustWait(p *path) bool {
	return len(f.ready) > 0 || len(f.waiting) > 0 && f.waiting[len(f.waiting)-1].next <= p.next
}

// nextPath returns the path to run, or nil if there is none. Every jump but the one that ends a
// trip round a loop goes forwards. So by taking the earliest join first, all paths that will
// reach it in this trip are there.
func (m *machine) nextPath(f *frame) *path {
	if len(f.ready) == 0 && len(f.waiting) > 0 {
		f.step = f.waiting[len(f.waiting)-1].next
		first := len(f.waiting) - 1
		for first > 0 && f.waiting[first-1].next == f.step {
			first--
		}
		arrived := f.waiting[first:]
		for _, p := range arrived {
			f.routine.steps[f.step].prepare(p, f.routine.locals)
			p.next++
		}
		f.ready = append(f.ready, m.mergeAll(arrived, true)...)
		clear(arrived)
		f.waiting = f.waiting[:first]
	}
	for len(f.ready) == 0 && len(f.callers) > 0 {
		m.callTogether(f)
	}
	if len(f.ready) == 0 {
		return nil
	}
	p := f.ready[len(f.ready)-1]
	f.ready = f.ready[:len(f.ready)-1]
	return p
}

// prepare drops what a path does not need past a join.
func (s *step) prepare(p *path, locals int) {
	if s.loop > 0 {
		p.forgetLoopsWithin(s.loop)
	}
	for local := range locals {
		if s.live != nil && !s.live.has(local) {
			p.values[local] = unread
		}
	}
}

// mergeAll merges paths at the same step.
func (m *machine) mergeAll(paths []*path, heedsLoops bool) (merged []*path) {
	for _, p := range paths {
		heedsLoops = heedsLoops && len(merged) < maxApart
		m.spend(len(merged))
		into := slices.IndexFunc(merged, func(other *path) bool {
			return p.shape.equal(other.shape) && (!heedsLoops || p.leftLoopsAlike(other))
		})
		if into < 0 {
			merged = append(merged, p)
		} else {
			m.merge(merged[into], p)
		}
	}
	return merged
}
