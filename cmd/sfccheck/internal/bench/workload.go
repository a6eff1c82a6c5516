package bench

import (
	"math/rand/v2"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

// A workload is queries at random positions and facets, all in range. Each method
// has loops of its own, since a call through a function would cost more than a query.
type workload struct {
	positions, out []uint64
	states, facets []uint16
	// zero ties a query to the answer before it, in a way that no compiler undoes.
	zero uint64
}

func newWorkload(queries int, last uint64, facets int) *workload {
	w := &workload{positions: make([]uint64, queries), out: make([]uint64, queries), states: make([]uint16, queries), facets: make([]uint16, queries)}
	random := rand.New(rand.NewPCG(1710, 6384))
	for i := range queries {
		w.positions[i] = random.Uint64()
		if last+1 != 0 {
			w.positions[i] = random.Uint64N(last + 1)
		}
		w.facets[i] = uint16(random.IntN(facets))
	}
	return w
}

func (w *workload) plain(f *finder.Finder, level int, dependent bool) {
	var answer finder.Cell
	for i, position := range w.positions {
		if dependent {
			position |= answer.Position & w.zero
		}
		answer, _, _ = f.Step(finder.Cell{Level: level, Position: position, State: int(w.states[i])}, int(w.facets[i]))
		w.out[i] = answer.Position
	}
}

func (w *workload) tuned(l *finder.Level, dependent bool) {
	n := len(w.positions)
	states := w.states[:n]
	facets := w.facets[:n]
	out := w.out[:n]
	zero := w.zero
	answer := uint64(0)
	if !dependent {
		for i, position := range w.positions {
			out[i] = l.Step(position, int(states[i]), int(facets[i]))
		}
		return
	}
	for i, position := range w.positions {
		answer = l.Step(position|answer&zero, int(states[i]), int(facets[i]))
		out[i] = answer
	}
}

func (w *workload) schrack(l *morton.Level, dependent bool) {
	n := len(w.positions)
	facets, out, zero, answer := w.facets[:n], w.out[:n], w.zero, uint64(0)
	if !dependent {
		for i, position := range w.positions {
			out[i], _, _ = l.Neighbor(position, int(facets[i]))
		}
		return
	}
	for i, position := range w.positions {
		answer, _, _ = l.Neighbor(position|answer&zero, int(facets[i]))
		out[i] = answer
	}
}
