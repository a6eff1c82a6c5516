// Package parallel shares independent work among the processor's cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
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
