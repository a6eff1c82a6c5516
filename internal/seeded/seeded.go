// Package seeded runs property tests from a fixed seed, so that a run repeats.
package seeded

import (
	"flag"
	"strconv"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// chosen holds the flags given on the command line, read before Check sets any.
var chosen = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	flag.Visit(func(f *flag.Flag) { names[f.Name] = true })
	return names
})

// Check tries property on the given number of cases. The flags -rapid.seed and
// -rapid.checks override the seed and the number. Since rapid takes both only
// as flags, tests that call Check must not be parallel.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	if testing.Short() {
		t.Skip("property tests are left out with -short")
	}
	for name, value := range map[string]string{
		"rapid.seed":       "171006384",
		"rapid.checks":     strconv.Itoa(cases),
		"rapid.nofailfile": "true",
	} {
		if chosen()[name] {
			continue
		}
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
