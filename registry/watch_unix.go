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
func watch(cmd *exec.Cmd, lifeline *os.File, folder string) (killGroup func() error) {
	// A plugin that is starting may make its socket while the folder is being removed.
	watchdog := exec.Command("/bin/sh", "-c", `trap "" HUP INT TERM; read line; for try in 1 2 3; do command -p rm -rf -- "$1"; done; kill -s KILL 0`, "sfccheck-watchdog", folder)
	cmd.SysProcAttr, cmd.Cancel = nil, func() error { return cmd.Process.Kill() } // unless the shell starts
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
