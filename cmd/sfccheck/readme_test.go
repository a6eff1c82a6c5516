package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// block returns the README's last block of code in a language.
func block(t *testing.T, language string) string {
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	all := blocks(string(readme), language)
	return all[len(all)-1]
}

func TestTheReadmeRunsAsWritten(t *testing.T) {
	folder := t.TempDir()
	program := `package main
import ("context"; "fmt"; "log"; "MODULE/checker"; "MODULE/finder"; "MODULE/model")
func main() {` + block(t, "go") + "}"
	program = strings.ReplaceAll(program, "MODULE", "github.com/sfccheck/sfccheck")
	for name, content := range map[string]string{"sierpinski.toml": block(t, "toml"), "main.go": program} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}

	command, want, _ := strings.Cut(strings.TrimSuffix(block(t, "console"), "  …\n"), "\n")
	if got := printed(t, folder, strings.Fields(command)[1:]...); !strings.HasPrefix(got, want) {
		t.Errorf("%s prints\n%s", command, got)
	}
	printed(t, ".", "go", "build", "-o", filepath.Join(folder, "readme.exe"), filepath.Join(folder, "main.go"))
	if got := printed(t, folder, filepath.Join(folder, "readme.exe")); !strings.HasSuffix(block(t, "go"), "// "+got) {
		t.Errorf("the Go code prints %s", got)
	}
}
