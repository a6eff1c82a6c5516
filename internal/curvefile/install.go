package curvefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sfccheck/sfccheck/internal/text"
)

func installFolder() (string, error) {
	config, err := os.UserConfigDir()
	return filepath.Join(config, "sfccheck", "plugins"), err
}

// An Installed is a file in the user's configuration folder.
type Installed struct {
	File
	// Record is the zero Record if the file has none, or differs from it.
	Record Record
}

// Lookup returns the installed curve of a name.
func Lookup(name string) (Installed, error) {
	folder, err := installFolder()
	err = errors.Join(err, CheckName(name))
	if err != nil {
		return Installed{}, err
	}
	for _, kind := range []Kind{Program, Model} {
		if path := filepath.Join(folder, kind.FileName(name)); exists(path) {
			record, _ := Check(path) // a damaged curve can still be replaced and removed
			return Installed{File{name, kind, path}, record}, nil
		}
	}
	return Installed{}, fmt.Errorf("no plugin %s is installed in %s", name, text.Safe(folder))
}

// Install writes a curve into the user's configuration folder, in place of any of that name.
// Wherever it fails or is stopped, the old curve or the new one works.
func Install(name string, kind Kind, content []byte, origin Origin) (Installed, error) {
	folder, err := installFolder()
	err = errors.Join(err, CheckName(name))
	if err != nil {
		return Installed{}, err
	}
	i := Installed{File{name, kind, filepath.Join(folder, kind.FileName(name))}, Record{Digest(content), origin}}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return Installed{}, err
	}
	for _, step := range i.steps(content) {
		if err := step(); err != nil {
			return Installed{}, err
		}
	}
	return i, nil
}

// steps lists the changes that install a file. Each of them is atomic.
func (i Installed) steps(content []byte) []func() error {
	mode, otherKind := fs.FileMode(0o755), Model
	if i.Kind == Model {
		mode, otherKind = 0o644, Program
	}
	return []func() error{
		// The record goes first, so that no file is ever there without one.
		func() error { return writeRecord(i.Path, i.Record, validRecord(i.Path)) },
		func() error { return replaceFile(i.Path, content, mode) },
		func() error { return writeRecord(i.Path, i.Record, nil) },
		func() error { return removeFile(filepath.Join(filepath.Dir(i.Path), otherKind.FileName(i.Name))) },
	}
}

// validRecord returns a record under which the file at path works, or nil if it does not.
func validRecord(path string) *Record {
	r, err := Check(path)
	if err == nil && r.SHA256 == "" {
		r.SHA256, err = digestFile(path)
	}
	if err != nil {
		return nil
	}
	return &r
}

// Remove undoes [Install].
func Remove(name string) error {
	i, err := Lookup(name)
	if err != nil {
		return err
	}
	folder := filepath.Dir(i.Path)
	return errors.Join(removeFile(filepath.Join(folder, Program.FileName(name))), removeFile(filepath.Join(folder, Model.FileName(name))))
}

// removeFile removes a file, if it is there, and then its record.
func removeFile(path string) error {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.RemoveAll(path + recordSuffix)
}

func replaceFile(path string, content []byte, mode fs.FileMode) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".new-")
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	err = errors.Join(err, file.Chmod(mode), file.Sync(), file.Close())
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}
