package checker

import (
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/model"
)

// checkP1 decides whether all cells of a state are affine images of each other,
// and of the points that the state declares. A survey is cut short only after a
// class that refutes this, so finding none is a proof.
func (v *verifier) checkP1(s *survey) (Condition, error) {
	i := slices.IndexFunc(s.classes, func(c *class) bool { return !c.regular })
	if i < 0 {
		return Condition{Status: Pass}, nil
	}
	odd := s.classes[i]
	other := slices.IndexFunc(s.classes, func(c *class) bool { return c != odd && c.state == odd.state })
	if other < 0 {
		return v.failure(func(cells []model.Cell) string {
			return fmt.Sprintf("%s has state %s, but is no affine image of that state's points",
				v.place(cells[0]), v.stateName(odd.state))
		}, odd.path())
	}
	return v.failure(func(cells []model.Cell) string {
		return fmt.Sprintf("%s and %s both have state %s, but no affine map takes the points of one to those of the other",
			v.place(cells[0]), v.place(cells[1]), v.stateName(odd.state))
	}, s.classes[min(i, other)].path(), s.classes[max(i, other)].path())
}
