//go:build !unix

package registry

import (
	"os"
	"os/exec"
)

// watch has no process groups here. A plugin ends when its lifeline closes.
func watch(*exec.Cmd, *os.File, string) (killGroup func() error) { return func() error { return nil } }
