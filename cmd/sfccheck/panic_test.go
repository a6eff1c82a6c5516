package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/sfccheck/sfccheck/internal/parallel"
)

// A panickingWriter plants a panic in a command at the moment that it has succeeded: as it
// writes its result.
type panickingWriter struct {
	goroutine string
	ctx       context.Context
}

func (w *panickingWriter) Write(data []byte) (int, error) {
	explode := func() { panic("planted") }
	switch w.goroutine {
	case "own":
		explode()
	case "worker":
		var workers parallel.Group
		workers.Go(explode)
		workers.Wait()
	case "stray":
		parallel.Detach(explode)
		<-w.ctx.Done()
	}
	return len(data), nil
}

func mainThatPanics() {
	w := &panickingWriter{goroutine: os.Getenv("PANIC_IN")}
	app := newApp()
	app.Writer = w
	app.Before = func(c *cli.Context) error {
		w.ctx = c.Context
		return nil
	}
	app.After = func(*cli.Context) error {
		if !slices.Contains(os.Args, "remove") && !slices.Contains(os.Args, "update") { // these print nothing here
			return nil
		}
		_, err := w.Write(nil)
		return err
	}
	os.Exit(int(run(app, os.Args)))
}

// leafCommands returns the full names of the commands that have no subcommands.
func leafCommands(commands []*cli.Command, prefix string) (names []string) {
	for _, c := range commands {
		switch {
		case c.Subcommands != nil:
			names = append(names, leafCommands(c.Subcommands, prefix+c.Name+" ")...)
		case !c.Hidden:
			names = append(names, prefix+c.Name)
		}
	}
	return names
}

func TestAPanicInAnyCommandIsStatus3(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	model := filepath.Join(examples, "hilbert-2d.toml")
	calls := [][]string{
		{"verify", model}, {"measure", "--tolerance", "0.1", model}, {"repair", model}, {"compare", model, model}, {"render", "--level", "1", model},
		{"prove", "--level", "1", "--call", "position = encode(level, x, y)", model, filepath.Join(examples, "../prove/testdata/curves.wasm")},
		{"audit", "--level", "2", model}, {"infer", "dump.csv"}, {"vectors", "--level", "1", model},
		{"neighbors", "--level", "1", "--all", model}, {"locate", "--level", "1", model, "0,0"},
		{"mesh", model, filepath.Join(examples, "leaves.csv")}, {"tables", model}, {"gen", "--lang", "c", model},
		{"bench", "--level", "1", "--queries", "1", model}, {"list"}, {"export", model},
		{"plugin", "new", "fresh"}, {"plugin", "install", filepath.Join(examples, "sfccheck-curve-zorder")}, {"plugin", "remove", "zorder"},
		{"plugin", "update", "lux"},
		{"completion", "bash"}, {"man"}, {"schema"}, {"version"},
	}
	for _, name := range leafCommands(newApp().Commands, "") {
		if !slices.ContainsFunc(calls, func(args []string) bool { return strings.HasPrefix(strings.Join(args, " ")+" ", name+" ") }) {
			t.Errorf("no panic is planted in %s", name)
		}
	}
	dump, err := exec.CommandContext(t.Context(), "sfccheck", "neighbors", "--level", "4", "--all", "--coordinates", "--format", "csv", model).Output()
	if err != nil {
		t.Fatal(err)
	}

	for _, goroutine := range []string{"own", "worker", "stray"} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "dump.csv"), dump, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, args := range calls {
			cmd := exec.CommandContext(t.Context(), "panicking", args...)
			cmd.Dir = folder
			cmd.Env = append(os.Environ(), "PANIC_IN="+goroutine, "XDG_CONFIG_HOME="+folder, "HOME="+folder, "AppData="+folder)
			said, _ := cmd.CombinedOutput() // the status tells
			want := "internal error, a fault of sfccheck " + version() + " itself: planted\n"
			if cmd.ProcessState.ExitCode() != 3 || !strings.Contains(string(said), want) {
				t.Errorf("%v with a panic in its %s goroutine: status %d, and it said:\n%s", args, goroutine, cmd.ProcessState.ExitCode(), said)
			}
		}
	}
}
