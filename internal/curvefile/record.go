package curvefile

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// An Origin is where an installed file came from. Records of older releases have none.
type Origin struct {
	// Source is a file's path, a URL, or the path of a Go package if Module is set.
	Source string `json:"source,omitempty"`
	Module bool   `json:"module,omitempty"`
	// Version is the module's, or the one in a release's file name.
	Version string `json:"version,omitempty"`
}

// String returns the source as it would be given to install the same file again.
func (o Origin) String() string {
	if o.Module {
		return text.Safe(o.Source + "@" + o.Version)
	}
	return text.Safe(o.Source)
}

// A Record describes a file as it was installed.
type Record struct {
	SHA256 string `json:"sha256"`
	Origin
}

func (r Record) describes(digest string) bool {
	return strings.EqualFold(digest, strings.TrimSpace(r.SHA256))
}

// A recordFile lies beside an installed file, under a name that adds recordSuffix.
type recordFile struct {
	Format int `json:"format"`
	Record
	// Replaces is there only while a new file takes an old one's place. The old one stays
	// valid until then, so that an install may be stopped at any moment.
	Replaces *Record `json:"replaces,omitempty"`
}

const (
	recordFormat = 1
	recordSuffix = ".json"
)

// Check refuses a file that differs from its record, and returns that record. For a file
// that has none, it returns the zero Record. An error's text follows the file's name.
func Check(path string) (Record, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil && !exists(path+recordSuffix) {
		path = target
	}
	if _, _, isCurve := Parse(filepath.Base(path)); !isCurve || !exists(path+recordSuffix) {
		return Record{}, nil
	}
	const remedy = "if you trust the file, run sfccheck plugin install on it again"
	r, err := readRecord(path)
	if err != nil {
		return Record{}, fmt.Errorf("is refused: its record %s cannot be used: %w; %s", text.Safe(path+recordSuffix), err, remedy)
	}
	actual, err := digestFile(path)
	switch {
	case err != nil:
		return Record{}, fmt.Errorf("cannot be read: %w", err)
	case r.describes(actual):
		return r.Record, nil
	case r.Replaces != nil && r.Replaces.describes(actual):
		return *r.Replaces, nil
	}
	return Record{}, fmt.Errorf("is refused: it has changed since it was installed (its SHA-256 was %s, and is %s); %s",
		text.Name(text.Clip(r.SHA256, 64)), actual, remedy)
}

// Digest returns a SHA-256 as records hold it.
func Digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func digestFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}

// readRecord reads the record of the file at path.
func readRecord(path string) (r recordFile, err error) {
	const longest = 1 << 16
	file, err := os.Open(path + recordSuffix)
	if err != nil {
		return recordFile{}, err
	}
	err = errors.Join(json.NewDecoder(text.Unicode(io.LimitReader(file, longest))).Decode(&r), file.Close())
	if err == nil && r.Format != recordFormat {
		err = fmt.Errorf("it has format %d, and this sfccheck reads format %d", r.Format, recordFormat)
	}
	return r, err
}

func writeRecord(path string, r Record, replaces *Record) error {
	content, err := json.Marshal(recordFile{recordFormat, r, replaces})
	if err != nil {
		return err
	}
	return replaceFile(path+recordSuffix, append(content, '\n'), 0o644)
}
