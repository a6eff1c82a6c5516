package registry

import (
	"time"

	"github.com/sfccheck/sfccheck/internal/parallel"
)

// forever switches off the time-outs of go-plugin and gRPC, so that only ours counts.
const forever = 100 * 365 * 24 * time.Hour

// afterRunning calls expire once this process has run for the given time, unless that is
// 0 or stop is called first. It waits in short steps, and a step that took much longer,
// as under Ctrl-Z, counts only as one.
func afterRunning(patience time.Duration, expire func()) (stop func()) {
	if patience <= 0 {
		return func() {}
	}
	const steps = 20
	stopped := make(chan struct{})
	parallel.Detach(func() {
		for range steps {
			select {
			case <-stopped:
				return
			case <-time.After(patience / steps):
			}
		}
		expire()
	})
	return func() { close(stopped) }
}
