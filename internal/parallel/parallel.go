// Package parallel shares independent work among the processor's cores, and bounds
// the wait for work that has been cancelled.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// For calls work for each number below count, in any order. If ctx ends, it leaves
// the rest undone and returns the cause.
func For(ctx context.Context, count int, work func(int)) error {
	var workers sync.WaitGroup
	var taken atomic.Int64
	for range min(count, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(count) && ctx.Err() == nil; i = taken.Add(1) - 1 {
				work(int(i))
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

// Await returns what work returns, unless ctx ends and work does not notice within the
// grace period: it may be blocked on input, or deep in one huge multiplication. Await
// then returns the cause, and leaves work to end by itself.
func Await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var result T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = work()
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case <-done:
		return result, err
	case <-time.After(grace):
		var nothing T
		return nothing, context.Cause(ctx)
	}
}
