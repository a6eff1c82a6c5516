package rows

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Cause is a pattern in the wrong rows that points to a kind of bug.
type Cause struct{ Kind, Message string }

// inCommon is the kind of the cause that is given where no other fits.
const inCommon = "common"

// tooFew is the most rows that may show a pattern by chance.
const tooFew = 3

// causes returns at least one.
func (c *check) causes() (all []Cause) {
	type pattern struct {
		kind string
		find func() string
	}
	patterns := []pattern{{"shape", c.shape}}
	isPlaced := c.allWrong((*row).placedRightly)
	if !isPlaced && c.Bounds != nil {
		// Where the other scale fits all rows, what else they share is chance.
		if message := c.otherScale(); message != "" {
			return []Cause{{"scale", message}}
		}
		patterns = append(patterns, []pattern{{"edge", c.upperEdge}, {"precision", c.lowPrecision}}...)
	}
	switch {
	case c.Shape != nil: // the other patterns speak of positions and of the whole cube
		patterns = append(patterns, []pattern{{"outside", c.outside}, {"gaps", c.gaps}}...)
	case isPlaced:
		patterns = append(patterns, []pattern{{"self", c.clamping}, {"periodic", c.wrapping}, {"order", c.facetOrder}, {"join", c.joins}}...)
	case c.Bounds != nil:
		patterns = append(patterns, []pattern{{"symmetry", c.symmetry}, {"level", c.otherLevel}, {"width", c.width}}...)
	case c.Dimension > 0:
		patterns = append(patterns, []pattern{
			{"outside", c.outside}, {"symmetry", c.symmetry}, {"level", c.otherLevel}, {"width", c.width}, {"bits", c.bits}, {"jump", c.jump},
		}...)
	}
	for _, p := range patterns {
		if message := p.find(); message != "" {
			all = append(all, Cause{p.kind, message})
		}
	}
	if all == nil {
		return []Cause{{inCommon, c.common()}}
	}
	return all
}

func (c *check) outside() string {
	count := 0
	c.allWrong(func(r *row) bool {
		if !r.cellValid {
			count++
		}
		return true
	})
	if count == 0 {
		return ""
	}
	if c.Shape != nil {
		return fmt.Sprintf("Cells outside the shape get an index in %s, where they do not exist. The code may take the first cells of the whole curve, or its axes may be in another order.", text.Count(count, "row"))
	}
	return fmt.Sprintf("Coordinates outside the grid get an index in %s, where they should be refused. Either they wrap around, or the dump is not of level %d.",
		text.Count(count, "row"), c.row.level.number)
}

func (c *check) symmetry() string {
	search, count, explained := cubes.NewTurnSearch(c.Dimension), 0, 0
	fits := c.all(func(r *row) bool {
		if !r.keyValid || !r.cellValid {
			return true
		}
		count++
		if !r.placedRightly() {
			explained++
		}
		return narrow(search, r.rightCell, r.cell, r.side)
	})
	turn, found := search.Turn()
	names := text.AxisNames(c.Dimension)
	if !fits || !found || count <= tooFew || explained < 2 || turn.Describe(names) == "" {
		return ""
	}
	return fmt.Sprintf("The axes are swapped or mirrored: where the model has (%s), the rows have %s. "+
		"If other levels agree with the model, the orientation changes with the level.", strings.Join(names, ", "), turn.Describe(names))
}

// narrow keeps the symmetries that take a cell to its image, in a grid of some side.
func narrow(search cubes.TurnSearch, cell, image []number.Int, side number.Int) bool {
	return search.Narrow(func(axis, to int, mirrored bool) bool {
		if mirrored {
			return cell[axis].Add(image[to]).Add(number.Of(1)).Equal(side)
		}
		return cell[axis].Equal(image[to])
	})
}

func (c *check) otherLevel() string {
	if c.HasLevels() || c.LevelInKeys || c.Len() <= tooFew {
		return ""
	}
	other := c.Reading
	for _, other.Level = range []int{c.finder.MaxLevel(), c.Level + 1, c.Level - 1} {
		if there, err := newCheck(c.ctx, c.finder, other); err == nil && there.all((*row).placedRightly) {
			return fmt.Sprintf("Every row fits level %d. If the encoder always works at one depth, whatever the size of the grid, audit it with that as --level.", other.Level)
		}
	}
	return ""
}

// jump finds consecutive indices whose cells are neighbours in the model alone.
func (c *check) jump() (message string) {
	type suspect struct {
		number          int
		cell, rightCell []number.Int
	}
	type key struct {
		level    int
		position string
	}
	const mostTried = 1 << 12
	suspects := map[key]suspect{}
	c.allWrong(func(r *row) bool {
		if r.keyValid && r.cellValid && r.root == r.rootOf(r.position) {
			suspects[key{r.level.number, r.position.String()}] = suspect{r.number, slices.Clone(r.cell), slices.Clone(r.rightCell)}
		}
		return len(suspects) < mostTried
	})
	c.all(func(r *row) bool {
		for _, position := range []number.Int{r.position.Sub(number.Of(1)), r.position.Add(number.Of(1))} {
			other, ok := suspects[key{r.level.number, position.String()}]
			if ok && r.keyValid && r.cellValid && r.rootOf(position) == r.root && !adjacent(r.cell, other.cell) && adjacent(r.rightCell, other.rightCell) {
				message = fmt.Sprintf("The rows are not continuous where the model is: they jump between index %s at %s and index %s at %s (lines %d and %d).",
					c.WriteKey(r.number), c.WriteCell(r.cell), c.WriteKey(other.number), c.WriteCell(other.cell), c.Line(r.number), c.Line(other.number))
			}
		}
		return message == "" && len(suspects) > 0
	})
	return message
}

func adjacent(a, b []number.Int) bool {
	distance := 0
	for axis := range a {
		distance += a[axis].Sub(b[axis]).BitLen()
	}
	return distance == 1
}
