package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWildcardsMatchAsOnWindows(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"a.toml", "b.TOML", "c.txt", "old[1]/d.toml", "old1/e.toml"} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, nil, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]string{
		"hilbert:d=3 *.toml -": "hilbert:d=3 a.toml b.TOML -",
		"?.txt":                "c.txt",
		"old[1]/*.toml":        "old[1]/d.toml",
		"OLD*/*.toml":          "old1/e.toml old[1]/d.toml",
		"*.csv [a].toml":       "*.csv [a].toml",
	} {
		if got := filepath.ToSlash(strings.Join(expandWildcards(strings.Fields(args)), " ")); got != want {
			t.Errorf("%s: got %s, want %s", args, got, want)
		}
	}
}
