// Package parallel starts all of the module's goroutines. It shares independent work among
// the processor's cores, and bounds the wait for work that has been cancelled.
//
// No panic is lost, and none passes for a result: it is raised again, as a [*Panic], in
// the goroutine that waits for the work.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Group is like a [sync.WaitGroup], but its Wait panics if any of the work did.
type Group struct {
	running sync.WaitGroup
	first   atomic.Pointer[Panic]
}

// Go calls work in a new goroutine.
func (g *Group) Go(work func()) {
	g.running.Go(func() {
		watch(work, func(p *Panic) { g.first.CompareAndSwap(nil, p) })
	})
}

// Wait returns once all the work has.
func (g *Group) Wait() {
	g.running.Wait()
	if p := g.first.Load(); p != nil {
		panic(p)
	}
}

// Detach calls work in a new goroutine that nobody waits for. For its panic, see
// [HandleStrayPanics].
func Detach(work func()) {
	go watch(work, func(p *Panic) {
		if p != nil {
			reportStray(p)
		}
	})
}

// For calls work for each number below count, in any order. If ctx ends, it leaves
// the rest undone and returns the cause.
func For(ctx context.Context, count int, work func(int)) error {
	var workers Group
	var taken atomic.Int64
	for range min(count, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(count) && ctx.Err() == nil && workers.first.Load() == nil; i = taken.Add(1) - 1 {
				work(int(i))
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

// Await returns what work returns, unless ctx ends and work does not notice within the
// grace period: it may be blocked on input, or deep in one huge multiplication. Await
// then returns the cause, and leaves work to end by itself, as [Detach] does.
func Await[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var result T
	var err error
	ended := make(chan *Panic)
	abandoned := make(chan struct{})
	go watch(func() { result, err = work() }, func(p *Panic) {
		select {
		case ended <- p:
		case <-abandoned:
			if p != nil {
				reportStray(p)
			}
		}
	})

	cancelled := ctx.Done()
	var graceOver <-chan time.Time
	for {
		select {
		case p := <-ended:
			if p != nil {
				panic(p)
			}
			return result, err
		case <-cancelled:
			cancelled = nil
			graceOver = time.After(grace)
		case <-graceOver:
			close(abandoned)
			var nothing T
			return nothing, context.Cause(ctx)
		}
	}
}
