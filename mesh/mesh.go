// Package mesh works on leaves of mixed levels, for any conforming model: adjacency, 2:1
// balance, and parts for parallel solvers. The automaton of contacts comes from
// checker.NewContacts, and says how the roots meet or which axes are periodic.
//
// A mesh is immutable, and safe for concurrent use. Its leaves are in curve order, and
// are named by their index in that order. They may leave gaps, and need not be balanced.
package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// MaxLeaves is the most leaves that a mesh can have.
const MaxLeaves = 1 << 30

var (
	// ErrTooLarge is wrapped by the error for a mesh past [MaxLeaves], or with so many gaps
	// that the tree of the leaves' ancestors has twice that many entries.
	ErrTooLarge = errors.New("the mesh would pass the limit of " + text.Grouped(MaxLeaves) + " leaves")
	// ErrModel is wrapped by the error for a model that cannot have meshes, or balanced ones.
	ErrModel = errors.New("the model cannot serve")
)

// A Leaf is a cell of a mesh.
type Leaf struct {
	Level    int
	Position uint64
}

// A Mesh is some cells, none of which lies in another.
type Mesh struct {
	*space
	leaves []Leaf
	tree   func() (*tree, error) // built on first use
}

var errZeroMesh = misuse.Zero("mesh.Mesh", "mesh.New or mesh.Build")

func (m *Mesh) isZero() bool { return m == nil || m.space == nil }

// A space is what all meshes of a model share.
type space struct {
	touching *tables.ContactAutomaton
	facets   func() *tables.ContactAutomaton
	// widths holds, by level, the cells of the deepest level that a cell spans. That of
	// a single root may wrap to 0.
	widths []uint64
	// lastPositions holds that of each level.
	lastPositions []uint64
}

func newSpace(contacts *finder.Contacts) (*space, error) {
	c, err := tables.AutomatonOf(contacts)
	if err != nil {
		return nil, err
	}
	if !c.Nested {
		return nil, fmt.Errorf("%w: a mesh needs children that stay inside their parent (R2)", ErrModel)
	}
	s := &space{touching: c, facets: sync.OnceValue(func() *tables.ContactAutomaton { return tables.AcrossFacets(c) })}
	s.lastPositions = tables.LastPositions(len(c.RootStates), c.Branching)
	s.widths = make([]uint64, len(s.lastPositions))
	width := uint64(1)
	for level := range slices.Backward(s.widths) {
		s.widths[level] = width
		width *= uint64(c.Branching)
	}
	return s, nil
}

func (s *space) newMesh(sorted []Leaf) *Mesh {
	m := &Mesh{space: s, leaves: sorted}
	m.tree = sync.OnceValues(m.newTree)
	return m
}

// first and last return the ends of a cell on the deepest level.
func (s *space) first(l Leaf) uint64 { return l.Position * s.widths[l.Level] }
func (s *space) last(l Leaf) uint64  { return (l.Position+1)*s.widths[l.Level] - 1 }

func (s *space) child(parent Leaf, j int) Leaf {
	return Leaf{parent.Level + 1, parent.Position*uint64(s.touching.Branching) + uint64(j)}
}

// root returns a cell of level 0, and its state.
func (s *space) root(number int) (Leaf, int) {
	return Leaf{0, uint64(number)}, int(s.touching.RootStates[number])
}

// rootOf returns the number of the root that holds a cell.
func (s *space) rootOf(l Leaf) int {
	if len(s.touching.RootStates) == 1 {
		return 0
	}
	return int(s.first(l) / s.widths[0])
}

func (s *space) check(l Leaf) error {
	deepest := len(s.widths) - 1
	if l.Level < 0 || l.Level > deepest {
		return fmt.Errorf("level %d is %w: the levels are 0 to %d", l.Level, finder.ErrRange, deepest)
	}
	if last := s.lastPositions[l.Level]; l.Position > last {
		return fmt.Errorf("position %d is %w: level %d has positions 0 to %d", l.Position, finder.ErrRange, l.Level, last)
	}
	return nil
}

// A LeafError says which of the leaves given to [New] is at fault.
type LeafError struct {
	// Index is the leaf's. Other is that of an earlier one that it overlaps, or else -1.
	Index, Other int
	Err          error
}

// Error names the leaf by its index.
func (e *LeafError) Error() string { return fmt.Sprintf("leaf %d: %v", e.Index, e.Err) }

// Unwrap returns e.Err.
func (e *LeafError) Unwrap() error { return e.Err }

// New returns the mesh of some leaves, which may be in any order. It keeps a sorted copy.
// For a leaf that is out of range or overlaps another, the error is a [*LeafError].
func New(contacts *finder.Contacts, leaves []Leaf) (*Mesh, error) {
	s, err := newSpace(contacts)
	if err != nil {
		return nil, err
	}
	if len(leaves) > MaxLeaves {
		return nil, ErrTooLarge
	}
	for i, leaf := range leaves {
		if err := s.check(leaf); err != nil {
			return nil, &LeafError{i, -1, err}
		}
	}
	sorted := slices.Clone(leaves)
	slices.SortFunc(sorted, func(a, b Leaf) int { return cmp.Compare(s.first(a), s.first(b)) })
	for i := 1; i < len(sorted); i++ {
		if s.last(sorted[i-1]) >= s.first(sorted[i]) {
			return nil, overlap(leaves, sorted[i-1], sorted[i])
		}
	}
	return s.newMesh(sorted), nil
}

func overlap(leaves []Leaf, a, b Leaf) error {
	isOne := func(l Leaf) bool { return l == a || l == b }
	earlier := slices.IndexFunc(leaves, isOne)
	if leaves[earlier] == b {
		a, b = b, a
	}
	later := earlier + 1 + slices.Index(leaves[earlier+1:], b)
	if a == b {
		return &LeafError{later, earlier, fmt.Errorf("cell %d of level %d is a leaf already", b.Position, b.Level)}
	}
	return &LeafError{later, earlier, fmt.Errorf("cell %d of level %d overlaps cell %d of level %d", b.Position, b.Level, a.Position, a.Level)}
}

// Leaves returns the leaves in curve order. The caller must not change them.
func (m *Mesh) Leaves() []Leaf { return slices.Clip(m.leaves) }

// Find returns the index of the leaf that is a cell or holds it. It reports false if the
// cell lies in a gap, or has been split further.
func (m *Mesh) Find(cell Leaf) (index int, ok bool, err error) {
	if m.isZero() {
		return 0, false, errZeroMesh
	}
	if err := m.check(cell); err != nil {
		return 0, false, err
	}
	index = sort.Search(len(m.leaves), func(i int) bool { return m.last(m.leaves[i]) >= m.last(cell) })
	if index == len(m.leaves) || m.first(m.leaves[index]) > m.first(cell) {
		return 0, false, nil
	}
	return index, true, nil
}
