package registry

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A record lies beside an installed plugin, in a file whose name adds recordSuffix.
type record struct {
	Format int    `json:"format"`
	SHA256 string `json:"sha256"`
}

const (
	recordFormat = 1
	recordSuffix = ".json"
)

func installFolder() (string, error) {
	config, err := os.UserConfigDir()
	return filepath.Join(config, "sfccheck", "plugins"), err
}

// Install copies a plugin's file into the user's configuration folder, in place of
// any of that name, and returns the copy and the SHA-256 that it has recorded. It
// does not run the plugin.
func Install(file string) (installed Executable, sha256 string, err error) {
	name, ok := curveName(filepath.Base(file))
	if !ok {
		return Executable{}, "", fmt.Errorf("a plugin's file must be named %sNAME%s, where NAME is letters, digits, - and _", FilePrefix, fileSuffix)
	}
	folder, err := installFolder()
	if err != nil {
		return Executable{}, "", err
	}
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return Executable{}, "", errors.New("it is no ordinary file; give the program that was built")
	}
	program, err := os.ReadFile(file)
	if err != nil {
		return Executable{}, "", err
	}
	sha256, err = digest(bytes.NewReader(program))
	if err != nil {
		return Executable{}, "", err
	}
	recorded, err := json.Marshal(record{recordFormat, sha256})
	if err != nil {
		return Executable{}, "", err
	}

	// The record goes first, so that no plugin is ever there without one.
	installed = Executable{Name: name, Path: filepath.Join(folder, filepath.Base(file))}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return Executable{}, "", err
	}
	if err := replaceFile(installed.Path+recordSuffix, append(recorded, '\n'), 0o644); err != nil {
		return Executable{}, "", err
	}
	return installed, sha256, replaceFile(installed.Path, program, 0o755)
}

// Remove undoes [Install].
func Remove(name string) error {
	folder, err := installFolder()
	err = errors.Join(err, CheckName(name))
	if err != nil {
		return err
	}
	path := filepath.Join(folder, FilePrefix+name+fileSuffix)
	if err := os.Remove(path); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("no plugin %s is installed in %s", name, text.Safe(folder))
	} else if err != nil {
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

func digest(r io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, r)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// checkRecord refuses a file that differs from its record, if it has one.
func checkRecord(path string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil && !exists(path+recordSuffix) {
		path = target
	}
	if _, isPlugin := curveName(filepath.Base(path)); !isPlugin || !exists(path+recordSuffix) {
		return nil
	}
	const remedy = "if you trust the file, run sfccheck plugin install on it again"
	r, err := readRecord(path + recordSuffix)
	if err != nil {
		return fmt.Errorf("is refused: its record %s cannot be used: %w; %s", text.Safe(path+recordSuffix), err, remedy)
	}
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	actual, err := digest(file)
	err = errors.Join(err, file.Close())
	if err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if !strings.EqualFold(actual, strings.TrimSpace(r.SHA256)) {
		return fmt.Errorf("is refused: it has changed since it was installed (its SHA-256 was %s, and is %s); %s",
			text.Name(text.Clip(r.SHA256, 64)), actual, remedy)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func readRecord(path string) (r record, err error) {
	const longest = 1 << 16
	file, err := os.Open(path)
	if err != nil {
		return record{}, err
	}
	err = errors.Join(json.NewDecoder(text.Unicode(io.LimitReader(file, longest))).Decode(&r), file.Close())
	if err == nil && r.Format != recordFormat {
		err = fmt.Errorf("it has format %d, and this sfccheck reads format %d", r.Format, recordFormat)
	}
	return r, err
}
