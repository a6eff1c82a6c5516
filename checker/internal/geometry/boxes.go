package geometry

import (
	"cmp"
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/exact"
)

// A box holds the least and the largest value of each coordinate, in turn.
type box exact.Vector

// A turnedSolid is a solid under a linear map, given by its key.
type turnedSolid struct {
	solid *Solid
	axes  string
}

// A boxCache holds the box of each solid under each linear map. Most children are
// translates of a few.
type boxCache struct {
	boxes       map[turnedSolid]box
	storedBytes int // roughly
}

// of returns the box of a solid's image.
func (c *boxCache) of(s *Solid, image exact.Affine) box {
	key := turnedSolid{s, exact.Key(image.Axes...)}
	if c.boxes == nil {
		c.boxes = map[turnedSolid]box{}
	}
	if c.boxes[key] == nil {
		linear := exact.Affine{Origin: make(exact.Vector, len(image.Origin)), Axes: image.Axes}
		for _, axis := range exact.Identity(len(image.Origin)).Axes {
			least, _ := s.least(linear, axis)
			largest, _ := s.extent(linear, axis)
			c.boxes[key] = append(c.boxes[key], least, largest)
		}
		c.storedBytes += 2 * len(key.axes)
	}
	b := slices.Clone(c.boxes[key])
	for i := range b {
		b[i] = b[i].Add(image.Origin[i/2])
	}
	return b
}

// closeBoxes returns, in order, the pairs of a left and a right box that meet in
// dimension d-1 or more. No other solids can. It stops at the given number.
func closeBoxes(ctx context.Context, left, right []box, most int) ([][2]int, error) {
	if len(left) == 0 || len(right) == 0 {
		return nil, nil
	}
	ranked := rank(slices.Concat(left, right))
	lefts, rights := ranked[:len(left)], ranked[len(left):]

	// With the right boxes sorted by where they start on axis 0, those that reach
	// a given left box are nearly all in one run.
	order := make([]int, len(rights))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, k int) int { return cmp.Compare(rights[i][0], rights[k][0]) })
	reach := make([]int32, len(order)) // the furthest end up to each place in order
	for n, i := range order {
		reach[n] = max(rights[i][1], reach[max(n-1, 0)])
	}

	var pairs [][2]int
	for i, l := range lefts {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		found := len(pairs)
		for n, _ := slices.BinarySearch(reach, l[0]); n < len(order) && rights[order[n]][0] <= l[1]; n++ {
			if shareFacet(l, rights[order[n]]) {
				pairs = append(pairs, [2]int{i, order[n]})
			}
		}
		slices.SortFunc(pairs[found:], func(a, b [2]int) int { return cmp.Compare(a[1], b[1]) })
		if len(pairs) >= most {
			return pairs[:most], nil
		}
	}
	return pairs, nil
}

// rank replaces each bound by its rank on its axis, which compares the same.
func rank(boxes []box) [][]int32 {
	ranked := make([][]int32, len(boxes))
	for i, b := range boxes {
		ranked[i] = make([]int32, len(b))
	}
	for low := 0; low < len(boxes[0]); low += 2 {
		values := make(exact.Vector, 0, 2*len(boxes))
		for _, b := range boxes {
			values = append(values, b[low], b[low+1])
		}
		slices.SortFunc(values, exact.Number.Cmp)
		values = slices.CompactFunc(values, exact.Number.Equal)
		for i, b := range boxes {
			for _, bound := range []int{low, low + 1} {
				r, _ := slices.BinarySearchFunc(values, b[bound], exact.Number.Cmp)
				ranked[i][bound] = int32(r)
			}
		}
	}
	return ranked
}

// shareFacet reports whether two boxes meet, in a mere point on at most one axis.
func shareFacet(a, b []int32) bool {
	flat := false
	for low := 0; low+1 < len(a); low += 2 {
		width := min(a[low+1], b[low+1]) - max(a[low], b[low])
		if width < 0 || width == 0 && flat {
			return false
		}
		flat = flat || width == 0
	}
	return true
}
