// Package curvefile is the files that give curves their names: what they are called, where
// they are looked for, and how they are installed and recorded. It runs none of them.
package curvefile

import (
	"fmt"
	"regexp"
	"runtime"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

// Prefix starts the name of every curve's file. The curve's name follows.
const Prefix = "sfccheck-curve-"

// A Kind is what a curve's file holds.
type Kind int

// A Program is a plugin, and a Model is a model file.
const (
	Program Kind = iota
	Model
)

// A File gives a curve its name.
type File struct {
	Name string
	Kind Kind
	Path string
}

func (k Kind) extensionOn(system string) string {
	switch {
	case k == Model:
		return ".toml"
	case system == "windows":
		return ".exe"
	}
	return ""
}

// FileName returns what the file of a curve is called.
func (k Kind) FileName(curve string) string { return Prefix + curve + k.extensionOn(runtime.GOOS) }

var validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// CheckName returns an error unless name can be that of a curve.
func CheckName(name string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("%s cannot be a name: use up to 64 letters, digits, - and _, and start with a letter or digit", text.Quote(name))
	}
	return nil
}

// Parse returns the curve that a file's name stands for.
func Parse(fileName string) (curve string, kind Kind, ok bool) {
	return parseOn(runtime.GOOS, fileName)
}

func parseOn(system, fileName string) (curve string, kind Kind, ok bool) {
	for _, kind := range []Kind{Program, Model} {
		extension := kind.extensionOn(system)
		if len(fileName) < len(Prefix)+len(extension) {
			continue
		}
		curve := fileName[len(Prefix) : len(fileName)-len(extension)]
		want := Prefix + curve + extension
		matches := fileName == want || system == "windows" && strings.EqualFold(fileName, want)
		if matches && CheckName(curve) == nil {
			return curve, kind, true
		}
	}
	return "", Program, false
}
