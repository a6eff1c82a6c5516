package checker

import (
	"fmt"

	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/model"
)

// checkP2 decides whether every cell has the full dimension.
func (v *verifier) checkP2(s *survey) (Condition, error) {
	for _, c := range s.classes {
		if dimension := c.form.Dimension(); dimension < v.model.Dimension() {
			return v.failure(func(cells []model.Cell) string {
				return fmt.Sprintf("%s, of state %s, is flat: its points span dimension %d, not %d",
					v.place(cells[0]), v.stateName(c.state), dimension, v.model.Dimension())
			}, c.path())
		}
	}
	if s.complete || v.matricesKeepRank() {
		return Condition{Status: Pass}, nil
	}
	return Condition{Status: Unknown, Message: "since P1 fails, the cells take more shapes than could be listed"}, nil
}

// matricesKeepRank reports whether every child comes from a matrix with
// independent rows. Each cell then spans the same space as its parent.
func (v *verifier) matricesKeepRank() bool {
	checked := map[int]bool{}
	for s, state := range v.model.States() {
		if state.Matrices == nil {
			return false
		}
		for j, matrix := range state.Matrices {
			if cut := v.model.Cut(s, j); !checked[cut] {
				if checked[cut] = true; v.ctx.Err() != nil || exact.Rank(matrix) < len(matrix) {
					return false
				}
			}
		}
	}
	return true
}
