//go:build cgo

package main

// #include "call.h"
import "C"

import (
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

// rootsOf views the roots of some cells. They may be left out only if there is one root.
func (g gridLevel) rootsOf(a *arguments, roots *C.uint32_t, count C.size_t) []uint32 {
	if roots == nil && a.err == nil && g.finder.Roots() > 1 && count > 0 {
		a.fail("the curve has %d roots, so each cell needs its own, in the argument for roots", g.finder.Roots())
	}
	if roots == nil {
		return nil
	}
	return array[uint32](a, "roots", roots, count, 1)
}

//export goEncode
func goEncode(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, count C.size_t, roots *C.uint32_t, cells, keys *C.uint64_t) C.sfc_status {
	return answer(call, func() error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		ofCells, in, out := g.rootsOf(a, roots, count), array[uint64](a, "cells", cells, count, g.dimension), array[uint64](a, "keys", keys, count, 1)
		switch {
		case a.err != nil || count == 0:
			return a.err
		case ofCells != nil:
			return g.finder.PositionsIn(int(level), ofCells, in, out)
		}
		return g.finder.PositionsOf(int(level), in, out)
	})
}

//export goDecode
func goDecode(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, count C.size_t, keys *C.uint64_t, roots *C.uint32_t, cells *C.uint64_t) C.sfc_status {
	return answer(call, func() error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		in, ofCells, out := array[uint64](a, "keys", keys, count, 1), g.rootsOf(a, roots, count), array[uint64](a, "cells", cells, count, g.dimension)
		if a.err != nil {
			return a.err
		}
		for i := range ofCells {
			root, err := g.Root(in[i])
			if err != nil {
				return err
			}
			ofCells[i] = uint32(root)
		}
		return g.finder.CoordinatesOf(int(level), in, out)
	})
}

func (g gridLevel) boundsOf(a *arguments, corners *C.double, scale C.sfc_scale) (bounds *finder.Bounds) {
	both := array[float64](a, "bounds", corners, 2, g.dimension)
	rule := finder.Even
	if choice(a, "scale", scale) {
		rule = finder.Ends
	}
	if a.err == nil {
		bounds, a.err = finder.NewBounds(both[:g.dimension], both[g.dimension:], rule)
	}
	return bounds
}

//export goEncodePoints
func goEncodePoints(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, corners *C.double, scale C.sfc_scale, count C.size_t, points *C.double, keys *C.uint64_t) C.sfc_status {
	return answer(call, func() error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		bounds, in, out := g.boundsOf(a, corners, scale), array[float64](a, "points", points, count, g.dimension), array[uint64](a, "keys", keys, count, 1)
		if a.err != nil {
			return a.err
		}
		return g.PositionsAt(bounds, in, out)
	})
}

//export goRanks
func goRanks(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, shape *C.uint64_t, count C.size_t, keys, ranks *C.uint64_t) C.sfc_status {
	return answer(call, func() error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		sides, in, out := array[uint64](a, "shape", shape, 1, g.dimension), array[uint64](a, "keys", keys, count, 1), array[uint64](a, "ranks", ranks, count, 1)
		if a.err != nil {
			return a.err
		}
		box, err := g.Shape(sides)
		if err != nil {
			return err
		}
		for i, key := range in {
			var inside bool
			out[i], inside = box.Rank(key)
			if !inside {
				return fmt.Errorf("entry %d, with key %d, is %w: its cell does not lie in the shape (%s)", i, key, finder.ErrRange, text.Ints(sides))
			}
		}
		return nil
	})
}

//export goNeighbors
func goNeighbors(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, count C.size_t, keys *C.uint64_t, facets *C.uint16_t, neighbors *C.uint64_t, back *C.int16_t) C.sfc_status {
	return answer(call, func() error {
		l, err := levelOf(handle, level)
		a := &arguments{err}
		in, across, out := array[uint64](a, "keys", keys, count, 1), array[uint16](a, "facets", facets, count, 1), array[uint64](a, "neighbors", neighbors, count, 1)
		switch {
		case a.err != nil:
			return a.err
		case back != nil:
			return l.NeighborsAcross(in, across, out, array[int16](a, "back", back, count, 1))
		}
		return l.Neighbors(in, nil, across, out)
	})
}

//export goSurrounding
func goSurrounding(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, count C.size_t, keys, around *C.uint64_t) C.sfc_status {
	return answer(call, func() error {
		g, err := gridLevelOf(handle, level)
		a, cube := &arguments{err}, 1
		for range g.dimension {
			cube *= 3
		}
		in, out := array[uint64](a, "keys", keys, count, 1), array[uint64](a, "around", around, count, cube-1)
		if a.err != nil {
			return a.err
		}
		return g.Surrounding(in, out)
	})
}
