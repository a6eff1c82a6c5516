package word

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/sfccheck/sfccheck/internal/pages"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

// These keep what one look-up remembers to about 300 MB.
const (
	mostLookupNodes  = 1 << 25
	mostLookupTuples = 1 << 21
)

// Lookup returns the word that is entry(index) wherever a guard holds, which must be somewhere.
// It asks only for entries that are read there.
//
// It descends all bits of the index and the guard together, a variable at a time. That
// builds only the result's own nodes, while a choice on each bit of the index would build a
// diagram for every entry.
func (a Arithmetic) Lookup(index Word, guard bdd.Node, entry func(index uint64) Word) Word {
	l := lookups.Get().(*lookup)
	defer lookups.Put(l)
	*l = lookup{Arithmetic: a, entry: entry, stack: append(l.stack[:0], guard), kept: l.kept[:0], memos: l.memos}
	l.useMemo(firstMemoBits)
	for i := range index.Len() {
		if bit := index.Bit(i); bit.IsConstant() {
			l.fixed |= uint64(bit) << i
		} else {
			l.stack = append(l.stack, bit)
			l.places = append(l.places, i)
		}
	}
	result := l.nodes(l.descend(l.stack))
	return build(len(result), func(i int) node { return result[i] })
}

// lookups keeps the arrays from one look-up to the next.
var lookups = sync.Pool{New: func() any { return new(lookup) }}

// A lookup works on tuples: the guard, and then the bits of the index that are not constant.
type lookup struct {
	Arithmetic
	entry func(uint64) Word
	// fixed holds the constant bits of the index, and places says where the others stand.
	fixed  uint64
	places []int

	// stack holds the tuples of the descent, and kept all known tuples and their results.
	stack, kept []node
	memo        []memoEntry // a hash table, at most half full
	known       int
	// memos holds the tables that have been used, by the logarithm of their size.
	memos [32][]memoEntry
}

// A span is a run of lookup.kept.
type span struct{ start, length int32 }

// A memoEntry is empty if its tuple is.
type memoEntry struct {
	hash          uint32
	tuple, result span
}

func (l *lookup) nodes(s span) []node { return l.kept[s.start:][:s.length] }

// descend returns the bits of the result for a tuple, which it may change.
func (l *lookup) descend(tuple []node) span {
	top := int32(bdd.NoVariable)
	for _, bit := range tuple[1:] {
		top = min(top, l.Top(bit))
	}
	if top == bdd.NoVariable {
		tuple[0] = bdd.True
	}
	for l.Top(tuple[0]) < top { // the result need not depend on a variable that the index does not
		tuple[0] = l.Or(l.Branches(tuple[0], l.Top(tuple[0])))
	}

	hash := hashOf(tuple)
	if e := l.find(hash, tuple); e.tuple.length > 0 {
		return e.result
	}
	l.Spend()
	var result span
	if top == bdd.NoVariable {
		result = l.read(tuple[1:])
	} else {
		result = l.split(tuple, top)
	}
	l.remember(hash, tuple, result)
	return result
}

// read returns the entry for an index whose bits are all constant.
func (l *lookup) read(open []node) span {
	index := l.fixed
	for i, bit := range open {
		index |= uint64(bit) << l.places[i]
	}
	entry := l.entry(index)
	result := l.keep(entry.Len())
	for i := range entry.Len() {
		l.nodes(result)[i] = entry.Bit(i)
	}
	return result
}

// split decides one variable.
func (l *lookup) split(tuple []node, variable int32) span {
	below := len(l.stack)
	l.stack = slices.Grow(l.stack, 2*len(tuple))[:below+2*len(tuple)]
	defer func() { l.stack = l.stack[:below] }()
	lows, highs := l.stack[below:][:len(tuple)], l.stack[below+len(tuple):]
	for i, bit := range tuple {
		lows[i], highs[i] = l.Branches(bit, variable)
	}
	switch bdd.False {
	case lows[0]:
		return l.descend(highs)
	case highs[0]:
		return l.descend(lows)
	}

	low, high := l.descend(lows), l.descend(highs)
	result := l.keep(int(max(low.length, high.length)))
	merged, highBits := l.nodes(result), l.nodes(high)
	copy(merged, l.nodes(low))
	for i, lowBit := range merged {
		highBit := bdd.False
		if i < len(highBits) {
			highBit = highBits[i]
		}
		if lowBit != highBit {
			merged[i] = l.Decide(variable, lowBit, highBit)
		}
	}
	return result
}

// keep returns a new run of so many nodes that are False.
func (l *lookup) keep(length int) span {
	start := len(l.kept)
	if start > mostLookupNodes {
		bdd.Abort(&bdd.LimitError{What: "nodes for one look-up in a table", Limit: mostLookupNodes})
	}
	if start+length > cap(l.kept) {
		larger := make([]node, 0, 2*(start+length))
		pages.PreferHuge(larger)
		l.kept = append(larger, l.kept...)
	}
	l.kept = l.kept[:start+length]
	clear(l.kept[start:])
	return span{int32(start), int32(length)}
}

func hashOf(tuple []node) uint32 {
	var hash uint64
	for _, n := range tuple {
		hash = (hash ^ hash>>32 ^ uint64(n)) * 0x9E3779B97F4A7C15
	}
	return uint32(hash >> 32)
}

// find returns the entry of a tuple, or the empty one where it would go.
func (l *lookup) find(hash uint32, tuple []node) *memoEntry {
	for i := hash; ; i++ {
		e := &l.memo[i&uint32(len(l.memo)-1)]
		if e.tuple.length == 0 || e.hash == hash && slices.Equal(l.nodes(e.tuple), tuple) {
			return e
		}
	}
}

const firstMemoBits = 6

// useMemo starts on an empty table.
func (l *lookup) useMemo(sizeBits int) {
	if l.memos[sizeBits] == nil {
		l.memos[sizeBits] = make([]memoEntry, 1<<sizeBits)
		pages.PreferHuge(l.memos[sizeBits])
	} else {
		clear(l.memos[sizeBits])
	}
	l.memo = l.memos[sizeBits]
}

func (l *lookup) remember(hash uint32, tuple []node, result span) {
	l.known++
	if l.known > mostLookupTuples {
		bdd.Abort(&bdd.LimitError{What: "cases for one look-up in a table", Limit: mostLookupTuples})
	}
	if 2*l.known > len(l.memo) {
		old := l.memo
		l.useMemo(bits.Len(uint(len(old))) + 1) // four times as large
		for _, e := range old {
			if e.tuple.length > 0 {
				*l.find(e.hash, nil) = e
			}
		}
	}
	kept := l.keep(len(tuple))
	copy(l.nodes(kept), tuple)
	*l.find(hash, tuple) = memoEntry{hash, kept, result}
}
