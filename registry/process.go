package registry

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin/runner"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A process is a plugin's program, as go-plugin wants it run. Its own runner would
// leave the plugin behind a killed host, and let it read the host's input.
type process struct {
	cmd       *exec.Cmd
	socketDir string
	kill      context.CancelCauseFunc
	greeting  greeting
	stderr    tail
	// exited is closed once the program has ended and all that it held is released.
	exited  chan struct{}
	started bool
	cleanUp error
}

// newProcess prepares a process that is killed when life ends. It is offered the
// given memory, if there is any.
func newProcess(life context.Context, kill context.CancelCauseFunc, e Executable, shared *os.File) *process {
	p := &process{cmd: exec.CommandContext(life, e.Path, e.Args...), kill: kill, exited: make(chan struct{})}
	p.greeting.line = make(chan []byte, 1)
	p.cmd.Stdout, p.cmd.Stderr = &p.greeting, &p.stderr
	p.cmd.WaitDelay = 100 * time.Millisecond // the plugin's own children may hold its pipes
	p.cmd.Env = []string{memoryVariable + "="}
	if shared != nil {
		p.cmd.ExtraFiles = []*os.File{shared}
		p.cmd.Env = []string{memoryVariable + "=3"}
	}
	return p
}

// asRunner takes from go-plugin the environment that it wants, and its folder.
func (p *process) asRunner(_ hclog.Logger, template *exec.Cmd, socketDir string) (runner.Runner, error) {
	p.cmd.Env = append(template.Env, p.cmd.Env...)
	p.socketDir = socketDir
	return p, nil
}

// Start implements runner.Runner.
func (p *process) Start(context.Context) error {
	// Nothing is written to the lifeline. The system closes it when the host ends.
	end, lifeline, err := os.Pipe()
	if err != nil {
		return errors.Join(err, os.RemoveAll(p.socketDir))
	}
	p.cmd.Stdin = end
	killGroup := watch(p.cmd, end, p.socketDir)
	release := func() error {
		return errors.Join(killGroup(), end.Close(), lifeline.Close(), os.RemoveAll(p.socketDir))
	}
	if err := p.cmd.Start(); err != nil {
		return errors.Join(err, release())
	}
	p.started = true
	go func() {
		_ = p.cmd.Wait() // ProcessState says how it ended
		p.greeting.end()
		p.cleanUp = release()
		close(p.exited)
	}()
	return nil
}

// stop kills the process, and returns once it is gone.
func (p *process) stop() error {
	p.kill(nil)
	if p.started {
		<-p.exited
	}
	return p.cleanUp
}

// ending waits a moment for the process to end by itself, and says how it did.
func (p *process) ending() (how string, ended bool) {
	select {
	case <-p.exited:
		return p.cmd.ProcessState.String(), true
	case <-time.After(300 * time.Millisecond):
		return "", false
	}
}

// Stdout implements runner.Runner. It gives the first line alone.
func (p *process) Stdout() io.ReadCloser {
	return io.NopCloser(bytes.NewReader(<-p.greeting.line))
}

// The rest of runner.Runner.

func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (p *process) Name() string                    { return p.cmd.Path }
func (p *process) Diagnose(context.Context) string { return "" }
func (p *process) Kill(context.Context) error      { return nil } // stop follows, after the cause is known
func (p *process) Wait(context.Context) error      { <-p.exited; return nil }

func (p *process) ID() string {
	if !p.started {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

// PluginToHost keeps a plugin from sending the host to another machine.
func (p *process) PluginToHost(network, address string) (string, string, error) {
	if at, err := netip.ParseAddrPort(address); network != "unix" && (err != nil || !at.Addr().IsLoopback()) {
		return "", "", fmt.Errorf("its address %s is neither a Unix socket nor a loopback port", text.Quote(address))
	}
	return network, address, nil
}

// socketBase returns the folder for sockets, whose paths have room for about a
// hundred bytes.
func socketBase() string {
	const room = 100 - len("/plugin-dir0123456789/plugin0123456789")
	if base, err := filepath.Abs(os.TempDir()); runtime.GOOS == "windows" || err == nil && len(base) <= room && isDir(base) && !strings.Contains(base, "|") {
		return base
	}
	return "/tmp"
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
