package checker

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// witness computes the real cells at the given paths.
func (v *verifier) witness(paths ...[]int) (*Witness, error) {
	w := new(Witness)
	for _, path := range paths {
		cell := v.model.RootCell()
		for _, j := range path {
			if v.ctx.Err() != nil {
				return nil, context.Cause(v.ctx)
			}
			cell = v.model.Child(cell, j)
		}
		w.Cells = append(w.Cells, cell)
	}
	return w, nil
}

// failure returns a failed condition with the witness at the given paths, or an
// unknown one if the run is cut short on the way.
func (v *verifier) failure(message func(cells []model.Cell) string, paths ...[]int) (Condition, error) {
	w, err := v.witness(paths...)
	if err != nil {
		return Condition{Status: Unknown}, err
	}
	return Condition{Fail, message(w.Cells), w}, nil
}

// place words where a cell is.
func (v *verifier) place(c model.Cell) string {
	if c.Level() == 0 {
		return "the root"
	}
	return fmt.Sprintf("cell %s of level %d", v.position(c), c.Level())
}

// places words where two cells of one level are.
func (v *verifier) places(a, b model.Cell) string {
	return fmt.Sprintf("cells %s and %s of level %d", v.position(a), v.position(b), a.Level())
}

func (v *verifier) position(c model.Cell) string { return text.Clip(v.model.Position(c).String(), 60) }

func (v *verifier) stateName(state int) string { return text.Name(v.model.States()[state].Name) }
