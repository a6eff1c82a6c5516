package rows

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
)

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
