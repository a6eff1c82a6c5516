package finder

import "github.com/sfccheck/sfccheck/internal/tables"

// A stage is the tables for several levels at once, as if those were one level
// with b^depth children: the thesis's multi-level tables. A cell's index within
// its block of b^depth is its low part.
type stage struct {
	divisor

	// These are indexed by state×size + low.
	next     []uint16 // from the block's state to the cell's
	previous []uint16 // and back; nil without a state group

	// step is indexed by (state×size + low)×facets + facet. An entry is the
	// neighbour's low part, or None, or leaving(f) to go on through the block's f.
	step []int16
	// opponent is Ω, indexed like step but with state×states + other for state.
	// It is nil for a palindromic model.
	opponent []int16

	// These are set for a grid model, whose blocks have side cells to a side.
	side   divisor
	corner []uint16 // by (state×size + low)×dimension + axis
	lowAt  []uint16 // by state×size + the corner in base side, axis 0 last
}

// leaving encodes the facet through which a step leaves its block, and decodes it
// again. None stays None.
func leaving(facet int) int { return -2 - facet }

// emptyStage returns the stage of no levels, in which every step leaves at once.
func emptyStage(p *tables.Parts) *stage {
	states := len(p.Names)
	st := &stage{divisor: newDivisor(1), side: newDivisor(1)}
	for s := range states {
		st.next = append(st.next, uint16(s))
		for f := range p.Facets {
			st.step = append(st.step, int16(leaving(f)))
		}
	}
	if !p.Palindrome {
		st.opponent = make([]int16, states*states*p.Facets)
	}
	if p.Cells != nil {
		st.corner = make([]uint16, states*len(p.Cells[0][0]))
	}
	return st
}

// opposite returns Ω: the low part across a facet in a neighbouring block, or None.
func (st *stage) opposite(state, other, states, facets int, low uint64, facet int) int {
	if st.opponent == nil {
		return int(st.size - 1 - low)
	}
	return int(st.opponent[((state*states+other)*int(st.size)+int(low))*facets+facet])
}

// deeper returns the stage with one more level on top of st.
func (st *stage) deeper(t *Tables, invertible bool) *stage {
	p := tables.PartsOf(t)
	states, inner := t.States(), int(st.size)
	size := inner * p.Branching
	d := &stage{divisor: newDivisor(uint64(size)), next: make([]uint16, 0, states*size), step: make([]int16, states*size*p.Facets)}
	if st.opponent != nil {
		d.opponent = make([]int16, states*len(d.step))
	}
	for s := range states {
		for j := range p.Branching {
			child := t.ChildState(s, j)
			d.next = append(d.next, st.next[child*inner:][:inner]...)
			for entry := range inner * p.Facets {
				d.fillStep(t, st, s, j, entry)
			}
		}
	}
	if invertible {
		d.previous = make([]uint16, len(d.next))
		for i, state := range d.next {
			d.previous[int(state)*size+i%size] = uint16(i / size)
		}
	}
	if p.Cells != nil {
		d.fillCorners(t, st)
	}
	return d
}

// fillStep sets step and opponent for one entry of the inner block of child j.
func (st *stage) fillStep(t *Tables, inner *stage, s, j, entry int) {
	states, facets, size := t.States(), t.Facets(), int(inner.size)
	child, at := t.ChildState(s, j), j*size*facets+entry
	step := &st.step[s*int(st.size)*facets+at]
	// within returns the low part of the neighbour within the given child of a state.
	within := func(state, k int) int16 {
		if k == None {
			return None
		}
		low := inner.opposite(child, t.ChildState(state, k), states, facets, uint64(entry/facets), entry%facets)
		if low == None {
			return None
		}
		return int16(k*size + low)
	}

	found := int(inner.step[child*size*facets+entry])
	switch across := leaving(found); {
	case found >= 0:
		*step = int16(j*size + found)
	case found == None:
		*step = None
	case t.Sibling(s, j, across) != None:
		*step = within(s, t.Sibling(s, j, across))
	default:
		*step = int16(leaving(t.ParentFacet(s, j, across)))
		for other := 0; other < states && st.opponent != nil; other++ {
			st.opponent[(s*states+other)*int(st.size)*facets+at] = within(other, t.Opponent(s, other, j, across))
		}
	}
}

func (st *stage) fillCorners(t *Tables, inner *stage) {
	p := tables.PartsOf(t)
	dimension, size := len(p.Cells[0][0]), int(inner.size)
	st.side, st.lowAt = newDivisor(inner.side.size*uint64(p.K)), make([]uint16, len(st.next))
	for s, cells := range p.Cells {
		for low := range int(st.size) {
			j, index, weight := low/size, 0, 1
			for axis, x := range inner.corner[(t.ChildState(s, j)*size+low%size)*dimension:][:dimension] {
				x += uint16(cells[j][axis]) * uint16(inner.side.size)
				st.corner = append(st.corner, x)
				index, weight = index+int(x)*weight, weight*int(st.side.size)
			}
			st.lowAt[s*int(st.size)+index] = uint16(low)
		}
	}
}
