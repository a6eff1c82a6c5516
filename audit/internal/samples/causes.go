package samples

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/sfccheck/sfccheck/audit/internal/dump"
	"github.com/sfccheck/sfccheck/internal/cubes"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Cause is a pattern in the wrong rows that points to a kind of bug.
type Cause struct {
	// Kind is "outside", "symmetry", "width" or "jump".
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

func (c *check) causes() (all []Cause) {
	if len(c.wrong) == 0 || c.Dimension == 0 {
		return nil
	}
	for _, look := range []struct {
		kind string
		find func() string
	}{{"outside", c.outside}, {"symmetry", c.symmetry}, {"width", c.width}, {"jump", c.jump}} {
		if message := look.find(); message != "" {
			all = append(all, Cause{look.kind, message})
		}
	}
	return all
}

func (c *check) outside() string {
	count := 0
	for _, i := range c.wrong {
		if !c.cellInRange(c.Row(i)) {
			count++
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("Coordinates outside the grid get an index in %s, where they should be refused. Either they wrap around, or the dump is not of level %d.",
		text.Count(count, "row"), c.level)
}

func (c *check) symmetry() string {
	const tooFew = 3 // would fit some symmetry by chance
	rows := make([]int, 0, c.Len())
	var right []uint64
	for i := range c.Len() {
		if r := c.Row(i); c.inRange(r) {
			rows = append(rows, i)
			right = append(right, c.cellOf(r.Index)...)
		}
	}
	turn, found := cubes.FindTurn(len(rows), c.Dimension, c.lastCell,
		func(i, axis int) uint64 { return right[i*c.Dimension+axis] - c.base.Cell },
		func(i, axis int) uint64 { return c.Row(rows[i]).Coordinates[axis] - c.base.Cell })
	names := text.AxisNames(c.Dimension)
	if !found || len(rows) <= tooFew || turn.Describe(names) == "" {
		return ""
	}
	return fmt.Sprintf("The axes are swapped or mirrored: where the model has (%s), the rows have %s. "+
		"If other levels agree with the model, the orientation changes with the level.", strings.Join(names, ", "), turn.Describe(names))
}

// width finds that all goes well up to some number of bits, and only up to there.
func (c *check) width() string {
	const leastWidth = 15
	narrowest := 65
	for _, i := range c.wrong {
		r := c.Row(i)
		if !c.cellInRange(r) {
			return ""
		}
		narrowest = min(narrowest, max(bits.Len64(c.indexOf(r)), bits.Len64(r.Index)))
	}
	for i := 0; i < c.Len() && narrowest > leastWidth; i++ {
		if _, isWrong := slices.BinarySearch(c.wrong, i); !isWrong && bits.Len64(c.Row(i).Index) < narrowest {
			return fmt.Sprintf("Every row whose index fits in %d bits is right. Look for an integer, a shift or a mask that is too narrow, or signed.", narrowest-1)
		}
	}
	return ""
}

// jump finds consecutive indices whose cells are neighbours in the model alone.
func (c *check) jump() string {
	const mostTried = 1 << 16
	suspects := map[uint64]dump.Row{}
	for _, i := range c.wrong[:min(mostTried, len(c.wrong))] {
		if r := c.Row(i); c.inRange(r) {
			suspects[r.Index] = r
		}
	}
	for i := range c.Len() {
		r := c.Row(i)
		for _, index := range []uint64{r.Index - 1, r.Index + 1} {
			if other, ok := suspects[index]; ok && c.inRange(r) && !adjacent(r.Coordinates, other.Coordinates) &&
				adjacent(slices.Clone(c.cellOf(r.Index)), c.cellOf(index)) {
				return fmt.Sprintf("The rows are not continuous where the model is: they jump between index %d at %s and index %d at %s (lines %d and %d).",
					r.Index, r.Cell(), index, other.Cell(), r.Line, other.Line)
			}
		}
	}
	return ""
}

func adjacent(a, b []uint64) bool {
	var distance uint64
	for axis := range a {
		distance += min(2, max(a[axis], b[axis])-min(a[axis], b[axis]))
	}
	return distance == 1
}

// checkNotRounded keeps a spreadsheet's doing from being blamed on the code: it
// keeps 15 digits, and writes zeros for the rest.
func (c *check) checkNotRounded() error {
	const kept = 15
	unit := func(n uint64) uint64 { return uint64(math.Pow10(max(0, len(strconv.FormatUint(n, 10))-kept))) }
	for i := range c.Len() {
		if r := c.Row(i); r.Index >= 1e15 && !r.Negative && r.Index%unit(r.Index) != 0 {
			return nil
		}
	}
	for _, i := range c.wrong {
		r := c.Row(i)
		if r.Index < 1e15 || r.Negative || !c.cellInRange(r) {
			continue
		}
		if c.Dimension == 0 || max(r.Index, c.indexOf(r))-min(r.Index, c.indexOf(r)) < unit(r.Index) && r.Index != c.indexOf(r) {
			return fmt.Errorf("%s: the index %d has only %d digits before its zeros, so it %w", c.Place(r.Line), r.Index, kept, dump.ErrRounded)
		}
	}
	return nil
}
