package checker

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/model"
)

// A survey lists the classes of cells in the tree: cells with one state whose
// points are affine images of each other. All descendants of a class's cells are
// then alike too, so one cell per class stands for all. Under P1 the classes are
// the states, and their first cells are the thesis's pre-representation.
type survey struct {
	classes []*class // breadth first
	first   []*class // by state
	// complete says that every cell of the tree is in one of the classes.
	complete bool

	model      *model.Model
	forms      map[string]*form
	cube       *form
	placements map[placementKey]*placement
}

// A form is an affine class of point lists, in coordinates of its own.
type form struct {
	exact.Form
	solid *solid // set by newGeometry
}

type class struct {
	state int
	form  *form
	// regular says that this is the form which the state ought to have: that of
	// its declared points, or else that of its first cell.
	regular  bool
	parent   *class
	child    int
	level    int
	children []*placement
}

// A placement is a child in its parent's form. Many states share each one.
type placement struct {
	number        int
	parent, child *form
	toParent      exact.Affine // from the child's form
}

type placementKey struct {
	parent *form
	cut    int
}

func surveyTree(ctx context.Context, m *model.Model) (*survey, error) {
	s := &survey{
		first: make([]*class, len(m.States())), complete: true,
		model: m, forms: map[string]*form{}, placements: map[placementKey]*placement{},
	}
	type classKey struct {
		state int
		form  *form
	}
	seen := map[classKey]bool{}
	add := func(c class) {
		if first := s.first[c.state]; first != nil && first.form == c.form || seen[classKey{c.state, c.form}] {
			return
		}
		s.add(c)
		seen[classKey{c.state, c.form}] = true
	}

	add(class{state: m.Root(), form: s.declaredForm(m.Root())})
	spent := 0
	for i := 0; i < len(s.classes); i++ {
		c := s.classes[i]
		if c != s.first[c.state] || !c.regular {
			if spent += m.Branching() * effort(c.form.Points); spent > surveyBudget {
				s.complete = false
				continue
			}
		}
		if err := s.placeChildren(ctx, c); err != nil {
			return nil, err
		}
		for j := range c.children {
			add(class{state: m.ChildState(c.state, j), form: c.children[j].child, parent: c, child: j, level: c.level + 1})
		}
	}
	return s, nil
}

func (s *survey) add(c class) {
	if s.first[c.state] == nil {
		s.first[c.state] = &c
	}
	declared := s.declaredForm(c.state)
	c.regular = c.form == declared || declared == nil && s.first[c.state] == &c
	s.classes = append(s.classes, &c)
}

func (s *survey) formOf(points []model.Point) *form {
	return s.known(&form{Form: exact.FormOf(points)})
}

// known returns the one form that stands for all equal to f.
func (s *survey) known(f *form) *form {
	key := exact.Key(f.Points...)
	if known, ok := s.forms[key]; ok {
		return known
	}
	s.forms[key] = f
	return f
}

// declaredForm returns the form of a state's own points, or nil if it has none.
func (s *survey) declaredForm(state int) *form {
	points := s.model.Points(state)
	switch {
	case points == nil:
		return nil
	case s.model.States()[state].Cells == nil:
		return s.formOf(points)
	case s.cube == nil:
		s.cube = s.formOf(points)
	}
	return s.cube
}

// placeChildren sets parent.children. The placements that are new are computed side
// by side, and numbered in order.
func (s *survey) placeChildren(ctx context.Context, parent *class) error {
	parent.children = make([]*placement, s.model.Branching())
	var unknown []int
	for j := range parent.children {
		key := placementKey{parent.form, s.model.Cut(parent.state, j)}
		if s.placements[key] == nil {
			s.placements[key], unknown = &placement{number: len(s.placements), parent: parent.form}, append(unknown, j)
		}
		parent.children[j] = s.placements[key]
	}
	// A part at a time, since until then each new form is held whole.
	for part := range slices.Chunk(unknown, 64) {
		if err := parallel.For(ctx, len(part), func(i int) { s.place(parent, part[i]) }); err != nil {
			return err
		}
		for _, j := range part {
			if p := parent.children[j]; p.child != s.cube {
				p.child = s.known(p.child)
			}
		}
	}
	return context.Cause(ctx)
}

func (s *survey) place(parent *class, j int) {
	p := parent.children[j]
	if cells := s.model.States()[parent.state].Cells; cells != nil && parent.form == s.cube {
		// A subcube is known without listing its 2^d corners.
		side := exact.Frac(1, int64(s.model.Spec().Grid.K))
		p.child, p.toParent = s.cube, exact.Scaling(side, exact.Scaled(side, exact.Ints(cells[j]...)))
		return
	}
	points := s.model.Child(model.Cell{State: parent.state, Points: parent.form.Points}, j).Points
	p.child = &form{Form: exact.FormOf(points)}
	p.toParent = p.child.Frame(points)
}

// path returns the path of the class's first cell.
func (c *class) path() []int {
	path := make([]int, 0, c.level+1)
	for ; c.parent != nil; c = c.parent {
		path = append(path, c.child)
	}
	slices.Reverse(path)
	return path
}
