package registry

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A process is a plugin's program, as go-plugin wants it run. Its own runner would
// leave the plugin behind a killed host, and let it read the host's input.
type process struct {
	cmd *exec.Cmd
	// folder is private, and holds the socket's. release removes it, and kills all that
	// the plugin has started.
	folder   string
	release  func() error
	kill     context.CancelCauseFunc
	greeting greeting
	stderr   tail
	// exited is closed once the program has ended and all that it held is released.
	exited   chan struct{}
	started  bool
	cleanUp  error
	stopping sync.Once
}

// newProcess prepares a process that is killed when life ends. It is offered the
// given memory, if there is any.
func newProcess(life context.Context, kill context.CancelCauseFunc, e Executable, shared *os.File) (*process, error) {
	p := &process{cmd: exec.CommandContext(life, e.Path, e.Args...), kill: kill, exited: make(chan struct{})}
	p.greeting.line = make(chan []byte, 1)
	p.cmd.Stdout, p.cmd.Stderr = &p.greeting, &p.stderr
	p.cmd.WaitDelay = 100 * time.Millisecond // the plugin's own children may hold its pipes
	p.cmd.Env = []string{memoryVariable + "="}
	if shared != nil {
		p.cmd.ExtraFiles = []*os.File{shared}
		p.cmd.Env = []string{memoryVariable + "=3"}
	}
	var err error
	for _, base := range socketBases() {
		err = p.claimFolder(filepath.Join(base, "sfccheck-"+rand.Text()[:8]))
		if err == nil {
			return p, nil
		}
	}
	return nil, fmt.Errorf("there is no folder for its socket: %w", err)
}

// claimFolder starts the watch before it makes the folder, so that a host killed at any
// moment leaves none behind.
func (p *process) claimFolder(folder string) error {
	// Nothing is written to the lifeline. The system closes it when the host ends.
	end, lifeline, err := os.Pipe()
	if err != nil {
		return err
	}
	p.cmd.Stdin = end
	killGroup := watch(p.cmd, end, folder)
	endWatch := func() error { return errors.Join(killGroup(), end.Close(), lifeline.Close()) }
	if err := os.Mkdir(folder, 0o700); err != nil {
		return errors.Join(err, endWatch())
	}
	p.folder = folder
	p.release = func() error { return errors.Join(endWatch(), removeFolder(folder)) }
	return nil
}

// removeFolder falls back on removing a folder's entries one by one. Under Wine, that
// works where RemoveAll does not.
func removeFolder(folder string) error {
	if os.RemoveAll(folder) == nil {
		return nil
	}
	entries, _ := os.ReadDir(folder) // what is left makes the last step fail
	for _, entry := range entries {
		_ = os.Remove(filepath.Join(folder, entry.Name()))
	}
	return os.Remove(folder)
}

// foreignVariables are set by other hosts on go-plugin, of which this one may be a child.
var foreignVariables = []string{"PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", plugin.EnvUnixSocketGroup}

// asRunner adds to our environment what go-plugin wants there.
func (p *process) asRunner(_ hclog.Logger, template *exec.Cmd, _ string) (runner.Runner, error) {
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(foreignVariables, name)
	})
	p.cmd.Env = slices.Concat(inherited, template.Env, p.cmd.Env)
	return p, nil
}

// Start implements runner.Runner.
func (p *process) Start(context.Context) error {
	if err := p.cmd.Start(); err != nil {
		return err
	}
	p.started = true
	parallel.Detach(func() {
		_ = p.cmd.Wait() // ProcessState says how it ended
		p.greeting.end()
		p.cleanUp = p.release()
		close(p.exited)
	})
	return nil
}

// stop kills the process, and returns once it is gone.
func (p *process) stop() error {
	p.kill(nil)
	if p.started {
		<-p.exited
	} else {
		p.stopping.Do(func() { p.cleanUp = p.release() })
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

// Stdout implements runner.Runner. It gives the first line alone, and nothing if that
// has a certificate, on which go-plugin would panic.
func (p *process) Stdout() io.ReadCloser {
	line := <-p.greeting.line
	if hasCertificate(string(line)) {
		line = nil
	}
	return io.NopCloser(bytes.NewReader(line))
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

// socketBases returns the folders to try for sockets, whose paths have room for about a
// hundred bytes.
func socketBases() []string {
	const room = 100 - len("/sfccheck-01234567/plugin-dir0123456789/plugin0123456789")
	base, err := filepath.Abs(os.TempDir())
	switch {
	case runtime.GOOS == "windows":
		return []string{base}
	case err != nil || len(base) > room || strings.Contains(base, "|"):
		return []string{"/tmp"}
	}
	return []string{base, "/tmp"}
}
