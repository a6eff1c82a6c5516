package bdd

import (
	"iter"

	"github.com/sfccheck/sfccheck/internal/pages"
)

// unused is the variable of a decision in the free list.
const unused = -1

// mostCacheEntries keeps the cache at 64 MB.
const mostCacheEntries = 1 << 22

func (m *Manager) grow() {
	if len(m.decisions) >= m.limits.Nodes {
		Abort(m.nodeLimit())
	}
	m.resize(2 * len(m.decisions))
}

func (m *Manager) nodeLimit() error {
	return &LimitError{"nodes of decision diagrams", int64(m.limits.Nodes)}
}

// newArray returns one that will be read at random.
func newArray[Entry any](length int) []Entry {
	array := make([]Entry, length)
	pages.PreferHuge(array)
	return array
}

// resize makes room for so many decisions. Those that exist keep their indices.
func (m *Manager) resize(size int) {
	larger := newArray[decision](size)
	for i := copy(larger, m.decisions); i < size; i++ {
		larger[i].variable = unused
	}
	m.decisions, m.buckets = larger, newArray[uint32](size)
	m.relink()

	if entries := min(size/2, mostCacheEntries); entries > len(m.cache) {
		old := m.cache
		m.cache = newArray[cacheEntry](entries)
		for _, e := range old {
			*m.entry(e.f, e.g, e.h) = e
		}
	}
}

// relink puts each decision into its bucket, which must be empty, or into the free list.
func (m *Manager) relink() {
	m.free, m.freeCount = 0, 0
	for i := uint32(len(m.decisions) - 1); i > 0; i-- {
		d, list := &m.decisions[i], &m.free
		if d.variable == unused {
			m.freeCount++
		} else {
			list = &m.buckets[hash(Node(d.variable), d.low, d.high)&uint32(len(m.buckets)-1)]
		}
		d.next, *list = *list, i
	}
}

// IsCrowded reports whether it is time to call [Manager.Collect].
func (m *Manager) IsCrowded() bool { return m.freeCount < len(m.decisions)/4 }

// Collect frees all that the given nodes do not need. Any other node but a constant or a
// variable is invalid afterwards.
func (m *Manager) Collect(roots iter.Seq[Node]) {
	live := make(bitSet, len(m.decisions)/64+1)
	for i := range 1 + m.variables {
		live.add(Node(i) << 1)
	}
	count := 0
	for root := range roots {
		count += m.mark(live, root)
	}
	for i := range m.decisions {
		if !live.has(Node(i) << 1) {
			m.decisions[i].variable = unused
		}
	}
	for i, e := range m.cache {
		if !live.has(e.f) || !live.has(e.g) || !live.has(e.result) || e.h < firstOperation && !live.has(e.h) {
			m.cache[i] = cacheEntry{}
		}
	}

	size := len(m.decisions)
	if count > size/4 && size < m.limits.Nodes {
		m.resize(2 * size)
		return
	}
	clear(m.buckets)
	m.relink()
	if count > size/3*2 { // it would be crowded again at once
		Abort(m.nodeLimit())
	}
}

// mark returns the number of decisions that it has added to the set.
func (m *Manager) mark(live bitSet, f Node) int {
	if live.has(f) {
		return 0
	}
	live.add(f)
	d := &m.decisions[f>>1]
	if d.variable == unused {
		panic("bdd: a node was used after it had been collected")
	}
	return 1 + m.mark(live, d.low) + m.mark(live, d.high)
}

// A bitSet has a bit for each decision.
type bitSet []uint64

func (s bitSet) has(f Node) bool { return s[f>>7]>>(f>>1&63)&1 == 1 }
func (s bitSet) add(f Node)      { s[f>>7] |= 1 << (f >> 1 & 63) }
