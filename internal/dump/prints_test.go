package dump_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// eachPrint runs a test on each file of a folder of testdata. Those of pandas, NumPy, polars,
// DuckDB and SQLite are what these printed. The others are typed in their printers' manner.
func eachPrint(t *testing.T, folder string, test func(t *testing.T, name, content string)) {
	files, err := os.ReadDir(filepath.Join("testdata", folder))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join("testdata", folder, file.Name()))
		if err != nil {
			t.Fatal(err)
		}
		t.Run(file.Name(), func(t *testing.T) { test(t, file.Name(), string(content)) })
	}
}

func TestDefaultPrintsAreRead(t *testing.T) {
	eachPrint(t, "whole", func(t *testing.T, name, content string) {
		if got, err := read(t, content); err != nil || got != "0(1, 2)100000(3, 4)" {
			t.Errorf("got %s (%v)", got, err)
		}
		var names []string
		if _, err := queries(t, content, 2, nil); err != nil && strings.Contains(err.Error(), "3 coordinates") {
			names = []string{"_", "x", "y"} // the print has no names
		}
		got, err := queries(t, content, 2, names)
		if err != nil || !strings.Contains(got, ":(1, 2) ") || !strings.HasSuffix(got, ":(3, 4) ") || strings.Count(got, ":") != 2 {
			t.Errorf("as queries, %s gives %s (%v)", name, got, err)
		}
	})
}

func TestAShortenedPrintIsRefusedForThatReason(t *testing.T) {
	eachPrint(t, "shortened", func(t *testing.T, name, content string) {
		what, _, _ := strings.Cut(name, "-")
		_, errTable := read(t, content)
		_, errQueries := queries(t, content, 2, []string{"_", "x", "y"})
		for _, err := range []error{errTable, errQueries} {
			if err == nil || !strings.Contains(err.Error(), "left out") || !strings.Contains(err.Error(), what) {
				t.Errorf("got %v", err)
			}
		}
	})
}
