package registry

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/sfccheck/sfccheck/internal/curvefile"
)

// Install copies a plugin's file into the user's configuration folder, in place of
// any curve of that name, and returns the copy and the SHA-256 that it has recorded. It
// does not run the plugin, and refuses a file that is no program for this machine.
func Install(file string) (installed Executable, sha256 string, err error) {
	name, kind, ok := curvefile.Parse(filepath.Base(file))
	if !ok || kind != curvefile.Program {
		return Executable{}, "", fmt.Errorf("a plugin's file must be named %s, where NAME is letters, digits, - and _", curvefile.Program.FileName("NAME"))
	}
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return Executable{}, "", errors.New("it is no ordinary file; give the program that was built")
	}
	program, err := os.ReadFile(file)
	if err != nil {
		return Executable{}, "", err
	}
	source, err := filepath.Abs(file)
	err = errors.Join(err, curvefile.CheckProgram(program))
	if err != nil {
		return Executable{}, "", err
	}
	i, err := curvefile.Install(name, kind, program, curvefile.Origin{Source: source})
	return Executable{Name: i.Name, Path: i.Path}, i.Record.SHA256, err
}

// Remove undoes [Install].
func Remove(name string) error { return curvefile.Remove(name) }
