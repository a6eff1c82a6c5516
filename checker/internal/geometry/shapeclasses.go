package geometry

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/model"
)

// ShapeClasses lists the classes of cells in the tree: cells with one state whose
// points are affine images of each other. All descendants of a class's cells are
// then alike too, so one cell per class stands for all. Under P1 the classes are
// the states, and their first cells are the thesis's pre-representation.
type ShapeClasses struct {
	All   []*Class // breadth first
	First []*Class // by state
	// Complete says that every cell of the tree is in one of the classes.
	Complete bool

	model      *model.Model
	grid       *model.Grid // set if some state has cells
	forms      map[string]*Form
	declared   []*Form // by state; nil for one without points of its own
	cube       *Form
	placements map[placementKey]*Placement
}

// A Form is an affine class of point lists, in coordinates of its own. Equal forms
// of one model are the same pointer.
type Form = exact.Form

// A Class is the cells with one state and one form.
type Class struct {
	State int
	Form  *Form
	// Regular says that this is the form which the state ought to have: that of
	// its declared points, or else that of its first cell.
	Regular bool
	// The first cell of the class lies on Level, as a Child of the first of Parent. On level 0,
	// Child is the number of the root.
	Parent       *Class
	Child, Level int
	Children     []*Placement
}

// A Placement is a child in its parent's form. Many states share each one.
type Placement struct {
	Number        int
	Parent, Child *Form
	ToParent      exact.Affine // from the child's form
}

type placementKey struct {
	parent *Form
	cut    int
}

// FindShapeClasses walks the tree breadth first, and keeps one cell of each class.
func FindShapeClasses(ctx context.Context, m *model.Model) (*ShapeClasses, error) {
	s := &ShapeClasses{
		First: make([]*Class, len(m.States())), Complete: true,
		model: m, grid: gridOf(m), forms: map[string]*Form{}, placements: map[placementKey]*Placement{},
	}
	if err := s.findDeclaredForms(ctx); err != nil {
		return nil, err
	}
	type classKey struct {
		state int
		form  *Form
	}
	seen := map[classKey]bool{}
	add := func(c Class) {
		if first := s.First[c.State]; first != nil && first.Form == c.Form || seen[classKey{c.State, c.Form}] {
			return
		}
		s.add(c)
		seen[classKey{c.State, c.Form}] = true
	}

	for root := range m.Roots() {
		add(Class{State: m.RootState(root), Form: s.declared[m.RootState(root)], Child: root})
	}
	spent := int64(0)
	for i := 0; i < len(s.All); i++ {
		c := s.All[i]
		if c != s.First[c.State] || !c.Regular {
			spent += int64(m.Branching()) * Effort(c.Form.Points)
			if spent > shapeBudget {
				s.Complete = false
				continue
			}
		}
		if err := s.placeChildren(ctx, c); err != nil {
			return nil, err
		}
		for j := range c.Children {
			add(Class{State: m.ChildState(c.State, j), Form: c.Children[j].Child, Parent: c, Child: j, Level: c.Level + 1})
		}
	}
	return s, nil
}

func (s *ShapeClasses) add(c Class) {
	if s.First[c.State] == nil {
		s.First[c.State] = &c
	}
	declared := s.declared[c.State]
	c.Regular = c.Form == declared || declared == nil && s.First[c.State] == &c
	s.All = append(s.All, &c)
}

// known returns the one form that stands for all equal to f.
func (s *ShapeClasses) known(f *Form) *Form {
	key := exact.Key(f.Points...)
	if known, ok := s.forms[key]; ok {
		return known
	}
	s.forms[key] = f
	return f
}

// gridOf returns the grid that a model declares, or nil.
func gridOf(m *model.Model) *model.Grid {
	if grid, isGrid := m.Grid(); isGrid {
		return &grid
	}
	if slices.ContainsFunc(m.States(), func(s model.State) bool { return s.Cells != nil }) {
		return m.Spec().Grid // which copies the whole model
	}
	return nil
}

func (s *ShapeClasses) findDeclaredForms(ctx context.Context) error {
	s.declared = make([]*Form, len(s.First))
	for state, description := range s.model.States() {
		isCube := description.Cells != nil
		if isCube && s.cube != nil {
			s.declared[state] = s.cube
		} else if points := s.model.Points(state); points != nil {
			form, err := exact.FindForm(ctx, points)
			if err != nil {
				return err
			}
			s.declared[state] = s.known(&form)
		}
		if isCube {
			s.cube = s.declared[state]
		}
	}
	return nil
}

// placeChildren sets parent.Children. The placements that are new are computed side
// by side, and numbered in order.
func (s *ShapeClasses) placeChildren(ctx context.Context, parent *Class) error {
	parent.Children = make([]*Placement, s.model.Branching())
	var unknown []int
	for j := range parent.Children {
		key := placementKey{parent.Form, s.model.Cut(parent.State, j)}
		if s.placements[key] == nil {
			s.placements[key] = &Placement{Number: len(s.placements), Parent: parent.Form}
			unknown = append(unknown, j)
		}
		parent.Children[j] = s.placements[key]
	}
	// A part at a time, since until then each new form is held whole.
	for part := range slices.Chunk(unknown, 64) {
		if err := parallel.For(ctx, len(part), func(i int) { s.place(ctx, parent, part[i]) }); err != nil {
			return err
		}
		for _, j := range part {
			if p := parent.Children[j]; p.Child != s.cube {
				p.Child = s.known(p.Child)
			}
		}
	}
	return context.Cause(ctx)
}

// place leaves the placement unfinished if ctx ends.
func (s *ShapeClasses) place(ctx context.Context, parent *Class, j int) {
	p := parent.Children[j]
	if cells := s.model.States()[parent.State].Cells; cells != nil && parent.Form == s.cube {
		// A subcube is known without listing its 2^d corners.
		side := exact.Frac(1, int64(s.grid.K))
		p.Child = s.cube
		p.ToParent = exact.Scaling(side, exact.Scaled(side, exact.Ints(cells[j]...)))
		return
	}
	points := s.model.Child(model.Cell{State: parent.State, Points: parent.Form.Points}, j).Points
	if form, err := exact.FindForm(ctx, points); err == nil {
		p.Child, p.ToParent = &form, form.Frame(points)
	}
}

// Address returns that of the class's first cell.
func (c *Class) Address() finding.Address {
	address := make(finding.Address, 0, c.Level+2)
	for ; c != nil; c = c.Parent {
		address = append(address, c.Child)
	}
	slices.Reverse(address)
	return address
}
