// Package catalogue holds published curves as model files, compiled in. Each file cites
// its paper. They have no finder of their own: package checker derives one from the model.
package catalogue

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

//go:embed curves/*.toml
var files embed.FS

const extension = ".toml"

// Names returns the names of the curves, sorted.
func Names() []string {
	names, _ := fs.Glob(files, "curves/*"+extension) // fails only for a malformed pattern
	for i, file := range names {
		names[i] = strings.TrimSuffix(path.Base(file), extension)
	}
	slices.Sort(names)
	return names
}

// File returns the model file of a curve, with its comments.
func File(name string) ([]byte, error) {
	if names := Names(); !slices.Contains(names, name) {
		return nil, fmt.Errorf("the catalogue has no curve %s; %s", text.Quote(name), text.Choices(name, names))
	}
	return files.ReadFile("curves/" + name + extension)
}

// Model returns the model of a curve.
func Model(name string) (*model.Model, error) {
	file, err := File(name)
	if err != nil {
		return nil, err
	}
	return model.Read(bytes.NewReader(file), name+extension)
}
