package finder

import "slices"

// A climber runs the whole algorithm on one level, a stage at a time. Its methods
// trust their arguments, and return a cell's own position for no neighbour.
type climber struct {
	finder               *Finder
	level                int
	root, states, facets int
	// stages cover the level from the bottom up, unless plain is set.
	stages []*stage
	plain  bool
}

func newClimber(f *Finder, tuned *tuning, level int) climber {
	t := f.tables
	c := climber{finder: f, level: level, root: t.Root(), states: t.States(), facets: t.Facets(), plain: tuned.stages == nil}
	for left := level; left > 0 && !c.plain; left -= len(tuned.stages) - 1 {
		c.stages = append(c.stages, tuned.stages[min(left, len(tuned.stages)-1)])
	}
	return c
}

// lows cuts a position into its low part at each stage.
func (c *climber) lows(position uint64, lows *[deepest]uint16) {
	for i, st := range c.stages {
		var low uint64
		position, low = st.divide(position)
		lows[i] = uint16(low)
	}
}

func (c *climber) state(position uint64) int {
	if c.plain {
		cell, _ := c.finder.Cell(c.level, position)
		return cell.State
	}
	var lows [deepest]uint16
	c.lows(position, &lows)
	state := uint64(c.root)
	for i, st := range slices.Backward(c.stages) {
		state = uint64(st.next[state*st.size+uint64(lows[i])])
	}
	return int(state)
}

// climb finds a neighbour. Without a state group it ignores the given state.
func (c *climber) climb(position uint64, state, facet int) uint64 {
	switch {
	case c.plain:
		return c.climbPlainly(position, state, facet)
	case len(c.stages) == 0:
		return position
	case c.stages[0].previous == nil:
		return c.climbWithHistory(position, facet)
	case c.stages[0].opponent == nil:
		return c.climbPalindrome(position, state, facet)
	}
	return c.climbWithGroup(position, state, facet)
}

func (c *climber) climbPlainly(position uint64, state, facet int) uint64 {
	if neighbor, ok, _ := c.finder.Neighbor(Cell{c.level, position, state}, facet); ok {
		return neighbor.Position
	}
	return position
}

// climbPalindrome needs no descent: below the stage at which it finds a sibling,
// the neighbour's digits are the complements of the cell's. With two children,
// that flips the low bits.
func (c *climber) climbPalindrome(position uint64, state, facet int) uint64 {
	above, weight := position, uint64(1)
	for _, st := range c.stages {
		block, low := st.divide(above)
		state = int(st.previous[uint64(state)*st.size+low])
		step := int(st.step[(state*int(st.size)+int(low))*c.facets+facet])
		if step >= 0 {
			return (block*st.size+uint64(step))*weight + weight - 1 - (position - above*weight)
		}
		if step == None {
			break
		}
		above, weight, facet = block, weight*st.size, leaving(step)
	}
	return position
}

// A rung is what the descent needs to know of a stage that the climb passed.
type rung struct{ state, low, facet uint16 }

// climbWithGroup gets the state of each block from that of the cell within it.
func (c *climber) climbWithGroup(position uint64, state, facet int) uint64 {
	var rungs [deepest]rung
	above := position
	for i, st := range c.stages {
		block, low := st.divide(above)
		state = int(st.previous[uint64(state)*st.size+low])
		step := int(st.step[(state*int(st.size)+int(low))*c.facets+facet])
		if step >= 0 {
			return c.descend(rungs[:i], position, block, state, step)
		}
		if step == None {
			break
		}
		rungs[i] = rung{uint16(state), uint16(low), uint16(facet)}
		above, facet = block, leaving(step)
	}
	return position
}

// climbWithHistory first computes the state of the block at each stage.
func (c *climber) climbWithHistory(position uint64, facet int) uint64 {
	var lows [deepest]uint16
	var rungs [deepest]rung
	c.lows(position, &lows)
	state := uint16(c.root)
	for i := len(c.stages) - 1; i >= 0; i-- {
		rungs[i] = rung{state: state, low: lows[i]}
		state = c.stages[i].next[uint64(state)*c.stages[i].size+uint64(lows[i])]
	}
	block := position
	for i, st := range c.stages {
		r := &rungs[i]
		block, _ = st.divide(block)
		step := int(st.step[(int(r.state)*int(st.size)+int(r.low))*c.facets+facet])
		if step >= 0 {
			return c.descend(rungs[:i], position, block, int(r.state), step)
		}
		if step == None {
			break
		}
		r.facet, facet = uint16(facet), leaving(step)
	}
	return position
}

// descend follows the other side down from the given low part of a block, whose
// stage is the one above the rungs.
func (c *climber) descend(rungs []rung, position, block uint64, state, low int) uint64 {
	for i := len(rungs); ; i-- {
		st := c.stages[i]
		if block = block*st.size + uint64(low); i == 0 {
			return block
		}
		r := rungs[i-1]
		state = int(st.next[state*int(st.size)+low])
		if low = c.stages[i-1].opposite(int(r.state), state, c.states, c.facets, uint64(r.low), int(r.facet)); low == None {
			return position
		}
	}
}
