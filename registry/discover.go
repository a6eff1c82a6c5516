package registry

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// FilePrefix starts the name of every plugin's file. The curve's name follows.
const FilePrefix = "sfccheck-curve-"

// An Executable is the program that serves a curve.
type Executable struct {
	Name string
	Path string
	// Args are passed to the program. Only a host that is its own plugin needs any.
	Args []string
}

// String says where the plugin is from.
func (e Executable) String() string {
	if e.Args != nil {
		return "built in"
	}
	return text.Safe(e.Path)
}

// fileSuffix ends the name of a program.
var fileSuffix = map[string]string{"windows": ".exe"}[runtime.GOOS]

// windowsFile matches a plugin's file on Windows, which ignores letter case.
var windowsFile = regexp.MustCompile(`(?i)^` + FilePrefix + `(.*)\.exe$`)

// curveName returns the name of the curve whose plugin has the given file name.
func curveName(file string) (string, bool) { return curveNameOn(runtime.GOOS, file) }

func curveNameOn(system, file string) (string, bool) {
	name, isPlugin := strings.CutPrefix(file, FilePrefix)
	if system == "windows" {
		name, isPlugin = windowsFile.ReplaceAllString(file, "$1"), windowsFile.MatchString(file)
	}
	if !isPlugin || CheckName(name) != nil {
		return "", false
	}
	return name, true
}

// Discover lists the plugins in the given folders, then in those of
// SFCCHECK_PLUGIN_PATH, in that of [Install] and in those of PATH. Of several with
// one name, the first is the one to use. It starts none of them.
//
// Relative entries of PATH are passed over, so that the current folder is searched
// only if it is asked for. So are folders that cannot be read, except the given ones.
func Discover(folders ...string) ([]Executable, error) {
	given := len(folders)
	folders = slices.Concat(folders, filepath.SplitList(os.Getenv("SFCCHECK_PLUGIN_PATH")))
	if installed, err := installFolder(); err == nil {
		folders = append(folders, installed)
	}
	folders = append(folders, slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(f string) bool { return !filepath.IsAbs(f) })...)

	var found []Executable
	for i, folder := range folders {
		within, err := pluginsIn(folder)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		if err != nil && i < given {
			return nil, fmt.Errorf("cannot read the plugin folder %s: %w", text.Name(folder), err)
		}
		for _, e := range within {
			if !slices.ContainsFunc(found, e.sameAs) {
				found = append(found, e)
			}
		}
	}
	return found, nil
}

func pluginsIn(folder string) (found []Executable, err error) {
	entries, err := os.ReadDir(folder) // fails for "", which would be the current folder
	if err != nil {
		return nil, err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if name, ok := curveName(entry.Name()); ok && !isDir(filepath.Join(folder, entry.Name())) {
			found = append(found, Executable{Name: name, Path: filepath.Join(folder, entry.Name())})
		}
	}
	return found, nil
}

// sameAs reports whether two ways lead to one plugin, as /bin and /usr/bin may.
func (e Executable) sameAs(other Executable) bool {
	if e.Name != other.Name {
		return false
	}
	a, errA := os.Stat(e.Path)
	b, errB := os.Stat(other.Path)
	return e.Path == other.Path || errA == nil && errB == nil && os.SameFile(a, b)
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
