package parallel_test

import (
	"context"
	"errors"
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
