package regularity

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/checker/internal/geometry"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A pair is two real cells of one level, and the contact between them.
type pair struct {
	state, other, contact int32
	// parents is the index of the parents' pair. For two siblings it is negative:
	// the complement of their parent's state.
	parents           int32
	child, otherChild int32
}

func (c *Closure) contactOf(p pair) *geometry.Contact { return c.Contacts.ByNumber[p.contact] }

// childrenOf returns the contacts below a pair, or nil if it was passed over.
func (c *Closure) childrenOf(p pair) *geometry.ChildContacts {
	return c.Contacts.Known(c.Geometry.Layouts[p.state], c.Geometry.Layouts[p.other], c.contactOf(p))
}

// opponentsOf returns the neighbours among the children of a pair that was followed.
func (c *Closure) opponentsOf(p pair) tables.OpponentList {
	return c.Contacts.OpponentLists[c.childrenOf(p).Opponents]
}

// childPair returns two children in contact below cells of the given states.
func (c *Closure) childPair(child geometry.ChildContact, parents int32, state, other int) pair {
	p := &c.soundness.parts // which has S^c as one flat table
	row, otherRow := state*p.Branching, other*p.Branching
	j, k := p.Child[row+int(child.Slot)], p.Child[otherRow+int(child.OtherSlot)]
	return pair{p.Next[row+int(j)], p.Next[otherRow+int(k)], child.Contact.Number, parents, j, k}
}

// cousins returns the two children of a pair that an entry of its opponents names.
func (c *Closure) cousins(index int32, o tables.Opponent) pair {
	p := c.pairs[index]
	children := c.childrenOf(p).All
	i := slices.IndexFunc(children, func(child geometry.ChildContact) bool { return child.Slot == o.Slot && child.OtherSlot == o.Opposite })
	return c.childPair(children[i], index, int(p.state), int(p.other))
}

// addressesOf returns those of a pair whose ancestors are among the given pairs.
func addressesOf(g *geometry.Geometry, pairs []pair, p pair) (address, otherAddress finding.Address) {
	var path, otherPath finding.Address
	for {
		path = append(path, int(p.child))
		otherPath = append(otherPath, int(p.otherChild))
		if p.parents < 0 {
			break
		}
		p = pairs[p.parents]
	}
	slices.Reverse(path)
	slices.Reverse(otherPath)
	common := g.States[^p.parents].Address()
	return slices.Concat(common, path), slices.Concat(common, otherPath)
}

// witness returns the cells of some pairs, and how they are joined.
func (c *Closure) witness(ctx context.Context, pairs ...pair) (*finding.Witness, error) {
	var addresses []finding.Address
	var joins []finding.Join
	for _, p := range pairs {
		address, otherAddress := addressesOf(c.Geometry, c.pairs, p)
		addresses = append(addresses, address, otherAddress)
		if contact := c.contactOf(p); contact.Kind == geometry.Neighbors || contact.Kind == geometry.Misaligned {
			joins = append(joins, finding.CloneJoin(contact.Join))
		}
	}
	w, err := finding.NewWitness(ctx, c.Geometry.Model, addresses...)
	if err != nil {
		return nil, err
	}
	w.Joins = joins
	return w, nil
}

// places words where the i-th pair of a witness lies.
func (c *Closure) places(w *finding.Witness, i int) string {
	return finding.Places(c.Geometry.Model, w.Cells[2*i], w.Cells[2*i+1])
}

func (c *Closure) stateName(state int) string { return finding.StateName(c.Geometry.Model, state) }

// A Gluing is the states of two neighbours, and their contact.
type Gluing struct {
	State, OtherState int
	Contact           *geometry.Contact
}

// Neighbors yields the pairs of neighbours that were kept. Those are all gluings
// only if the search ignored symmetry.
func (c *Closure) Neighbors(yield func(Gluing) bool) {
	for _, p := range c.pairs {
		if contact := c.contactOf(p); contact.Kind == geometry.Neighbors && !yield(Gluing{int(p.state), int(p.other), contact}) {
			return
		}
	}
}
