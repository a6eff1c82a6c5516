package source

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/sfccheck/sfccheck/internal/curvefile"
	"github.com/sfccheck/sfccheck/internal/text"
)

// An entryVisitor is given each ordinary file of an archive. The name is only ever compared:
// nothing is written where an archive says.
type entryVisitor func(name string, open func() (io.ReadCloser, error)) error

// unpack returns the one curve in an archive, and any other file as it is.
func unpack(ctx context.Context, d download) (download, error) {
	var walk func([]byte, entryVisitor) error
	switch {
	case bytes.HasPrefix(d.content, []byte("\x1f\x8b")):
		walk = walkTarGz
	case bytes.HasPrefix(d.content, []byte("PK\x03\x04")):
		walk = walkZip
	default:
		return d, nil
	}

	found := download{origin: d.origin}
	err := walk(d.content, func(name string, open func() (io.ReadCloser, error)) error {
		name = path.Base(strings.ReplaceAll(name, `\`, "/"))
		if _, isCurve := parseFileName(name); !isCurve || !hasPrefix(name) {
			return context.Cause(ctx)
		}
		if found.fileName != "" {
			return fmt.Errorf("it holds both %s and %s; unpack it, and install one", text.Quote(found.fileName), text.Quote(name))
		}
		entry, err := open()
		if err != nil {
			return err
		}
		found.fileName = name
		found.content, err = readLimited(entry)
		return errors.Join(err, entry.Close())
	})
	switch {
	case err != nil:
		return download{}, fmt.Errorf("the archive cannot be used: %w", err)
	case found.fileName == "":
		return download{}, fmt.Errorf("the archive holds no file named %s or %s", curvefile.Program.FileName("NAME"), curvefile.Model.FileName("NAME"))
	}
	inner, _ := parseFileName(found.fileName) // which it has passed above
	found.origin.Version = archiveVersion(d.fileName, inner.curve)
	if outer := found.origin.Version; outer != "" && inner.version != "" && strings.TrimPrefix(outer, "v") != strings.TrimPrefix(inner.version, "v") {
		return download{}, fmt.Errorf("its name says version %s, but it holds %s; unpack it, and install that file", outer, text.Quote(found.fileName))
	}
	return found, nil
}

// archiveVersion returns the version in an archive's name, if it is named after the curve.
func archiveVersion(name, curve string) string {
	for _, extension := range []string{".tar.gz", ".tgz", ".zip"} {
		name, _ = cutSuffixFold(name, extension)
	}
	stem, version := splitRelease(name)
	if strings.TrimPrefix(stem, curvefile.Prefix) != curve {
		return ""
	}
	return version
}

func walkTarGz(content []byte, visit entryVisitor) error {
	unzipped, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return err
	}
	limited := &io.LimitedReader{R: unzipped, N: maxBytes + 1}
	err = walkTar(tar.NewReader(limited), visit)
	if err == nil {
		_, err = io.Copy(io.Discard, limited) // gzip's checksum comes last
	}
	if limited.N == 0 {
		return errTooLarge
	}
	return err
}

func walkTar(archive *tar.Reader, visit entryVisitor) error {
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = visit(header.Name, func() (io.ReadCloser, error) { return io.NopCloser(archive), nil })
		}
		if err != nil {
			return err
		}
	}
}

func walkZip(content []byte, visit entryVisitor) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	for _, file := range archive.File {
		if !file.Mode().IsRegular() {
			continue
		}
		if err := visit(file.Name, file.Open); err != nil {
			return err
		}
	}
	return nil
}
