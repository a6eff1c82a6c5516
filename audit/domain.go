package audit

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/audit/internal/rows"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/reals"
)

// A Domain says which cells of a grid exist, and what coordinates mean. The zero value is all
// cells, by their own coordinates.
type Domain struct {
	// Bounds, unless nil, says that coordinates are real numbers. The cells that exist fill the bounds.
	Bounds *finder.Bounds
	// Shape, unless nil, has the sides of the box at the origin whose cells exist. A key is then a
	// cell's rank among those.
	Shape []uint64
}

// HardCasesIn is [HardCases] within a domain. With a shape, positions are ranks. With bounds, each case has
// a point: the middle of a hard cell, an end of the bounds, or a float beside a border.
func HardCasesIn(ctx context.Context, f *finder.Finder, level int, seed uint64, d Domain) (cases []Case, complete bool, err error) {
	whole, complete, err := HardCases(ctx, f, level, seed)
	if err != nil || d.Bounds == nil && d.Shape == nil {
		return whole, complete, err
	}
	answers, err := rows.NewAnswers(f, level, rows.Domain(d))
	if err != nil {
		return nil, false, err
	}
	for _, cell := range cellsInShape(whole, d.Shape) {
		cases = append(cases, Case{Coordinates: cell})
	}
	if d.Bounds != nil {
		cases = hardPoints(cases, answers.Axes())
	}
	for i := range cases {
		if ctx.Err() != nil {
			return nil, false, context.Cause(ctx)
		}
		answer(&cases[i], answers)
	}
	order := func(a, b Case) int { return cmp.Or(a.Position.Cmp(b.Position), slices.Compare(a.Point, b.Point)) }
	slices.SortFunc(cases, order)
	return slices.CompactFunc(cases, func(a, b Case) bool { return order(a, b) == 0 }), complete, nil
}

func answer(c *Case, answers *rows.Answers) {
	var cell []number.Int
	for _, x := range c.Coordinates {
		cell = append(cell, number.FromBig(x))
	}
	key, neighbors := answers.Of(cell)
	c.Position, c.Neighbors = key.Big(), make([]*big.Int, len(neighbors))
	for facet, other := range neighbors {
		if other != nil {
			c.Neighbors[facet] = other.Big()
		}
	}
}

// cellsInShape moves each cell into the shape in two ways: wrapped round, and onto its border.
func cellsInShape(cases []Case, shape []uint64) (cells [][]*big.Int) {
	for _, c := range cases {
		wrapped, clamped := slices.Clone(c.Coordinates), slices.Clone(c.Coordinates)
		for axis, side := range shape {
			x := c.Coordinates[axis].Uint64()
			wrapped[axis] = new(big.Int).SetUint64(x % side)
			clamped[axis] = new(big.Int).SetUint64(min(x, side-1))
		}
		cells = append(cells, wrapped)
		if shape != nil {
			cells = append(cells, clamped)
		}
	}
	return cells
}

// hardPoints takes cases that have only coordinates.
func hardPoints(cells []Case, axes []reals.Axis) (points []Case) {
	const bordersWanted = 32
	add := func(point []string) {
		c := Case{Point: point}
		for i, written := range point {
			x, _ := reals.Parse([]byte(written)) // all come from package reals
			c.Coordinates = append(c.Coordinates, axes[i].Clipped(x))
		}
		points = append(points, c)
	}
	var lowest, highest []string
	for _, axis := range axes {
		lowest = append(lowest, reals.Decimal(axis.Low))
		highest = append(highest, reals.Decimal(axis.High))
	}
	add(lowest)
	add(highest)
	for n, c := range cells {
		middle := middleOf(c.Coordinates, axes)
		if middle == nil {
			continue
		}
		add(middle)
		for i := 0; i < len(axes) && n%(1+len(cells)/bordersWanted) == 0; i++ {
			for _, x := range append(floatsAround(axes[i], axes[i].Start(c.Coordinates[i])), lowest[i], highest[i]) {
				add(slices.Replace(slices.Clone(middle), i, i+1, x))
			}
		}
	}
	return points
}

// middleOf returns floats near the middle of a cell, or nil if there are none in the bounds.
func middleOf(cell []*big.Int, axes []reals.Axis) (point []string) {
	for i, axis := range axes {
		middle := new(big.Rat).Add(axis.Start(cell[i]), axis.Start(new(big.Int).Add(cell[i], big.NewInt(1))))
		written, ok := writeUnambiguous(axis, reals.Float(middle.Quo(middle, big.NewRat(2, 1))))
		if !ok {
			return nil
		}
		point = append(point, written)
	}
	return point
}

// floatsAround returns the few floats that are nearest to a border.
func floatsAround(axis reals.Axis, border *big.Rat) (all []string) {
	const toEachSide = 2
	x := reals.Float(border)
	for range toEachSide {
		x = math.Nextafter(x, math.Inf(-1))
	}
	for range 2*toEachSide + 1 {
		if written, ok := writeUnambiguous(axis, x); ok {
			all = append(all, written)
		}
		x = math.Nextafter(x, math.Inf(1))
	}
	return all
}

// writeUnambiguous reports whether a float and its shortest decimal lie in one cell of the bounds.
func writeUnambiguous(axis reals.Axis, x float64) (string, bool) {
	written := reals.WriteFloat(x)
	decimal, err := reals.Parse([]byte(written))
	if err != nil {
		return "", false
	}
	ofDecimal, errDecimal := axis.Cell(decimal)
	ofFloat, errFloat := axis.Cell(new(big.Rat).SetFloat64(x))
	return written, errDecimal == nil && errFloat == nil && ofDecimal.Cmp(ofFloat) == 0
}
