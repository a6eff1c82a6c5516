package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestThePageOnPointsRunsAsWritten(t *testing.T) {
	page, err := os.ReadFile("../../docs/points.md")
	if err != nil {
		t.Fatal(err)
	}
	runConsole(t, t.TempDir(), os.Getenv("PATH"), blocks(string(page), "console")[0])
}

func TestThePageOnRootsRunsAsWritten(t *testing.T) {
	page, err := os.ReadFile("../../docs/roots.md")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	runConsole(t, folder, os.Getenv("PATH"), blocks(string(page), "console")[0])
	writeText(t, filepath.Join(folder, "strip.toml"), blocks(string(page), "toml")[0])
	if report := printed(t, folder, "sfccheck", "verify", "strip.toml"); !strings.Contains(report, "2 roots, 2 joins, 4 facets on the border") {
		t.Error(report)
	}
}
