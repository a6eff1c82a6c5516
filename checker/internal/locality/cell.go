package locality

import (
	"math"
	"slices"
)

// A cell is one of the search, in the numbers of the class or junction that it started from.
type cell struct {
	*class
	origin        []interval
	scale, growth interval
	size          interval   // its volume
	points        []interval // by corner and axis
	bounds        bounds

	// It is child number of parent, or else lies at the end of start.
	parent *cell
	number int
	start  []int
	below  []*cell // its children, once they are needed
}

func newCell(of *class, origin []interval, scale, growth interval) *cell {
	d := len(origin)
	c := &cell{class: of, origin: origin, scale: scale, growth: growth, size: of.volume.times(growth), points: make([]interval, len(of.corners))}
	c.bounds = emptyBounds(d)
	for i, x := range of.corners {
		c.points[i] = origin[i%d].plus(x.times(scale))
		c.bounds[i%d] = c.bounds[i%d].union(extent{c.points[i], c.points[i]})
	}
	return c
}

// startingCell returns a cell of a class in that class's own numbers.
func startingCell(of *class, path []int) *cell {
	one := interval{1, 1}
	c := newCell(of, make([]interval, len(of.linear.Origin)), one, one)
	c.start = path
	return c
}

func (c *cell) split() []*cell {
	for j := len(c.below); j < len(c.children); j++ {
		p := c.children[j]
		origin := make([]interval, len(c.origin))
		for axis, x := range p.origin {
			origin[axis] = c.origin[axis].plus(x.times(c.scale))
		}
		child := newCell(p.class, origin, c.scale.times(p.scale), c.growth.times(p.growth))
		child.parent, child.number = c, j
		c.below = append(c.below, child)
	}
	return c.below
}

func (c *cell) fullPath() []int {
	if c.parent == nil {
		return c.start
	}
	return extended(c.parent.fullPath(), c.number)
}

// An extent is the least and the most of one coordinate.
type extent struct{ least, most interval }

func (e extent) union(other extent) extent {
	return extent{
		interval{min(e.least.low, other.least.low), min(e.least.high, other.least.high)},
		interval{max(e.most.low, other.most.low), max(e.most.high, other.most.high)},
	}
}

// bounds is a bounding box, by axis.
type bounds []extent

func emptyBounds(dimension int) bounds {
	top, bottom := math.Inf(1), math.Inf(-1)
	return slices.Repeat(bounds{{interval{top, top}, interval{bottom, bottom}}}, dimension)
}

// A run is some consecutive cells. Its bounds are nil if they are not needed.
type run struct {
	volume interval
	bounds bounds
}

func (r run) with(c *cell) run {
	longer := run{r.volume.plus(c.size), slices.Clone(r.bounds)}
	for axis := range longer.bounds {
		longer.bounds[axis] = longer.bounds[axis].union(c.bounds[axis])
	}
	return longer
}
