package checker

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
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
		c.children = make([]*placement, m.Branching())
		for j := range c.children {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			c.children[j] = s.place(c, j)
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
	f := &form{Form: exact.FormOf(points)}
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

func (s *survey) place(parent *class, j int) *placement {
	key := placementKey{parent.form, s.model.Cut(parent.state, j)}
	if p, ok := s.placements[key]; ok {
		return p
	}
	p := &placement{number: len(s.placements), parent: parent.form}
	if cells := s.model.States()[parent.state].Cells; cells != nil && parent.form == s.cube {
		// A subcube is known without listing its 2^d corners.
		side := exact.Frac(1, int64(s.model.Spec().Grid.K))
		p.child, p.toParent = s.cube, exact.Scaling(side, exact.Scaled(side, exact.Ints(cells[j]...)))
	} else {
		points := s.model.Child(model.Cell{State: parent.state, Points: parent.form.Points}, j).Points
		p.child = s.formOf(points)
		p.toParent = p.child.Frame(points)
	}
	s.placements[key] = p
	return p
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
