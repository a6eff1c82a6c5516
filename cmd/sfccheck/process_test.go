//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// endless starts a listing of 4³⁰ cells, and returns once it is under way.
func endless(t *testing.T, args ...string) (cmd *exec.Cmd, pipe *os.File, stderr *strings.Builder) {
	t.Helper()
	pipe, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	stderr = new(strings.Builder)
	cmd = exec.CommandContext(t.Context(), "sfccheck", append([]string{"neighbors", "--level", "30", "--all", "../../examples/hilbert-2d.toml"}, args...)...)
	cmd.Stdout, cmd.Stderr = writer, stderr
	if len(args) > 0 {
		cmd.Stderr = writer // the first line is then the progress
	}
	if err := errors.Join(cmd.Start(), writer.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(pipe).ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	return cmd, pipe, stderr
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd, pipe, stderr := endless(t)
	if err := errors.Join(pipe.Close(), cmd.Wait()); err != nil || stderr.Len() > 0 {
		t.Errorf("got %v and %q", err, stderr)
	}
}

func TestASignalLeavesTheOutputFileAlone(t *testing.T) {
	// A child would inherit that SIGHUP is ignored, unless this process catches it.
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	for _, sent := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(sent.String(), func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "out.txt")
			if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
			cmd, _, _ := endless(t, "-o", path)
			if err := cmd.Process.Signal(sent); err != nil {
				t.Fatal(err)
			}
			if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
				t.Errorf("got %v", err)
			}
			content, _ := os.ReadFile(path)
			if files, _ := os.ReadDir(filepath.Dir(path)); string(content) != "old" || len(files) != 1 {
				t.Errorf("the folder holds %v, and the file %.20q", files, content)
			}
		})
	}
}

func TestUnderNohupAHangUpChangesNothing(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "nohup", "sfccheck", "neighbors", "--level", "9", "--all", "../../examples/hilbert-2d.toml")
	pipe, err := cmd.StdoutPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	// The listing is far longer than a pipe holds, so the command is now under way.
	if _, err := pipe.Read(make([]byte, 1)); errors.Join(err, cmd.Process.Signal(syscall.SIGHUP)) != nil {
		t.Fatal(err)
	}
	if _, err := io.Copy(io.Discard, pipe); errors.Join(err, cmd.Wait()) != nil {
		t.Errorf("the command ended with %v (%v)", cmd.ProcessState, err)
	}
}

func TestTimeoutWhileWaitingForInput(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "sfccheck", "verify", "--timeout", "10ms", "-")
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 3 || !strings.Contains(string(out), "timed out") {
		t.Errorf("got %v and %q", err, out)
	}
}

// The plugin hangs in a call, below a shell script that does not pass signals on.
func TestNoPluginOrSocketOutlivesTheHost(t *testing.T) {
	for _, sent := range []os.Signal{os.Interrupt, os.Kill} {
		t.Run(sent.String(), func(t *testing.T) {
			folder := t.TempDir()
			pipe := filepath.Join(folder, "pipe")
			script := "#!/bin/sh\ntrap '' INT TERM\nexec 8>\"$ANNOUNCE\"\nsfccheck-curve-planted\nsleep 3600\n"
			if err := errors.Join(syscall.Mkfifo(pipe, 0o600), os.WriteFile(filepath.Join(folder, "sfccheck-curve-wrapped"), []byte(script), 0o700)); err != nil {
				t.Fatal(err)
			}
			host := exec.CommandContext(t.Context(), "sfccheck", "audit", "--plugin-dir", folder, "wrapped:fault=hang")
			host.Env = append(os.Environ(), "ANNOUNCE="+pipe)
			if err := host.Start(); err != nil {
				t.Fatal(err)
			}
			announcements, err := os.Open(pipe)
			if err != nil {
				t.Fatal(err)
			}
			var socketDir string
			if _, err := fmt.Fscanln(announcements, &socketDir); err != nil {
				t.Fatal(err)
			}
			if sockets, _ := os.ReadDir(socketDir); len(sockets) != 1 || host.Process.Signal(sent) != nil {
				t.Fatalf("%s holds %v", socketDir, sockets)
			}
			// The pipe ends once the script and the plugin are both gone.
			if _, err := io.ReadAll(announcements); errors.Join(err, announcements.Close()) != nil {
				t.Fatal(err)
			}
			_ = host.Wait() // the signal ended it
			if _, err := os.Stat(socketDir); !errors.Is(err, os.ErrNotExist) {
				t.Errorf("%s is left behind", socketDir)
			}
		})
	}
}

func TestANewPluginBuildsAndPassesItsAudit(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	for _, step := range [][]string{
		{"sfccheck", "plugin", "new", "fresh", "--from", "sierpinski:d=3", "--dir", folder},
		{"go", "-C", folder, "test"},
		{"go", "-C", folder, "build", "-buildvcs=false"},
		{"sfccheck", "audit", "--plugin-dir", folder, "--level", "64", "fresh"},
	} {
		if out, err := exec.CommandContext(t.Context(), step[0], step[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", step, err, out)
		}
	}
}
