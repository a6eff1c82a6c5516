// Package source gets a curve's file from where its author has put it: a path, a URL or a Go
// module. It checks that the file is a program for this machine or a model, and never runs it.
package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// maxBytes limits a file, both as it comes and as it is unpacked.
const maxBytes = 256 << 20

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", maxBytes>>20)

// A Curve is a file that is fit to install.
type Curve struct {
	Name    string
	Kind    curvefile.Kind
	Content []byte
	Origin  curvefile.Origin
}

// A Request says what to get.
type Request struct {
	// Source is a path, a URL or MODULE@VERSION.
	Source string
	// SHA256 is the digest of the file as it comes. A URL needs one, and a module takes none.
	SHA256 string
	// Progress is told what is being done. It must not be nil.
	Progress func(doing string)
}

// A download is a file as it comes, which may be an archive.
type download struct {
	fileName string
	content  []byte
	origin   curvefile.Origin
}

var sha256Digits = regexp.MustCompile(`^[0-9a-fA-F]{64}$`)

// Get returns the curve that a request asks for.
func (r Request) Get(ctx context.Context) (Curve, error) {
	if r.SHA256 != "" && !sha256Digits.MatchString(r.SHA256) {
		return Curve{}, fmt.Errorf("--sha256 takes 64 hexadecimal digits, not %s", text.Quote(r.SHA256))
	}
	d, err := r.fetch(ctx)
	if err != nil {
		return Curve{}, err
	}
	if actual := curvefile.Digest(d.content); r.SHA256 != "" && !strings.EqualFold(actual, r.SHA256) {
		return Curve{}, fmt.Errorf("the checksum is wrong: its SHA-256 is %s, and --sha256 says %s", actual, r.SHA256)
	}
	d, err = unpack(ctx, d)
	if err != nil {
		return Curve{}, err
	}
	return d.curve()
}

func (r Request) fetch(ctx context.Context) (download, error) {
	_, err := os.Stat(r.Source)
	isPath := err == nil || filepath.IsAbs(r.Source) || strings.HasPrefix(r.Source, ".")
	switch {
	case strings.Contains(r.Source, "://"):
		return r.fetchURL(ctx)
	case !isPath && strings.Contains(r.Source, "@"):
		return r.buildModule(ctx)
	case !isPath && looksLikeModule(r.Source):
		return download{}, errors.New("there is no such file; for a Go module add @latest or a version, and for a URL add https://")
	}
	return readFile(r.Source)
}

func readFile(path string) (download, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return download{}, errors.New("it is no ordinary file; give the program that was built, or a model")
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return download{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return download{}, err
	}
	content, err := readLimited(file)
	return download{filepath.Base(path), content, curvefile.Origin{Source: absolute}}, errors.Join(err, file.Close())
}

func readLimited(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if len(content) > maxBytes {
		return nil, errTooLarge
	}
	return content, err
}

// curve names a file, and checks that it is what its name says.
func (d download) curve() (Curve, error) {
	name, ok := parseFileName(d.fileName)
	if !ok {
		return Curve{}, fmt.Errorf("%s does not tell the curve's name, and is no .tar.gz or .zip: a plugin's file must be named %s, and a model's "+
			"NAME.toml. NAME is letters, digits, - and _, and may be followed by a version and a platform, as in lux_0.1.0_linux_amd64",
			text.Quote(d.fileName), curvefile.Program.FileName("NAME"))
	}
	c := Curve{name.curve, name.kind, d.content, d.origin}
	if name.version != "" && !c.Origin.Module {
		c.Origin.Version = name.version
	}
	if c.Kind == curvefile.Model {
		if _, err := model.Read(bytes.NewReader(c.Content), d.fileName); err != nil {
			return Curve{}, fmt.Errorf("it is no valid model:\n%s", err.Error())
		}
		return c, nil
	}
	err := curvefile.CheckProgram(c.Content)
	if errors.Is(err, curvefile.ErrNoProgram) {
		return Curve{}, errors.New("it is neither a program for this machine nor a model, whose name would end in .toml")
	}
	return c, err
}
