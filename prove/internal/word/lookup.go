package word

import (
	"encoding/binary"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
)

// mostLookupBytes bounds what one look-up remembers.
const mostLookupBytes = 1 << 28

// Lookup returns the word that is entry(index) wherever a guard holds, which must be somewhere.
// It asks only for entries that are read there.
//
// It descends all bits of the index and the guard together, a variable at a time. That
// builds only the result's own nodes, while a choice on each bit of the index would build a
// diagram for every entry.
func (a Arithmetic) Lookup(index Word, guard bdd.Node, entry func(index uint64) Word) Word {
	l := lookup{Arithmetic: a, entry: entry, known: map[string]Word{}}
	var open []bdd.Node
	for i := range index.Len() {
		if bit := index.Bit(i); bit.IsConstant() {
			l.fixed |= uint64(bit) << i
		} else {
			open = append(open, bit)
			l.places = append(l.places, i)
		}
	}
	return l.descend(open, guard)
}

type lookup struct {
	Arithmetic
	entry func(uint64) Word
	// fixed holds the constant bits of the index, and places says where the others stand.
	fixed  uint64
	places []int

	known map[string]Word // by the open bits and the guard
	bytes int
	key   []byte
}

func (l *lookup) descend(open []bdd.Node, guard bdd.Node) Word {
	top := int32(bdd.NoVariable)
	for _, bit := range open {
		top = min(top, l.Top(bit))
	}
	if top == bdd.NoVariable {
		index := l.fixed
		for i, bit := range open {
			index |= uint64(bit) << l.places[i]
		}
		return l.entry(index)
	}
	for l.Top(guard) < top { // the result need not depend on a variable that the index does not
		guard = l.Or(l.Branches(guard, l.Top(guard)))
	}

	l.key = binary.LittleEndian.AppendUint32(l.key[:0], uint32(guard))
	for _, bit := range open {
		l.key = binary.LittleEndian.AppendUint32(l.key, uint32(bit))
	}
	if result, isKnown := l.known[string(l.key)]; isKnown {
		return result
	}
	key := string(l.key)
	l.spend(len(key))
	result := l.split(open, guard, top)
	l.known[key] = result
	return result
}

func (l *lookup) spend(keyBytes int) {
	const entryBytes = 320
	l.Spend()
	l.bytes += keyBytes + entryBytes
	if l.bytes > mostLookupBytes {
		bdd.Abort(&bdd.LimitError{What: "bytes for one look-up in a table", Limit: mostLookupBytes})
	}
}

// split decides one variable.
func (l *lookup) split(open []bdd.Node, guard bdd.Node, variable int32) Word {
	both := make([]bdd.Node, 2*len(open))
	lows, highs := both[:len(open)], both[len(open):]
	for i, bit := range open {
		lows[i], highs[i] = l.Branches(bit, variable)
	}
	lowGuard, highGuard := l.Branches(guard, variable)
	switch {
	case lowGuard == bdd.False:
		return l.descend(highs, highGuard)
	case highGuard == bdd.False:
		return l.descend(lows, lowGuard)
	}
	low, high := l.descend(lows, lowGuard), l.descend(highs, highGuard)
	if low == high {
		return low
	}
	return build(max(low.Len(), high.Len()), func(i int) node { return l.Decide(variable, low.Bit(i), high.Bit(i)) })
}
