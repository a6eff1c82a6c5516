package registry

import (
	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
)

// FilePrefix starts the name of every plugin's file. The curve's name follows.
const FilePrefix = curvefile.Prefix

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

// Discover lists the plugins in the given folders, then in those of
// SFCCHECK_PLUGIN_PATH, in that of [Install] and in those of PATH. Of several with
// one name, the first is the one to use. It starts none of them, and lists no
// model files, which cannot be started.
//
// Relative entries of PATH are passed over, so that the current folder is searched
// only if it is asked for. So are folders that cannot be read, except the given ones.
func Discover(folders ...string) ([]Executable, error) {
	files, err := curvefile.Discover(folders...)
	var found []Executable
	for _, f := range files {
		if f.Kind == curvefile.Program {
			found = append(found, Executable{Name: f.Name, Path: f.Path})
		}
	}
	return found, err
}
