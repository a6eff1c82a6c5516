package regularity

import "math/bits"

// vacant is the contact of an entry that is not in use.
const vacant = -1

// A firstPair is the first pair of neighbours found for two states and a facet.
type firstPair struct{ other, contact, pair int32 }

// A pairIndex finds the first pair for two states and a facet. Looking that up
// is the closure's inner loop. Each state and facet has a small open-addressed
// table, so memory grows with the pairs that occur and not with states².
type pairIndex struct {
	facets int
	rows   []pairRow
}

type pairRow struct {
	entries []firstPair // a power of two of them, at most half in use
	used    int
}

func newPairIndex(states, facets int) *pairIndex {
	return &pairIndex{facets, make([]pairRow, states*facets)}
}

// find returns the entry for other, or the vacant one where it would go. The row
// must have been made by at.
func (x *pairIndex) find(state, other int32, facet int) *firstPair {
	return x.rows[int(state)*x.facets+facet].find(other)
}

func (r *pairRow) find(other int32) *firstPair {
	const golden = 0x9E3779B9
	mask := uint32(len(r.entries) - 1)
	for i := uint32(other) * golden >> bits.LeadingZeros32(mask); ; i++ {
		if e := &r.entries[i&mask]; e.other == other || e.contact == vacant {
			return e
		}
	}
}

// at is like find, but claims a vacant entry, which the caller must fill.
func (x *pairIndex) at(state, other int32, facet int) *firstPair {
	r := &x.rows[int(state)*x.facets+facet]
	if 2*r.used >= len(r.entries) {
		r.grow()
	}
	e := r.find(other)
	if e.contact == vacant {
		e.other = other
		r.used++
	}
	return e
}

func (r *pairRow) grow() {
	old := r.entries
	r.entries = make([]firstPair, max(4, 2*len(old)))
	for i := range r.entries {
		r.entries[i].contact = vacant
	}
	for _, e := range old {
		if e.contact != vacant {
			*r.find(e.other) = e
		}
	}
}
