package mesh

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A ring is the contacts that a cell has on its own level, in a fixed order, the first with itself.
// Nearly all cells have one of a few rings. So how a child's ring follows from its parent's is worked
// out once, and a walk only gathers nodes by that.
type ring struct {
	contacts []int32
	// below holds, by slot, the descents that have been kept.
	below []*descent
}

// A descent leads from a ring to that of a child.
type descent struct {
	ring *ring
	// sources says where each entry of that ring lies.
	sources []source
}

// A source is the child in a slot of one entry of the parent's ring.
type source struct {
	entry, slot int32
	blank       Neighbor
}

// rings finds descents, and keeps them as far as a bound on memory allows.
type rings struct {
	automaton *tables.ContactAutomaton
	// blanks holds, by contact, a Neighbor that lacks only its leaf.
	blanks []Neighbor
	known  map[string]*ring
	key    []byte
	kept   int // entries, in all
}

const mostKept = 1 << 21

func newRings(automaton *tables.ContactAutomaton) rings {
	r := rings{automaton: automaton, known: map[string]*ring{}}
	for _, c := range automaton.All {
		r.blanks = append(r.blanks, Neighbor{Dimension: c.Dimension, Facet: c.Facet, BackFacet: c.OtherFacet})
	}
	return r
}

// of returns the ring with some contacts, of which it keeps a copy.
func (r *rings) of(contacts []int32) *ring {
	r.key = r.key[:0]
	for _, contact := range contacts {
		r.key = binary.AppendUvarint(r.key, uint64(contact))
	}
	if known := r.known[string(r.key)]; known != nil {
		return known
	}
	if r.kept > mostKept { // as on a large coarse mesh, where few roots are alike
		r.known, r.kept = map[string]*ring{}, 0
	}
	found := &ring{contacts: slices.Clone(contacts)}
	r.known[string(r.key)] = found
	r.kept += len(contacts)
	return found
}

// descend returns the way to a child in a slot.
func (r *rings) descend(from *ring, slot int32) *descent {
	if int(slot) < len(from.below) && from.below[slot] != nil {
		return from.below[slot]
	}
	return r.newDescent(from, slot)
}

func (r *rings) newDescent(from *ring, slot int32) *descent {
	type step struct {
		entry int32
		tables.ContactStep
	}
	steps := make([]step, 0, 32)
	for entry, contact := range from.contacts {
		for _, s := range r.automaton.All[contact].StepsOf(slot) {
			steps = append(steps, step{int32(entry), s})
		}
	}
	slices.SortStableFunc(steps[1:], func(a, b step) int { return cmp.Compare(a.Contact, b.Contact) })
	d, contacts := &descent{sources: make([]source, len(steps))}, make([]int32, 0, 32)
	for i, s := range steps {
		d.sources[i] = source{s.entry, s.OtherSlot, r.blanks[s.Contact]}
		contacts = append(contacts, s.Contact)
	}
	d.ring = r.of(contacts)

	const mostSlots = 1 << 13 // with more, few children share a descent
	if r.automaton.Branching > mostSlots {
		return d
	}
	if from.below == nil {
		from.below = make([]*descent, r.automaton.Branching)
		r.kept += r.automaton.Branching
	}
	from.below[slot] = d
	r.kept += len(steps)
	return d
}
