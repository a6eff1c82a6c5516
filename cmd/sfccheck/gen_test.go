package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestGoGenerateJoinsTheUsersPackage(t *testing.T) {
	folder := t.TempDir()
	const generate = "//go:generate" // at the start of a line here, it would run in this package
	for name, content := range map[string]string{
		"go.mod": "module user\n\ngo 1.22\n",
		"main.go": `// Command user is the user's.
package main

import "user/grid"

` + generate + ` sfccheck gen -o finder.go hilbert
` + generate + ` sfccheck gen --prefix grid -o grid/finder.go peano

var bits, steps, offsets, columns, children, split, climb, exists, stateOf, lastPosition int

func main() {
	a, _ := NeighborAt(3, 28, 1)
	println(a, grid.Branching)
}
`} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	printed(t, folder, "go", "generate", "main.go")
	if got := printed(t, folder, "go", "run", "."); got != "35 9\n" {
		t.Errorf("the program prints %q", got)
	}
	if got := printed(t, folder, "go", "list", "-f", "{{.Doc}}", "./..."); got != "Command user is the user's.\n" {
		t.Errorf("the packages' comments are %q", got)
	}
}

func printed(t *testing.T, folder string, words ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", words, err, out)
	}
	return string(out)
}
