package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/model"
)

// TestTheCatalogueHasWhatTheCheckerDerives holds all but the times.
func TestTheCatalogueHasWhatTheCheckerDerives(t *testing.T) {
	page, errPage := os.ReadFile("../../docs/choosing.md")
	paths, errPaths := filepath.Glob("../../plugins/catalogue/curves/*.toml")
	if errPage != nil || errPaths != nil || len(paths) != strings.Count(string(page), "](../plugins/catalogue/curves/") {
		t.Fatalf("the page does not list the %d curves (%v, %v)", len(paths), errPage, errPaths)
	}
	words := map[checker.Status]string{checker.Pass: "yes", checker.Fail: "no"}
	for _, path := range paths {
		m := brute.Must(model.ReadFile(path))
		r := checker.Verify(t.Context(), m)
		if r.Verdict == checker.Regular && (r.Continuous.Status == checker.Fail || m.IsForest()) {
			continue // it has no row, since no ratio is bounded or none is defined
		}
		l, err := checker.Measure(t.Context(), m, 1e-7)
		if err != nil || l.Stopped != nil || r.Verdict != checker.Regular {
			t.Fatalf("%s is %s (%v)", path, r.Verdict, err)
		}
		row := fmt.Sprintf("| ![](pictures/curves/%[1]s.svg) | [%[1]s](../plugins/catalogue/curves/%[1]s.toml) | %d | %s | %s | %s | %.2f | %.2f | %.2f | %.2f |",
			m.Name(), len(m.States()), words[r.Continuous.Status], words[r.Closed.Status], words[r.Property(checker.Palindrome).Status],
			l.L1.High, l.L2.High, l.LInfinity.High, l.Box.High)
		if !strings.Contains(string(page), row) {
			t.Errorf("the page lacks the row\n%s", row)
		}
	}
}
