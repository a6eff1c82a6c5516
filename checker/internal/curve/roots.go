package curve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sfccheck/sfccheck/checker/internal/finding"
	"github.com/sfccheck/sfccheck/internal/coarse"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// The curve runs through the roots in order. These are the questions about the step from one to the next.

// A rootStep is how a root meets the next. Few occur, however many roots there are.
type rootStep struct {
	state, nextState int
	gluing           *coarse.Gluing
}

var errPastJoin = errors.New("since R2 fails, cells may reach past a join, and it is not defined where they lie in the other root")

// leadsInto reports whether the curve enters one root at the point where it leaves another.
func (c *checks) leadsInto(e ends, root, next int) (bool, error) {
	state, nextState := c.model.RootState(root), c.model.RootState(next)
	exit, entry := e.exit[state], e.entry[nextState]
	switch {
	case exit == nil || entry == nil:
		return false, errNoEnds
	case root == next && exact.Equal(exit, entry):
		return true, nil
	case c.geometry.Mesh == nil:
		return false, nil
	}
	meetings, err := c.meetings().Meetings(c.ctx, root)
	for _, m := range meetings {
		if m.Root != next {
			continue
		}
		if !c.geometry.Shapes[state].Tight || !c.geometry.Shapes[nextState].Tight {
			return false, errPastJoin
		}
		step := rootStep{state, nextState, m.Gluing}
		if _, known := c.stepJoinsUp[step]; !known {
			c.stepJoinsUp[step] = c.laysOn(step, exit, entry)
		}
		if c.stepJoinsUp[step] {
			return true, nil
		}
	}
	return false, err
}

// laysOn reports whether a point of one root lies in the glued face, and on a point of the next.
func (c *checks) laysOn(step rootStep, point, image model.Point) bool {
	own := exact.FormOf(append(exact.Pick(c.geometry.Cell(step.state).Points, step.gluing.Corners), point))
	other := exact.FormOf(append(exact.Pick(c.geometry.Cell(step.nextState).Points, step.gluing.OtherCorners), image))
	return own.Dimension() == step.gluing.Dimension && exact.EqualRows(own.Points, other.Points)
}

// findRootJump returns a failure if the curve jumps from some root to the next, and else the zero value.
// The error says that one of those steps is left open.
func (c *checks) findRootJump(e ends) (found finding.Condition, open error) {
	for root := 1; root < c.model.Roots() && c.ctx.Err() == nil; root++ {
		joinsUp, err := c.leadsInto(e, root-1, root)
		if err != nil {
			open = err
		} else if !joinsUp {
			return c.refuteByJump(e, finding.Address{root - 1}, finding.Address{root},
				"the curve jumps: it leaves %s at its point %s, but enters %s at its point %s, and no label or join makes those one")
		}
	}
	return found, open
}

// connected is the level on which cells part if they never do.
const connected = math.MaxInt

// findRootsApart returns the first two consecutive cells of different roots that are no neighbours.
// It looks only above some level, and returns nil if there are none.
func (c *checks) findRootsApart(above int) (last, first finding.Address, err error) {
	partings := map[rootStep]int{}
	for root := 0; root < c.model.Roots()-1 && above > 0; root++ {
		// Cells that are no neighbours across a join have no children that are. So the two
		// roots hold together for as long as their best join does.
		parting := 0
		for _, m := range c.geometry.Mesh.Across(root) {
			if m.Gluing == nil || m.Root != root+1 {
				continue
			}
			step := rootStep{c.model.RootState(root), c.model.RootState(m.Root), m.Gluing}
			if _, known := partings[step]; !known {
				partings[step], err = c.partingLevel(root, m)
			}
			if err != nil {
				return nil, nil, err
			}
			parting = max(parting, partings[step])
		}
		if parting < above {
			above = parting
			last = append(finding.Address{root}, slices.Repeat([]int{c.model.Branching() - 1}, parting)...)
			first = append(finding.Address{root + 1}, make([]int, parting)...)
		}
	}
	return last, first, context.Cause(c.ctx)
}

// partingLevel returns the first on which a root's last cell and another's first are no neighbours across a join.
func (c *checks) partingLevel(root int, m coarse.Meeting) (int, error) {
	g, lastChild := c.geometry, c.model.Branching()-1
	contact, err := g.AcrossJoin(c.ctx, c.contacts, root, m)
	if err != nil {
		return 0, err
	}
	if !contact.Glued {
		return 0, errPastJoin
	}
	state, other := c.model.RootState(root), c.model.RootState(m.Root)
	seen := map[[3]int]bool{}
	for level := 1; !seen[[3]int{state, other, int(contact.Gluing)}]; level++ {
		seen[[3]int{state, other, int(contact.Gluing)}] = true
		children, err := c.contacts.Below(c.ctx, g.Layouts[state], g.Layouts[other], c.contacts.ByNumber[contact.Gluing])
		if err != nil {
			return 0, err
		}
		contact = neighborsBySlots(children)[[2]int32{g.SlotOf(state, lastChild), g.SlotOf(other, 0)}]
		if contact == nil {
			return level, nil
		}
		state, other = c.model.ChildState(state, lastChild), c.model.ChildState(other, 0)
	}
	return connected, nil
}
