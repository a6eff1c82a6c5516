//go:build cgo

package main

// #include "call.h"
import "C"

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/finder"
)

// A rangeOutput is where a call puts the ranges of a box.
type rangeOutput struct {
	mayCover bool
	room     []finder.Range
	count    *C.size_t
}

func newRangeOutput(a *arguments, fit C.sfc_fit, capacity C.size_t, ranges *C.sfc_range, count *C.size_t) rangeOutput {
	need(a, "count", count)
	return rangeOutput{choice(a, "fit", fit), array[finder.Range](a, "ranges", ranges, capacity, 1), count}
}

func (o rangeOutput) fill(ctx context.Context, box *finder.Box) error {
	*o.count = 0
	if o.mayCover {
		cover, err := box.Cover(len(o.room))
		*o.count = C.size_t(copy(o.room, cover))
		return err
	}
	for r := range box.Ranges() {
		if int(*o.count) == len(o.room) { // to count the rest could take very long
			return statusError{C.SFC_TOO_SMALL, fmt.Errorf("the box has more than %d ranges", len(o.room))}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		o.room[*o.count] = r
		*o.count++
	}
	return nil
}

//export goBox
func goBox(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, corners *C.uint64_t, fit C.sfc_fit, capacity C.size_t, ranges *C.sfc_range, count *C.size_t) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		both, out := array[uint64](a, "box", corners, 2, g.dimension), newRangeOutput(a, fit, capacity, ranges, count)
		if a.err != nil {
			return a.err
		}
		box, err := g.Box(both[:g.dimension], both[g.dimension:])
		if err != nil {
			return err
		}
		return out.fill(ctx, box)
	})
}

//export goBoxOfPoints
func goBoxOfPoints(call *C.sfc_call, handle C.sfc_curve, level C.int32_t, limits *C.double, scale C.sfc_scale, corners *C.double,
	fit C.sfc_fit, capacity C.size_t, ranges *C.sfc_range, count *C.size_t,
) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		g, err := gridLevelOf(handle, level)
		a := &arguments{err}
		bounds, both, out := g.boundsOf(a, limits, scale), array[float64](a, "box", corners, 2, g.dimension), newRangeOutput(a, fit, capacity, ranges, count)
		if a.err != nil {
			return a.err
		}
		box, meets, err := g.BoxAt(bounds, both[:g.dimension], both[g.dimension:])
		if !meets {
			*count = 0
			return err
		}
		return out.fill(ctx, box)
	})
}
