package gen

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// The sizes of the multi-level tables, in entries. They are smaller than package
// finder's, since they are source code.
const (
	maxShortcut = 1 << 14
	maxStage    = 1 << 12
	maxEntries  = 1 << 24 // of all tables
)

// A plan is what the code for a model does, in any language.
type plan struct {
	Branching, States, Facets, Root, MaxLevel int
	// Dimension is 0 unless the cells have coordinates.
	Dimension int

	// Group says that a cell's state tells its parent's, and Symmetric that all
	// states share the shortcut's columns. OneSeam says that Ω ignores the other state.
	Group, Symmetric, Palindrome, OneSeam bool
	// Parity, if set, computes states by counting bits. Flip is XORed in on odd levels.
	Parity *tables.Parity
	Flip   uint64

	// Block is the shortcut's, and Stage that of the look-ups for states and coordinates.
	Block, Stage block

	parts *tables.Parts
	// from returns the plain finder on the tree below a state.
	from func(state int) *finder.Finder
}

// A block is the descendants of a cell, so many levels down.
type block struct{ Depth, Size, Side int }

// largestBlock returns the deepest block with at most so many cells.
func (p *plan) largestBlock(cells int) block {
	b := block{0, 1, 1}
	for b.Size*p.Branching <= cells {
		b = block{b.Depth + 1, b.Size * p.Branching, b.Side * p.parts.K}
	}
	return b
}

func newPlan(t *finder.Tables, hasGroup bool) (*plan, error) {
	parts := tables.PartsOf(t)
	p := &plan{
		Branching: t.Branching(), States: t.States(), Facets: t.Facets(), Root: t.Root(), MaxLevel: finder.MaxLevel(t.Branching()),
		Group: hasGroup, Symmetric: parts.Symmetries != nil && t.States() > 1, Palindrome: parts.Palindrome, parts: parts,
	}
	if parts.Cells != nil {
		p.Dimension = t.Facets() / 2
	}
	p.OneSeam = !slices.ContainsFunc(parts.Borders, func(borders []tables.Border) bool {
		return slices.ContainsFunc(borders, func(b tables.Border) bool { return b.Seam != borders[0].Seam })
	})
	if top := tables.ParityOf(t, p.MaxLevel); top != nil && t.States() > 1 {
		p.Parity, p.Flip = top, tables.ParityOf(t, 1).Constant^uint64(t.Root())
	}
	p.Block, p.Stage = p.largestBlock(maxShortcut/p.columns()), p.largestBlock(max(p.Branching, maxStage/p.States))

	entries := p.States * p.Branching * (p.Facets + p.Dimension + 6)
	if !p.OneSeam && !p.Palindrome {
		entries += p.States * p.States * p.Facets
	}
	if entries += len(parts.Seams) * p.Branching * p.Facets; entries > maxEntries {
		return nil, fmt.Errorf("%w: its tables have about %s entries, and the limit is %s", ErrTooLarge, text.Grouped(entries), text.Grouped(maxEntries))
	}

	plain := finder.New(t)
	p.from = func(int) *finder.Finder { return plain }
	if !hasGroup { // a cell's state is then not enough to go by
		p.from = func(state int) *finder.Finder {
			rerooted := *parts
			rerooted.Root = state
			return finder.New(tables.New(rerooted))
		}
	}
	return p, nil
}

// columns returns the number of the shortcut's columns.
func (p *plan) columns() int {
	if p.Symmetric {
		return p.Facets
	}
	return p.States * p.Facets
}

// Optimisations lists what the model allows, in words.
func (p *plan) Optimisations() (used []string) {
	for _, o := range []struct {
		applies bool
		words   string
	}{
		{p.Block.Depth > 0, fmt.Sprintf("a neighbour within the same %s takes one look-up", text.Count(p.Block.Size, "cell"))},
		{p.Block.Depth > 0 && p.Symmetric, "all states share that table, since the model is symmetric"},
		{p.States == 1, "there is one state, so none is computed"},
		{p.Parity != nil, "states combine by XOR, so a cell's is the parity of some bits"},
		{p.States > 1 && p.Parity == nil, fmt.Sprintf("states are computed %s at a time", text.Count(p.Stage.Depth, "level"))},
		{!p.Group, "a cell's state does not tell its parent's, so queries compute states from the root"},
		{p.Palindrome, "a far neighbour comes from the palindrome formula, with no descent"},
	} {
		if o.applies {
			used = append(used, o.words)
		}
	}
	return used
}
