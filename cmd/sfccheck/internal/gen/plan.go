package gen

import (
	"fmt"
	"math/bits"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// The sizes of the multi-level tables, in entries. They are smaller than package
// finder's, since they are source code.
const (
	maxOffsets = 1 << 14
	maxBlocks  = 1 << 12
	maxEntries = 1 << 24 // of all tables
)

// A plan is what the code for a model does, in any language.
type plan struct {
	Branching, States, Facets, Roots, MaxLevel int
	// Root is the state of the first root.
	Root     int
	HasJoins bool
	// Dimension is 0 unless the cells have coordinates.
	Dimension int
	k         int

	// Group says that a cell's state tells its parent's, and Symmetric that all
	// states share the offset table's columns.
	Group, Symmetric, Palindrome, IgnoresOtherState bool
	// Parity, if set, computes states by counting bits. Flip is XORed in on odd levels.
	Parity *tables.Parity
	Flip   uint64

	// Offsets is the block of the offset table, and Block that of the look-ups for
	// states and coordinates.
	Offsets, Block block

	// GridStates counts the states from which coordinates come, and GridTable names the table that
	// leads from one to the next. They are the model's own unless it has cubes.
	GridStates int
	GridTable  string

	flat, grid tables.Flat
}

// A block is the descendants of a cell, so many levels down.
type block struct{ Depth, Size, Side int }

// SideBits returns the bits of a coordinate within the block, or 0 unless Side is a power of two.
func (b block) SideBits() int {
	if b.Side < 2 || b.Side&(b.Side-1) != 0 {
		return 0
	}
	return bits.TrailingZeros(uint(b.Side))
}

func largestBlock(t *finder.Tables, cells int) block {
	depth := tables.DeepestBlock(t, cells)
	b := tables.BlockOf(t, depth)
	return block{depth, int(b.Size), int(b.Side)}
}

func newPlan(t, cubes *finder.Tables) (*plan, error) {
	p := &plan{
		Branching: t.Branching(), States: t.States(), Facets: t.Facets(), Roots: t.Roots(), Root: tables.PartsOf(t).Root, MaxLevel: finder.New(t).MaxLevel(),
		Group: tables.ParentStates(t) != nil, Symmetric: tables.IsSymmetric(t) && t.States() > 1, Palindrome: tables.IsPalindrome(t),
		IgnoresOtherState: tables.Flat{Tables: t}.IgnoresOtherState(),
	}
	p.grid.Tables, p.GridTable = t, "block_states"
	if cubes != nil {
		p.grid.Tables, p.GridTable = cubes, "grid_states"
	}
	p.GridStates = p.grid.Tables.States()
	if grid := tables.GridOf(p.grid.Tables); grid != nil {
		p.Dimension, p.k = grid.Dimension, grid.K
	}
	if top := tables.ParityOf(t, p.MaxLevel); top != nil && t.States() > 1 {
		p.Parity = top
		p.Flip = tables.ParityOf(t, 1).Constant ^ uint64(p.Root)
	}

	entries := int64(p.States*p.Branching*(p.Facets+p.Dimension+6)) + int64(tables.Flat{Tables: t}.OpponentLists())*int64(p.Branching*p.Facets)
	if !p.IgnoresOtherState && !p.Palindrome {
		entries += int64(p.States) * int64(p.States*p.Facets)
	}
	if cubes != nil {
		entries += int64(p.GridStates) * int64(max(p.Branching, maxBlocks/p.States)*(p.Dimension+2))
	}
	if forest := tables.ForestOf(t); forest != nil {
		p.HasJoins = len(forest.Crossings) > 0
		entries += 2 * (int64(len(forest.Joins)) + int64(len(forest.Crossings))*int64(p.Branching))
	}
	if entries > maxEntries {
		return nil, fmt.Errorf("%w: its tables have about %s entries, and the limit is %s", ErrTooLarge, text.Grouped(entries), text.Grouped(maxEntries))
	}
	p.Offsets = largestBlock(t, maxOffsets/tables.OffsetColumns(t))
	p.Block = largestBlock(t, max(p.Branching, maxBlocks/p.States))
	p.Block.Side = int(tables.BlockOf(p.grid.Tables, p.Block.Depth).Side)
	p.grid.BlockDepth = p.Block.Depth
	p.flat = tables.Flat{Tables: t, OffsetDepth: p.Offsets.Depth, BlockDepth: p.Block.Depth}
	return p, nil
}

// Axes lists the axes, for the loops that a Go compiler does not unroll.
func (p *plan) Axes() (axes []int) {
	for axis := range p.Dimension {
		axes = append(axes, axis)
	}
	return axes
}

// Optimisations lists what the model allows, in words.
func (p *plan) Optimisations() (used []string) {
	for _, o := range []struct {
		applies bool
		words   string
	}{
		{p.Offsets.Depth > 0, fmt.Sprintf("a neighbour within the same %s takes one look-up", text.Count(p.Offsets.Size, "cell"))},
		{p.Offsets.Depth > 0 && p.Symmetric, "all states share that table, since the model is symmetric"},
		{p.States == 1, "there is one state, so none is computed"},
		{p.Parity != nil, "states combine by XOR, so a cell's is the parity of some bits"},
		{p.States > 1 && p.Parity == nil, fmt.Sprintf("states are computed %s at a time", text.Count(p.Block.Depth, "level"))},
		{!p.Group, "a cell's state does not tell its parent's, so queries compute states from the root"},
		{p.Palindrome, "a far neighbour comes from the palindrome formula, with no descent"},
	} {
		if o.applies {
			used = append(used, o.words)
		}
	}
	return used
}

// A source is a table that the code may name. It is filled only if it does.
type source struct {
	name, about string
	fill        func() []int
}

func (p *plan) sources() []source {
	return []source{
		{"steps", "By state, child and facet: the sibling (N), or -1 for none, or -2-f to leave through the parent's facet f (F^p).", p.flat.Steps},
		{"child_states", "By state and child: the child's state.", p.flat.ChildStates},
		{"parent_states", "By state and own index: the parent's state.", p.flat.ParentStates},
		{"slots", "By state and child: the child's slot, its place in the cell whatever the order.", p.flat.Slots},
		{"children", "By state and slot: the child.", p.flat.Children},
		{"opponent_rows", "By state, facet and, where that matters, the neighbour's state: the row of opponents.", p.flat.OpponentRows},
		{"opponents", "By row, slot and facet: the slot opposite, or -1 (Omega).", p.flat.Opponents},
		{"block_states", "By a block's state and a cell in it: the cell's state. The last row is for the top levels.", p.flat.BlockStates},
		{"grid_states", "By a block's turn on the grid and a cell in it: the cell's turn. The last row is for the top levels.", p.grid.BlockStates},
		{"block_corners", "The same for the cell's coordinates within the block.", p.grid.BlockCorners},
		{"block_cells", "The inverse of that, with the coordinates as the digits of one number.", p.grid.BlockCells},
		{"root_states", "By root: its state.", p.flat.RootStates},
		{"root_rows", "By root: which of the rows for the top levels it has.", p.flat.RootRows},
		{"joins", "By root and facet: the root across it and their crossing, or -1 twice on the border.", p.flat.Joins},
		{"crossings", "By crossing and slot: the slot across the join and the children's crossing, or -1 twice.", p.flat.CrossingSteps},
		{"crossing_facets", "By crossing: the facet of the cell, and that of its neighbour.", p.flat.CrossingFacets},
		{"columns", "By state and facet: the column of offsets.", p.flat.OffsetColumns},
		{"offsets", "By column and cell in a block: the neighbour's position less the cell's, or 0 if it is not in the block.", p.flat.Offsets},
	}
}
