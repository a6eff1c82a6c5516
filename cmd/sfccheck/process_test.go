//go:build unix

package main

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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
	if cmd.Stdout, cmd.Stderr = writer, stderr; len(args) > 0 {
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

func TestInterruptLeavesTheOutputFileAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.txt")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd, _, _ := endless(t, "-o", path)
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); string(content) != "old" || len(files) != 1 {
		t.Errorf("the folder holds %v, and the file %.20q", files, content)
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
