package locality

import (
	"math"
)

// A Ratio is something of a stretch of the curve, over the volume that the stretch fills.
type Ratio int

// The first three are the distance of its ends in that norm, to the power d.
const (
	L1 Ratio = iota
	L2
	LInfinity
	Box // the volume of its bounding box
	Ratios
)

// numerator bounds the greatest for a stretch that starts in one cell and ends in another.
// For a distance, that is taken at two corners, since cells are convex and norms are too.
func (r Ratio) numerator(s *stretch) (value interval, corners [2]int) {
	d := len(s.first.origin)
	if r == Box {
		value = interval{1, 1}
		for axis, e := range s.between.bounds {
			e = e.union(s.first.bounds[axis]).union(s.last.bounds[axis])
			side := e.most.distance(e.least)
			value = interval{value.low * side.low, value.high * side.high}
		}
		return value, corners
	}

	for i := 0; i < len(s.first.points); i += d {
		from := s.first.points[i : i+d]
		for k := 0; k < len(s.last.points); k += d {
			far := 0.0
			for axis, x := range s.last.points[k : k+d] {
				far = r.add(far, larger(x.high-from[axis].low, from[axis].high-x.low))
			}
			if far > value.high {
				value.high, corners = far, [2]int{i / d, k / d}
			}
		}
	}
	for axis := range d {
		value.low = r.add(value.low, s.first.points[corners[0]*d+axis].distance(s.last.points[corners[1]*d+axis]).low)
	}
	return interval{r.power(value.low, d), r.power(value.high, d)}, corners
}

// larger is max without its care for NaN, which is slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// add takes one more axis into a norm, or into the square of L2.
func (r Ratio) add(sum, x float64) float64 {
	switch r {
	case L1:
		return sum + x
	case L2:
		return sum + x*x
	}
	return larger(sum, x)
}

func (r Ratio) power(sum float64, d int) float64 {
	if r == L2 {
		sum = math.Sqrt(sum)
	}
	product := 1.0
	for range d {
		product *= sum
	}
	return product
}
