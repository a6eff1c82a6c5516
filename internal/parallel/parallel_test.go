package parallel_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sfccheck/sfccheck/internal/parallel"
)

func TestAwaitLeavesWorkThatIgnoresItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for busy, want := range map[time.Duration]error{2500 * time.Millisecond: nil, time.Hour: context.DeadlineExceeded} {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			start := time.Now()
			got, err := parallel.Await(ctx, time.Second, func() (bool, error) {
				time.Sleep(busy)
				return true, nil
			})
			if !errors.Is(err, want) || got != (want == nil) || time.Since(start) != min(busy, 3*time.Second) {
				t.Errorf("busy for %v: got %v, %v after %v", busy, got, err, time.Since(start))
			}
			cancel()
		}
		time.Sleep(time.Hour) // so that the work has ended
	})
}

func explode() { panic("planted") }

func TestAPanicReachesTheGoroutineThatWaits(t *testing.T) {
	await := func(work func()) {
		_, _ = parallel.Await(t.Context(), time.Second, func() (int, error) {
			work()
			return 0, nil
		})
	}
	inGroup := func(work func()) {
		var g parallel.Group
		g.Go(func() {})
		g.Go(work)
		g.Wait()
	}
	for name, run := range map[string]func(work func()){
		"Await":  await,
		"Group":  inGroup,
		"For":    func(work func()) { _ = parallel.For(t.Context(), 100, func(int) { work() }) },
		"nested": func(work func()) { await(func() { inGroup(work) }) },
	} {
		p := parallel.Catch(func() { run(explode) })
		if p == nil || p.Value != "planted" || !strings.HasPrefix(p.Stack, "\tin parallel_test.explode (parallel_test.go:") {
			t.Errorf("%s: caught %v", name, p)
		}
		if parallel.Catch(func() { run(runtime.Goexit) }) == nil {
			t.Errorf("%s: work that never returned passed for done", name)
		}
		if p := parallel.Catch(func() { run(func() {}) }); p != nil {
			t.Errorf("%s: caught %v from work that returned", name, p)
		}
	}
}

func TestAPanicThatNobodyWaitsForGoesToTheHandler(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		strays := make(chan *parallel.Panic, 2)
		parallel.HandleStrayPanics(func(p *parallel.Panic) { strays <- p })
		parallel.Detach(explode)

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := parallel.Await(ctx, time.Second, func() (int, error) {
			time.Sleep(time.Hour)
			panic("planted")
		})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		for range 2 {
			if p := <-strays; p.Value != "planted" {
				t.Errorf("caught %v", p)
			}
		}
	})
}
