package symbolic

import "slices"

// A localSet has a bit for each local.
type localSet []uint64

func (s localSet) has(local int) bool { return s[local/64]>>(local%64)&1 == 1 }

func (s localSet) addAll(other localSet) {
	for i, bits := range other {
		s[i] |= bits
	}
}

// findLiveLocals sets the live locals of each join. Compilers use many locals only briefly,
// and merging those would build diagrams that nothing reads.
func (m *machine) findLiveLocals(r *routine) {
	const mostWords = 1 << 24
	words := r.locals/64 + 1
	// before holds the live locals at each step that a jump goes to.
	before := map[int]localSet{}
	for i, s := range r.steps {
		if s.kind == joinStep {
			before[i] = nil
		}
		if s.kind == repeatStep {
			before[s.labels[0].step] = nil
		}
	}

	if len(before) > mostWords/words { // then all count as live
		return
	}

	live := make(localSet, words)
	for changed := true; changed; {
		changed = false
		for i := len(r.steps) - 1; i >= 0; i-- {
			m.spend(1)
			s := &r.steps[i]
			switch s.kind {
			case jumpStep, jumpByTableStep, repeatStep, returnStep, trapStep:
				clear(live)
			case setLocalStep, teeLocalStep:
				live[s.source.Index/64] &^= 1 << (s.source.Index % 64)
			case getLocalStep:
				live[s.source.Index/64] |= 1 << (s.source.Index % 64)
			}
			for _, l := range s.labels {
				live.addAll(before[l.step])
			}
			if known, isTarget := before[i]; isTarget && !slices.Equal(known, live) {
				s.live = slices.Clone(live)
				before[i], changed = s.live, true
			}
		}
	}
}
