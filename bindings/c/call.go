//go:build cgo

// The package in this folder is libsfccheck, the C interface that sfccheck.h declares. The script
// "build" compiles it. It converts arguments and errors, and holds no algorithm.
package main

// #include "call.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/mesh"
	"github.com/sfccheck/sfccheck/registry"
)

func main() {}

// Work that an interrupted call has left behind has nobody to return its panic to, and must not end the host.
func init() {
	parallel.HandleStrayPanics(func(p *parallel.Panic) { fmt.Fprintln(os.Stderr, "sfccheck: a fault after its call had ended:", p) })
}

// A statusError has a status of its own.
type statusError struct {
	status C.sfc_status
	error
}

var errInterrupted = statusError{C.SFC_INTERRUPTED, errors.New("the call was interrupted")}

func statusOf(err error) C.sfc_status {
	own, hasOwn := errors.AsType[statusError](err)
	_, isOfAPlugin := errors.AsType[*registry.Failure](err)
	switch {
	case err == nil:
		return C.SFC_OK
	case hasOwn:
		return own.status
	case isOfAPlugin || errors.Is(err, mesh.ErrTooLarge):
		return C.SFC_FAILED
	case errors.Is(err, checker.ErrNotSound) || errors.Is(err, checker.ErrNotConforming) || errors.Is(err, mesh.ErrModel):
		return C.SFC_UNSOUND
	}
	return C.SFC_INVALID
}

// answer runs a call, and turns its error, a panic or a bad address into a status and a message.
func answer(call *C.sfc_call, work func() error) C.sfc_status {
	var err error
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	if caught := parallel.Catch(func() { err = work() }); caught != nil {
		err = statusError{C.SFC_FAILED, fmt.Errorf("a fault in sfccheck, or an array that is shorter than the call needs: %w", caught)}
	}
	message, room := "", unsafe.Slice((*byte)(unsafe.Pointer(&call.message[0])), len(call.message))
	if err != nil {
		message = err.Error()
	}
	message = strings.ToValidUTF8(message[:min(len(message), len(room)-1)], "")
	room[copy(room, message)] = 0
	return statusOf(err)
}

// answerLong is like answer, for work that heeds the flag of sfc_watch.
func answerLong(call *C.sfc_call, work func(context.Context) error) C.sfc_status {
	return answer(call, func() error {
		if call.interrupt == nil {
			return work(context.Background())
		}
		flag := (*int32)(unsafe.Pointer(call.interrupt))
		if atomic.LoadInt32(flag) != 0 {
			return errInterrupted
		}
		ctx, cancel := context.WithCancelCause(context.Background())
		var watcher parallel.Group
		watcher.Go(func() { cancelWhenSet(ctx, flag, cancel) })
		defer watcher.Wait() // the flag need not outlast the call
		defer cancel(nil)
		return work(ctx)
	})
}

func cancelWhenSet(ctx context.Context, flag *int32, cancel context.CancelCauseFunc) {
	ticks := time.NewTicker(20 * time.Millisecond)
	defer ticks.Stop()
	for atomic.LoadInt32(flag) == 0 {
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
		}
	}
	cancel(errInterrupted)
}

// arguments collects what is wrong with those of a call. After an error, its results are not to be used.
type arguments struct{ err error }

func (a *arguments) fail(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

// array views the caller's memory as so many rows of Go's numbers, which must have the size of C's.
func array[Go, Theirs any](a *arguments, name string, first *Theirs, rows C.size_t, width int) []Go {
	switch {
	case rows == 0 || width <= 0:
		return nil
	case first == nil:
		a.fail("%s is NULL", name)
	case uint64(rows) > math.MaxInt/uint64(unsafe.Sizeof(*first))/uint64(width):
		a.fail("%s cannot have %d entries", name, rows)
	default:
		return unsafe.Slice((*Go)(unsafe.Pointer(first)), int(rows)*width)
	}
	return nil
}

func need[T any](a *arguments, name string, pointer *T) {
	if pointer == nil {
		a.fail("%s is NULL", name)
	}
}

// choice reports whether an enumeration of two values has the second.
func choice[T ~uint32 | ~int32](a *arguments, name string, value T) bool {
	if value != 0 && value != 1 {
		a.fail("there is no %s %d", name, value)
	}
	return value == 1
}

// report sets a count, and refuses one past the capacity.
func report(count *C.size_t, needed int, capacity C.size_t) error {
	*count = C.size_t(needed)
	if *count > capacity {
		return statusError{C.SFC_TOO_SMALL, fmt.Errorf("the result has %d entries, but the capacity is %d", needed, capacity)}
	}
	return nil
}
