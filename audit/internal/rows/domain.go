package rows

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Domain says which cells exist, and what coordinates mean. The zero value is all cells, by their own coordinates.
type Domain struct {
	// Bounds, unless nil, says that coordinates are real numbers.
	Bounds *finder.Bounds
	// Shape, unless nil, has the sides of the box whose cells exist. A key is then a cell's rank among those.
	Shape []uint64
}

func (d Domain) isWhole() bool { return d.Bounds == nil && d.Shape == nil }

// CheckDomain refuses a finder that cannot have the domain.
func (d Domain) CheckDomain(f *finder.Finder) error {
	grid := tables.GridOf(f.Tables())
	switch {
	case d.isWhole():
		return nil
	case grid == nil:
		return fmt.Errorf("there can be no bounds or shape: %w", finder.ErrNoGrid)
	case f.Roots() > 1:
		return fmt.Errorf("there can be no bounds or shape: %w", finder.ErrRoots)
	case d.Shape != nil && tables.ForestOf(f.Tables()) != nil:
		return errors.New("a shape cannot be periodic, or have joins")
	case d.Bounds != nil:
		return reals.Check(d.Bounds, grid.Dimension)
	}
	return nil
}

// Axes returns those of the bounds, on a level whose cube has some side. It is nil without bounds.
func (d Domain) Axes(dimension int, side number.Int) (axes []reals.Axis) {
	for axis := 0; axis < dimension && d.Bounds != nil; axis++ {
		if d.Shape != nil {
			side = number.Of(d.Shape[axis])
		}
		axes = append(axes, reals.AxisOf(d.Bounds, axis, side.Big()))
	}
	return axes
}

// ShapeOption words the option for some sides.
func ShapeOption(sides []uint64) string {
	return "--shape " + strings.ReplaceAll(text.Ints(sides), " ", "")
}

// readPoint writes a row's real coordinates, and the cell that holds them.
func (r Reading) readPoint(row int, axes []reals.Axis, point []*big.Rat, cell []number.Int) (err error) {
	for i, axis := range axes {
		field := r.Coordinate(row, i)
		point[i], err = field.Real()
		if err != nil {
			return err
		}
		x, err := axis.Cell(point[i])
		if err != nil {
			return field.Blame(err)
		}
		cell[i] = number.FromBig(x)
	}
	return nil
}

// mayRoundTo reports whether floats with so many bits may put a row's point into a cell of one axis.
// That is the point's own cell, or one beside it.
func (r *row) mayRoundTo(axis int, cell number.Int, bits uint) bool {
	if cell.Sub(r.cell[axis]).BitLen() > 1 {
		return false
	}
	a, x := r.axes[axis], r.point[axis]
	reach := a.RoundingError(bits)
	first, last, _ := a.Span(new(big.Rat).Sub(x, reach), new(big.Rat).Add(x, reach))
	return first.Cmp(cell.Big()) <= 0 && cell.Big().Cmp(last) <= 0
}

// roundsToItsKey reports whether floats with so many bits may put a row's point into the cell of its key.
func (r *row) roundsToItsKey(bits uint) bool {
	for axis := range r.point {
		if !r.keyValid || !r.cell[axis].Equal(r.rightCell[axis]) && !r.mayRoundTo(axis, r.rightCell[axis], bits) {
			return false
		}
	}
	return true
}

// allowForRounding moves a point at a border to the cell that its key says.
func (r *row) allowForRounding() {
	r.isRounded = r.keyValid && !r.placedRightly() && r.roundsToItsKey(reals.Float64Bits)
	if r.isRounded {
		copy(r.cell, r.rightCell)
	}
}

func (c *check) describePoint(r *row) string {
	var written []string
	for axis := range r.point {
		written = append(written, text.Safe(text.Clip(string(c.Coordinate(r.number, axis).Text), 40)))
	}
	given := "which no cell has"
	if r.keyValid {
		given = "that of the cell " + c.WriteCell(r.rightCell)
	}
	return fmt.Sprintf("the point (%s) has index %s, %s; it lies in the cell %s, which has index %s",
		strings.Join(written, ", "), c.WriteKey(r.number), given, c.WriteCell(r.cell), c.writeKey(c.rightKey(r)))
}

// fitsAs reports whether every row is placed rightly in another domain.
func (c *check) fitsAs(d Domain) bool {
	other := c.Reading
	other.Domain = d
	there, err := newCheck(c.ctx, c.finder, other)
	return err == nil && there.all((*row).placedRightly)
}

func (c *check) otherScale() string {
	rescaled := reals.Rescaled(c.Bounds)
	if !c.fitsAs(Domain{rescaled, c.Shape}) {
		return ""
	}
	how := map[finder.Scale]string{finder.Even: "the number of cells", finder.Ends: "the number of cells less one"}[reals.ScaleOf(rescaled)]
	return fmt.Sprintf("Every row fits --scale %v: the code multiplies a point's share of the bounds by %s.", reals.ScaleOf(rescaled), how)
}

func (c *check) upperEdge() string {
	wraps := true
	atEdge := c.allWrong(func(r *row) bool {
		wrapped := slices.Clone(r.cell)
		found := false
		for i, axis := range r.axes {
			if new(big.Rat).Sub(axis.High, r.point[i]).Cmp(axis.RoundingError(reals.Float64Bits)) <= 0 {
				wrapped[i], found = number.Int{}, true
			}
		}
		wraps = wraps && r.keyValid && !slices.ContainsFunc(r.axesUnlike(wrapped), func(axis int) bool {
			return !r.mayRoundTo(axis, r.rightCell[axis], reals.Float64Bits)
		})
		return found
	})
	const remedy = " The upper bound belongs to the last cell, so clamp the scaled coordinate to that."
	switch {
	case atEdge && wraps:
		return "Only points on the upper edge are wrong, and they wrap round to cell 0." + remedy
	case atEdge && len(c.wrong) < c.Len():
		return "Only points on the upper edge are wrong." + remedy
	}
	return ""
}

// axesUnlike returns those on which a cell differs from that of the row's key.
func (r *row) axesUnlike(cell []number.Int) (axes []int) {
	for axis, x := range cell {
		if !x.Equal(r.rightCell[axis]) {
			axes = append(axes, axis)
		}
	}
	return axes
}

func (c *check) lowPrecision() string {
	if !c.allWrong(func(r *row) bool { return r.roundsToItsKey(reals.Float32Bits) }) {
		return ""
	}
	return "Each wrong point lies close to the cell of its index, but further than 64-bit floats can err. " +
		"The code may work in 32-bit floats, or the points may be printed with fewer digits than it used."
}

func (c *check) gaps() string {
	if !c.fitsAs(Domain{Bounds: c.Bounds}) {
		return ""
	}
	return "The keys have gaps: they are positions on the curve through the whole cube, and not ranks among the cells of the shape. If that is meant, leave out --shape."
}
