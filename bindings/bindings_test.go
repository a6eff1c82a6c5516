//go:build linux

package bindings

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/internal/testenv"
)

// A shell runs commands in a folder of its own, with $repository set.
type shell struct {
	folder string
	env    []string
}

func newShell(t *testing.T) shell {
	repository, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []string{"bash", "cc"} {
		testenv.Program(t, program)
	}
	// go test runs a test again only if a file that the test itself has looked at changes.
	err = filepath.Walk(repository, func(_ string, info os.FileInfo, err error) error {
		if err == nil && info.IsDir() && info.Name() == ".git" {
			return filepath.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return shell{t.TempDir(), append(os.Environ(), "repository="+repository)}
}

func (s shell) run(t *testing.T, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-euc", script)
	complaints := new(strings.Builder)
	cmd.Dir, cmd.Env, cmd.Stderr = s.folder, s.env, complaints
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", script, err, printed, complaints)
	}
	return string(printed)
}

func (s shell) want(t *testing.T, script, want string) {
	t.Helper()
	if got := s.run(t, script); got != want {
		t.Errorf("%s\ngot\n%swant\n%s", script, got, want)
	}
}

func (s shell) write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(s.folder, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// blocks returns a page's blocks of code in one language.
func blocks(t *testing.T, page, language string) (all []string) {
	content, err := os.ReadFile("../docs/" + page)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(content), -1) {
		all = append(all, match[1])
	}
	return all
}

func TestC(t *testing.T) {
	t.Parallel()
	testenv.Program(t, "pkg-config")
	s := newShell(t)
	s.env = append(s.env, "PKG_CONFIG_PATH="+s.folder+"/lib/pkgconfig", "LD_LIBRARY_PATH="+s.folder+"/lib")
	s.run(t, `"$repository/bindings/c/build" .`)

	// On the page, each program is followed by a command that builds and runs it, and by its output.
	for i, example := range []struct{ language, file, compiler string }{{"c", "keys.c", "cc"}, {"fortran", "keys.f90", "gfortran"}} {
		t.Run(example.language, func(t *testing.T) {
			testenv.Program(t, example.compiler)
			s.write(t, example.file, blocks(t, "c-and-fortran.md", example.language)[0])
			command, output, _ := strings.Cut(blocks(t, "c-and-fortran.md", "console")[i], "\n")
			s.want(t, strings.TrimPrefix(command, "$ "), output)
		})
	}
	t.Run("misuse, linked statically", func(t *testing.T) {
		s.want(t, `cc -std=c11 -Wall -Wextra -Werror -pedantic "$repository/bindings/testdata/misuse.c" -Iinclude lib/libsfccheck.a -lpthread -lresolv -ldl && ./a.out`, "done\n")
	})
	t.Run("Fortran has every call", func(t *testing.T) {
		s.want(t, `for call in $(grep -o 'sfc_[a-z_]*(' include/sfccheck.h); do grep -qF " $call" include/sfccheck.f90 || echo "$call"; done`, "")
	})
	t.Run("diffusion on two ranks", func(t *testing.T) {
		testenv.Program(t, "mpicc")
		testenv.Program(t, "orterun", "prterun") // the options below are Open MPI's
		inGo, _, _ := strings.Cut(s.run(t, `cd "$repository" && go run ./examples/diffusion`), "\n")
		s.run(t, `mpicc -Wall -Wextra -Werror -o diffusion "$repository/examples/diffusion-mpi/diffusion.c" $(pkg-config --cflags --libs sfccheck) -lm`)
		s.want(t, `mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader --mca plm isolated --mca oob_tcp_if_include lo -n 2 ./diffusion`, inGo+"\n")
	})
}

func TestPython(t *testing.T) {
	t.Parallel()
	python := testenv.Program(t, "python3")
	if exec.CommandContext(t.Context(), python, "-c", "import hatchling, meshio, pip, pytest, scipy").Run() != nil {
		testenv.Program(t, "what python/requirements.txt lists")
	}
	s := newShell(t)
	s.env = append(s.env, "PYTHONPATH="+s.folder+"/site", "PYTHONDONTWRITEBYTECODE=1")
	s.run(t, `python3 -m pip install --quiet --no-index --no-deps --no-build-isolation --target site "$repository/bindings/python"`)
	s.want(t, `site/bin/sfccheck locate --level 3 --format csv morton 3,5`, "first,last\n39,39\n")
	s.write(t, "test_page.py", strings.Join(blocks(t, "python.md", "python"), "\n"))
	s.run(t, `python3 -m pytest -q -p no:cacheprovider --rootdir . test_page.py "$repository/bindings/python/tests"`)
}
