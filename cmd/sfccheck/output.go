package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/term"

	"github.com/sfccheck/sfccheck/internal/text"
)

// An output is where a command's result goes. A regular file is written under
// another name and then renamed, so that it is replaced whole or not at all.
type output struct {
	stdout   io.Writer
	file     *os.File // nil if the result goes to stdout
	target   string   // where commit moves the file, if it is temporary
	progress *progress
}

func openOutput(path string, stdout io.Writer, inputs []string, p *progress) (*output, error) {
	if path == "" || path == "-" {
		return &output{stdout: stdout, progress: p}, nil
	}
	o := &output{progress: p}
	if err := o.create(path, inputs); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", text.Safe(path), withoutPath(err))
	}
	return o, nil
}

func (o *output) create(path string, inputs []string) (err error) {
	existing, statErr := os.Stat(path)
	if statErr == nil {
		if !existing.Mode().IsRegular() { // a device or a pipe cannot be replaced
			o.file, err = os.OpenFile(path, os.O_WRONLY, 0)
			return err
		}
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
				return errors.New("it is an input of this command")
			}
		}
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return err
		}
	}
	o.target = path
	temporary := filepath.Join(filepath.Dir(path), ".sfccheck-"+rand.Text()[:12])
	o.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil || statErr != nil {
		return err
	}
	if err := o.file.Chmod(existing.Mode().Perm()); err != nil {
		return errors.Join(err, o.discard())
	}
	return nil
}

// withoutPath keeps the cause of an error whose path the caller names itself.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

func (o *output) writer() io.Writer {
	if o.file == nil {
		return o.stdout
	}
	return o.file
}

func (o *output) Write(data []byte) (int, error) {
	if o.file == nil {
		o.progress.makeRoom()
	}
	n, err := o.writer().Write(data)
	if err != nil {
		return n, fmt.Errorf("writing the result: %w", withoutPath(err))
	}
	return n, nil
}

// colour reports whether the result may be coloured.
func (o *output) colour() bool {
	file, isFile := o.writer().(*os.File)
	return isFile && os.Getenv("NO_COLOR") == "" && obeysEscapes(file)
}

func (o *output) isTerminal() bool {
	file, isFile := o.writer().(*os.File)
	return isFile && isTerminal(file)
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// obeysEscapes reports whether f is a terminal that can colour text and redraw a line.
func obeysEscapes(f *os.File) bool { return isTerminal(f) && enableEscapes(f) }

func (o *output) commit() error {
	if o.target == "" {
		return o.discard()
	}
	err := errors.Join(o.file.Sync(), o.file.Close())
	if err == nil {
		err = os.Rename(o.file.Name(), o.target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", text.Safe(o.target), err), os.Remove(o.file.Name()))
	}
	return nil
}

func (o *output) discard() error {
	switch {
	case o.file == nil:
		return nil
	case o.target == "":
		return o.file.Close()
	}
	return errors.Join(o.file.Close(), os.Remove(o.file.Name()))
}
