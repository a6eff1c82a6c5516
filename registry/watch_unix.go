//go:build unix

package registry

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// watch sees to it that cmd, and whatever that starts, ends with the host, in any
// language and even if it hangs. A shell leads their process group and waits for
// the lifeline to close; then it removes the socket's folder and kills the group.
// The function returned kills the group at once.
//
// Without a shell there is still the lifeline, which [Serve] watches.
func watch(cmd *exec.Cmd, lifeline *os.File, socketDir string) (killGroup func() error) {
	watchdog := exec.Command("/bin/sh", "-c", `trap "" HUP INT TERM; read line; command -p rm -rf -- "$1"; kill -s KILL 0`, "sfccheck-watchdog", socketDir)
	watchdog.Stdin = lifeline
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if watchdog.Start() != nil {
		return func() error { return nil }
	}
	// The group's number cannot be reused until the watchdog has been waited for.
	group := watchdog.Process.Pid
	kill := func() error {
		if err := syscall.Kill(-group, syscall.SIGKILL); !errors.Is(err, syscall.ESRCH) && !errors.Is(err, syscall.EPERM) {
			return err
		}
		return nil // only zombies are left
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	cmd.Cancel = kill
	return func() error {
		err := kill()
		_ = watchdog.Wait() // it was killed
		return err
	}
}
