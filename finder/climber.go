package finder

import (
	"math/bits"
	"slices"

	"github.com/sfccheck/sfccheck/internal/tables"
)

// A climber runs the whole algorithm on one level, several levels at a step. Its methods
// trust their arguments, and return a cell's own position for no neighbour.
type climber struct {
	finder               *Finder
	level                int
	root, states, facets int
	// multiLevel covers the level from the bottom up, unless the climb is plain.
	multiLevel []*tables.MultiLevelTable
	scale      tables.Scale
}

func newClimber(f *Finder, level int) climber {
	t := f.tables
	byDepth := tables.MultiLevel(t)
	c := climber{finder: f, level: level, root: int(f.rootStates[0]), states: t.States(), facets: t.Facets()}
	c.scale = tables.NewScale(f.last[level])
	deepest := len(byDepth) - 1
	for left := level; left > 0 && byDepth != nil; left -= deepest {
		c.multiLevel = append(c.multiLevel, byDepth[min(left, deepest)])
	}
	return c
}

// climb finds a neighbour. Without a state group it ignores the given state.
func (c *climber) climb(method climbMethod, position uint64, state, facet int) uint64 {
	switch method {
	case climbWithHistory:
		return c.climbWithHistory(position, facet)
	case climbWithGroup:
		return c.climbWithGroup(position, state, facet)
	case climbPalindrome:
		return c.climbPalindrome(position, state, facet)
	default:
		return c.climbPlainly(position, state, facet)
	}
}

func (c *climber) climbPlainly(position uint64, state, facet int) uint64 {
	if neighbor, ok, _ := c.finder.Step(Cell{c.level, position, state}, facet); ok {
		return neighbor.Position
	}
	return position
}

// climbPalindrome needs no descent: below the block in which it finds a sibling,
// the neighbour's digits are the complements of the cell's. With two children,
// that flips the low bits.
func (c *climber) climbPalindrome(position uint64, state, facet int) uint64 {
	above, weight := position, uint64(1)
	for _, table := range c.multiLevel {
		block, low := table.Divide(above)
		state = int(table.Previous[uint64(state)*table.Size+low])
		step := int(table.Step[(state*int(table.Size)+int(low))*c.facets+facet])
		if step >= 0 {
			return (block*table.Size+uint64(step))*weight + weight - 1 - (position - above*weight)
		}
		if step == None {
			break
		}
		above = block
		weight *= table.Size
		facet = tables.Leaving(step)
	}
	return position
}

// A passedBlock is what the descent needs to know of a block that the climb passed.
type passedBlock struct{ state, low, facet uint16 }

// climbWithGroup gets the state of each block from that of the cell within it.
func (c *climber) climbWithGroup(position uint64, state, facet int) uint64 {
	var passed [deepest]passedBlock
	above := position
	for i, table := range c.multiLevel {
		block, low := table.Divide(above)
		state = int(table.Previous[uint64(state)*table.Size+low])
		step := int(table.Step[(state*int(table.Size)+int(low))*c.facets+facet])
		if step >= 0 {
			return c.descend(passed[:i], position, block, state, step)
		}
		if step == None {
			break
		}
		passed[i] = passedBlock{uint16(state), uint16(low), uint16(facet)}
		above, facet = block, tables.Leaving(step)
	}
	return position
}

// climbWithHistory first computes the state of each block.
func (c *climber) climbWithHistory(position uint64, facet int) uint64 {
	var passed [deepest]passedBlock
	root, rest := bits.Mul64(c.scale.Fraction(position), uint64(len(c.finder.rootStates)))
	state := uint16(c.finder.rootStates[root])
	for i, table := range slices.Backward(c.multiLevel) {
		var low uint64
		low, rest = bits.Mul64(rest, table.Size)
		passed[i] = passedBlock{state: state, low: uint16(low)}
		state = table.Next[uint64(state)*table.Size+low]
	}
	block := position
	for i, table := range c.multiLevel {
		r := &passed[i]
		block, _ = table.Divide(block)
		step := int(table.Step[(int(r.state)*int(table.Size)+int(r.low))*c.facets+facet])
		if step >= 0 {
			return c.descend(passed[:i], position, block, int(r.state), step)
		}
		if step == None {
			break
		}
		r.facet = uint16(facet)
		facet = tables.Leaving(step)
	}
	return position
}

// descend follows the other side down from the given low part of a block, whose
// table is the one above those passed.
func (c *climber) descend(passed []passedBlock, position, block uint64, state, low int) uint64 {
	for i := len(passed); ; i-- {
		table := c.multiLevel[i]
		block = block*table.Size + uint64(low)
		if i == 0 {
			return block
		}
		r := passed[i-1]
		state = int(table.Next[state*int(table.Size)+low])
		low = c.multiLevel[i-1].Opposite(int(r.state), state, c.states, c.facets, uint64(r.low), int(r.facet))
		if low == None {
			return position
		}
	}
}
