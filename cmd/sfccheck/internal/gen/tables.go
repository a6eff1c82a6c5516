package gen

import (
	"maps"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// A source is a table that the code may name. It is filled only if it does.
type source struct {
	name, about string
	fill        func() []int
}

func (p *plan) sources() []source {
	return []source{
		{"steps", "By state, child and facet: the sibling (N), or -1 for none, or -2-f to leave through the parent's facet f (F^p).", p.steps},
		{"child_states", "By state and child: the child's state.", func() []int { return widened(p.parts.Next) }},
		{"parent_states", "By state and own index: the parent's state.", p.parentStates},
		{"slots", "By state and child: the child's slot, its place in the cell whatever the order.", func() []int { return widened(p.parts.Slot) }},
		{"children", "By state and slot: the child.", func() []int { return widened(p.parts.Child) }},
		{"seam_numbers", "By state, facet and, where that matters, the neighbour's state: the seam between the two.", p.seamNumbers},
		{"seams", "By seam, slot and facet: the slot opposite, or -1 (Omega).", p.seams},
		{"stage_states", "By a stage's state and a cell in it: the cell's state. The last row is for the top levels.", func() []int { return p.stageTable(stateOf) }},
		{"stage_corners", "The same for the cell's coordinates within the stage.", func() []int { return p.stageTable(cornerOf) }},
		{"stage_cells", "The inverse of that, with the coordinates as the digits of one number.", p.stageCells},
		{"columns", "By state and facet: the column of offsets.", p.columnNumbers},
		{"offsets", "By column and cell in a block: the neighbour's position less the cell's, or 0 if it is not in the block.", p.offsets},
	}
}

func widened(entries []int32) []int {
	wide := make([]int, len(entries))
	for i, e := range entries {
		wide[i] = int(e)
	}
	return wide
}

func (p *plan) steps() []int {
	steps := widened(p.parts.Sibling)
	for i, across := range p.parts.ParentFacet {
		if steps[i] == tables.None {
			steps[i] = -2 - int(across) // None stays None
		}
	}
	return steps
}

func (p *plan) parentStates() []int {
	parents := make([]int, len(p.parts.Next))
	for i, state := range p.parts.Next {
		parents[int(state)*p.Branching+i%p.Branching] = i / p.Branching
	}
	return parents
}

// usedSeams returns the seams between cells, without those among siblings. There is
// at least one, so that no table is empty.
func (p *plan) usedSeams() []int32 {
	used := map[int32]bool{}
	for _, borders := range p.parts.Borders {
		for _, b := range borders {
			used[b.Seam] = true
		}
	}
	if len(used) == 0 {
		return []int32{0}
	}
	return slices.Sorted(maps.Keys(used))
}

// seamNumbers leaves 0 for states that never meet.
func (p *plan) seamNumbers() []int {
	used, others := p.usedSeams(), p.States
	if p.OneSeam {
		others = 1
	}
	numbers := make([]int, len(p.parts.Borders)*others)
	for i, borders := range p.parts.Borders {
		for _, b := range borders {
			numbers[i*others+int(b.State)%others], _ = slices.BinarySearch(used, b.Seam)
		}
	}
	return numbers
}

func (p *plan) seams() []int {
	used := p.usedSeams()
	opposite := slices.Repeat([]int{tables.None}, len(used)*p.Branching*p.Facets)
	for n, seam := range used {
		for _, link := range p.parts.Seams[seam] {
			opposite[(n*p.Branching+int(link.Slot))*p.Facets+int(link.Facet)] = int(link.Opposite)
		}
	}
	return opposite
}

func (p *plan) columnNumbers() []int {
	columns := make([]int, p.States*p.Facets)
	for state, facets := range p.parts.Symmetries {
		for facet, image := range facets {
			columns[state*p.Facets+image] = facet
		}
	}
	return columns
}

// offsets goes by the cell's own state if there is a group, and else by the block's.
func (p *plan) offsets() (offsets []int) {
	for column := 0; column < p.columns(); column += p.Facets {
		state := column / p.Facets
		if p.Symmetric {
			state = p.Root
		}
		plain := p.from(state)
		for facet := range p.Facets {
			for low := range p.Block.Size {
				neighbor, ok, _ := plain.Neighbor(finder.Cell{Level: p.Block.Depth, Position: uint64(low), State: state}, facet) // all is in range
				if offsets = append(offsets, 0); ok {
					offsets[len(offsets)-1] = int(neighbor.Position) - low
				}
			}
		}
	}
	return offsets
}

// A stageCell is a cell some levels below another.
type stageCell struct {
	state, low int
	corner     []int
	// row is where its stage starts in the tables, and side that stage's side.
	row, side int
}

// eachStageCell visits a row of cells for each state. The last row is for the levels
// left over at the top: that of depth n starts b^n - 1 entries into it.
func (p *plan) eachStageCell(visit func(stageCell)) {
	var descend func(c stageCell, depth int)
	descend = func(c stageCell, depth int) {
		if depth == 0 {
			visit(c)
			return
		}
		for j := range p.Branching {
			child := stageCell{int(p.parts.Next[c.state*p.Branching+j]), c.low*p.Branching + j, slices.Clone(c.corner), c.row, c.side * p.parts.K}
			for axis, x := range c.corner {
				child.corner[axis] = x*p.parts.K + p.parts.Cells[c.state][j][axis]
			}
			descend(child, depth-1)
		}
	}
	for state := range p.States {
		descend(stageCell{state, 0, make([]int, p.Dimension), state * p.Stage.Size, 1}, p.Stage.Depth)
	}
	for depth, size := 0, 1; depth < p.Stage.Depth; depth, size = depth+1, size*p.Branching {
		descend(stageCell{p.Root, 0, make([]int, p.Dimension), p.States*p.Stage.Size + size - 1, 1}, depth)
	}
}

func stateOf(c stageCell) []int  { return []int{c.state} }
func cornerOf(c stageCell) []int { return c.corner }

func (p *plan) stageTable(entries func(stageCell) []int) (table []int) {
	p.eachStageCell(func(c stageCell) {
		own := entries(c)
		table = append(append(table, make([]int, (c.row+c.low)*len(own)-len(table))...), own...)
	})
	return table
}

func (p *plan) stageCells() []int {
	lows := make([]int, len(p.stageTable(stateOf)))
	p.eachStageCell(func(c stageCell) {
		index := 0
		for _, x := range slices.Backward(c.corner) {
			index = index*c.side + x
		}
		lows[c.row+index] = c.low
	})
	return lows
}
