package geometry

import "context"

// A NearCell is a cell in contact with another. With a nil Contact it is that cell.
type NearCell struct {
	Position uint64
	State    int
	Contact  *Contact
}

// Around returns a cell, and then all cells of its level whose envelopes meet its own
// in dimension d-1 or more. Their parents are around its parent. The result is nil if
// they are too many, or if contacts has spent its budget.
func (g *Geometry) Around(ctx context.Context, contacts *ContactCache, level int, position uint64) ([]NearCell, error) {
	const mostNear = 1 << 10
	if level == 0 {
		return g.aroundRoot(ctx, contacts, int(position))
	}
	b := uint64(g.Model.Branching())
	parents, err := g.Around(ctx, contacts, level-1, position/b)
	if parents == nil {
		return nil, err
	}
	child := func(parent NearCell, j int, contact *Contact) NearCell {
		return NearCell{parent.Position*b + uint64(j), g.Model.ChildState(parent.State, j), contact}
	}
	own, j := parents[0], int(position%b)
	near := []NearCell{child(own, j, nil)}
	for _, other := range parents {
		outer := other.Contact
		if outer != nil {
			outer = contacts.ByNumber[outer.Gluing] // whose children meet alike, and may be known
		}
		below, err := contacts.Below(ctx, g.Layouts[own.State], g.Layouts[other.State], outer)
		if err != nil {
			return nil, err
		}
		for _, c := range below.All {
			if c.Slot == g.SlotOf(own.State, j) {
				near = append(near, child(other, int(g.ChildIn(int32(other.State), c.OtherSlot)), c.Contact))
			}
		}
		if len(near) > mostNear || contacts.Work > ProofBudget {
			return nil, nil
		}
	}
	return near, nil
}

func (g *Geometry) aroundRoot(ctx context.Context, contacts *ContactCache, root int) ([]NearCell, error) {
	near := []NearCell{{Position: uint64(root), State: g.Model.RootState(root)}}
	if g.Mesh == nil {
		return near, nil
	}
	for _, m := range g.Mesh.Across(root) {
		if m.Gluing == nil {
			continue
		}
		contact, err := g.AcrossJoin(ctx, contacts, root, m)
		if err != nil || !contact.Glued { // it is not defined how cells meet that reach past a join
			return nil, err
		}
		near = append(near, NearCell{uint64(m.Root), g.Model.RootState(m.Root), contact})
	}
	return near, nil
}
