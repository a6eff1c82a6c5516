package curvefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
)

// Discover lists the curves in the given folders, then in those of SFCCHECK_PLUGIN_PATH,
// in that of [Install] and in the absolute ones of PATH. Within a folder, a program comes
// before a model of its name. Only a given folder that cannot be read is an error.
func Discover(folders ...string) ([]File, error) {
	given := len(folders)
	folders = slices.Concat(folders, filepath.SplitList(os.Getenv("SFCCHECK_PLUGIN_PATH")))
	if installed, err := installFolder(); err == nil {
		folders = append(folders, installed)
	}
	folders = append(folders, slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(f string) bool { return !filepath.IsAbs(f) })...)

	var found []File
	for i, folder := range folders {
		within, err := filesIn(folder)
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		if err != nil && i < given {
			return nil, fmt.Errorf("cannot read the plugin folder %s: %w", text.Name(folder), err)
		}
		for _, f := range within {
			if !slices.ContainsFunc(found, f.sameAs) {
				found = append(found, f)
			}
		}
	}
	return found, nil
}

func filesIn(folder string) (found []File, err error) {
	entries, err := os.ReadDir(folder) // fails for "", which would be the current folder
	if err != nil {
		return nil, err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if name, kind, ok := Parse(entry.Name()); ok && !isDir(path) {
			found = append(found, File{name, kind, path})
		}
	}
	return found, nil
}

// sameAs reports whether two ways lead to one curve, as /bin and /usr/bin may.
func (f File) sameAs(other File) bool {
	if f.Name != other.Name {
		return false
	}
	a, errA := os.Stat(f.Path)
	b, errB := os.Stat(other.Path)
	return f.Path == other.Path || errA == nil && errB == nil && os.SameFile(a, b)
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
