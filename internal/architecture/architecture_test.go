package architecture

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/sfccheck/sfccheck/"

// floors lists the folders from the top down. Each may import only from later floors,
// and from its own internal folder.
var floors = [][]string{
	{"examples", "cmd/sfccheck", "bindings"},
	{"cmd/sfccheck/internal"},
	{"plugins/catalogue/builtin"},
	{"registry"},
	{"plugins"},
	{"prove"},
	{"checker"},
	{"checker/internal"},
	{"audit"},
	{"mesh"},
	{"finder"},
	{"model", "hull", "iso"},
	{"internal"},
}

// testHelpers may import anything, and only tests may import them.
var testHelpers = []string{"internal/brute", "internal/seeded", "internal/testenv", "prove/internal/wasmtest"}

// place returns the innermost listed folder that holds a package, and its floor.
func place(t *testing.T, pkg string) (folder string, floor int) {
	for n, folders := range floors {
		for _, f := range folders {
			if strings.HasPrefix(pkg+"/", f+"/") && len(f) > len(folder) {
				folder, floor = f, n
			}
		}
	}
	if folder == "" {
		t.Fatalf("%s lies in none of the listed folders", pkg)
	}
	return folder, floor
}

// list returns a field of "go list" for each of the module's packages.
func list(t *testing.T, field string) map[string][]string {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .`+field+` " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	all := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		words := strings.Fields(line)
		all[strings.TrimPrefix(words[0], module)] = words[1:]
	}
	if all["finder"] == nil {
		t.Fatalf("go list printed %q", out)
	}
	return all
}

func TestImportsRunOneWay(t *testing.T) {
	for pkg, imports := range list(t, "Imports") {
		folder, floor := place(t, pkg)
		for _, path := range imports {
			imported, isOurs := strings.CutPrefix(path, module)
			if !isOurs || slices.Contains(testHelpers, pkg) {
				continue
			}
			otherFolder, otherFloor := place(t, imported)
			withinFolder := otherFolder == folder && strings.Contains("/"+imported, "/internal/")
			if otherFloor <= floor && !withinFolder || slices.Contains(testHelpers, imported) {
				t.Errorf("%s may not import %s", pkg, imported)
			}
		}
	}
}

func TestLibrariesLinkNeitherGRPCNorDrawing(t *testing.T) {
	for pkg, dependencies := range list(t, "Deps") {
		if _, floor := place(t, pkg); floor <= slices.IndexFunc(floors, func(f []string) bool { return f[0] == "registry" }) {
			continue
		}
		for _, path := range dependencies {
			if strings.HasPrefix(path, "google.golang.org/grpc") || strings.HasPrefix(path, "gonum.org/v1/plot") {
				t.Errorf("%s links %s", pkg, path)
			}
		}
	}
}

// inspectSource calls visit with each node of each Go file that is not generated.
func inspectSource(t *testing.T, visit func(n ast.Node, at token.Position)) {
	files := token.NewFileSet()
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.ParseComments)
		if err != nil || ast.IsGenerated(file) {
			return err
		}
		for n := range ast.Preorder(file) {
			visit(n, files.Position(n.Pos()))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestOnlyTheProverLinksWebAssembly(t *testing.T) {
	for pkg, dependencies := range list(t, "Deps") {
		links := slices.Contains(dependencies, "github.com/tetratelabs/wazero")
		if folder, _ := place(t, pkg); links && folder != "prove" && !strings.HasPrefix(folder, "cmd/") {
			t.Errorf("%s links wazero", pkg)
		}
	}
}

func TestNoAssignmentHidesInAHead(t *testing.T) {
	inspectSource(t, func(n ast.Node, at token.Position) {
		var head ast.Stmt
		switch statement := n.(type) {
		case *ast.SwitchStmt:
			head = statement.Init
		case *ast.IfStmt:
			if short, ok := statement.Init.(*ast.AssignStmt); !ok || short.Tok != token.DEFINE {
				head = statement.Init
			}
		}
		if head != nil {
			t.Errorf("%v: give this a line of its own", at)
		}
	})
}

// Any other goroutine's panic would bypass the command's report of it.
func TestOnlyPackageParallelStartsGoroutines(t *testing.T) {
	inspectSource(t, func(n ast.Node, at token.Position) {
		path := filepath.ToSlash(at.Filename)
		if strings.HasSuffix(path, "_test.go") || strings.Contains(path, "/internal/parallel/") || strings.Contains(path, "/examples/") {
			return
		}
		_, isGo := n.(*ast.GoStmt)
		selector, isSelector := n.(*ast.SelectorExpr)
		if isGo || isSelector && selector.Sel.Name == "WaitGroup" {
			t.Errorf("%v: use package parallel", at)
		}
	})
}
