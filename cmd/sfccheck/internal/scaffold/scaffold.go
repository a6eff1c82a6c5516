// Package scaffold writes the Go module of a new curve plugin.
package scaffold

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"text/template"

	"golang.org/x/mod/module"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

//go:embed files
var files embed.FS

// A Plugin is the module to write.
type Plugin struct {
	// Name is a valid name of a curve, so it is safe in every file.
	Name string
	// Module, if set, is the path at which the module will be published.
	Module string
	Model  *model.Model
	// Source, if set, is the copy of sfccheck's source to build against.
	Source string
}

// Write writes the module into a folder that is new or empty, and returns the
// commands that test, build and audit it.
func (p Plugin) Write(folder string) (steps []string, err error) {
	if entries, _ := os.ReadDir(folder); len(entries) > 0 {
		return nil, fmt.Errorf("%s is there already; remove it, or choose another with --dir", text.Safe(folder))
	}
	program := curvefile.Prefix + p.Name
	if p.Module != "" && (module.CheckPath(p.Module) != nil || path.Base(p.Module) != program) {
		return nil, fmt.Errorf("--module takes a path such as example.com/you/%s, not %s", program, text.Quote(p.Module))
	}
	contents, err := moduleFiles(cmp.Or(p.Module, program), p.Source)
	if err != nil {
		return nil, err
	}
	if contents["go.sum"] == nil {
		steps = append(steps, "go mod tidy")
	}
	if err := p.addSources(contents); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	for name, content := range contents {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), content, 0o666))
	}
	return append(steps, "go test", "go build", "sfccheck audit --plugin-dir . "+p.Name), err
}

func (p Plugin) addSources(contents map[string][]byte) error {
	templates, err := template.ParseFS(files, "files/*.tmpl")
	if err != nil {
		return err
	}
	for _, t := range templates.Templates() {
		var content bytes.Buffer
		if err := t.Execute(&content, p); err != nil {
			return err
		}
		contents[strings.TrimSuffix(t.Name(), ".tmpl")] = content.Bytes()
	}

	spec := p.Model.Spec()
	spec.Name = p.Name
	renamed, err := model.New(spec)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	err = renamed.Write(&file)
	contents["model.toml"] = file.Bytes()
	return err
}
