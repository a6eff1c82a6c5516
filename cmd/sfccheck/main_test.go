package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

// TestMain puts this binary on the PATH as sfccheck, as one that panics, and as a plugin.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sfccheck": main, "sfccheck-curve-planted": servePlanted, "panicking": mainThatPanics})
}

func TestScripts(t *testing.T) {
	goCache := strings.TrimSpace(printed(t, ".", "go", "env", "GOCACHE"))
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GOCACHE", goCache) // or each script that builds would compile the standard library
			return errors.Join(
				os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../examples")),
				os.CopyFS(filepath.Join(env.WorkDir, "code"), os.DirFS("../../prove/testdata")),
			)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "publish": publish},
	})
}

// status runs "status N COMMAND...", which must exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
