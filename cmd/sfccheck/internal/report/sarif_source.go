package report

import (
	"bytes"
	"errors"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
)

// A Source is where a model came from.
type Source struct {
	// Argument names it on the command line, and File says that it is a path.
	Argument string
	File     bool
	// Text is the file as it was read, or what export prints for a curve. It may be nil.
	Text []byte

	lines  []string
	hashes *lineHashes
}

// uri returns the file's path within the checkout, by which code review knows it. A curve
// has the name of a file to which it might be exported.
func (s *Source) uri() string {
	if s.Argument == "-" {
		return "stdin.toml"
	}
	path := strings.ReplaceAll(s.Argument, ":", ",") + ".toml"
	if s.File {
		path = withinCheckout(s.Argument)
	}
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme = "file"
		uri.Path = "/" + strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}

// withinCheckout follows links, on which code review cannot show a result.
func withinCheckout(path string) string {
	resolved := func(path string) (string, error) {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(absolute)
	}
	here, errHere := resolved(".")
	target, errTarget := resolved(path)
	if within, err := filepath.Rel(here, target); errors.Join(err, errHere, errTarget) == nil && filepath.IsLocal(within) {
		return within
	}
	return filepath.Clean(path)
}

// line returns a line by its number, or "".
func (s *Source) line(number int) string {
	if s.lines == nil {
		content, _ := io.ReadAll(text.Unicode(bytes.NewReader(s.Text))) // memory gives no errors
		s.lines = strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(content)), "\n")
	}
	if number < 1 || number > len(s.lines) {
		return ""
	}
	return s.lines[number-1]
}

// fingerprint identifies a line, however it moves within the file.
func (s *Source) fingerprint(line int) string {
	if s.hashes == nil {
		s.hashes = newLineHashes(s.Text)
	}
	return s.hashes.of(line)
}

// location returns the region from a place to the end of the value there, or of its line.
func (s *Source) location(at model.Location) (l sarifLocation) {
	if !s.File {
		l.Logical = []sarifLogical{{s.Argument}}
	}
	l.Physical.Artifact.URI = s.uri()
	region := &l.Physical.Region
	region.Line, region.Column = max(1, at.Line), max(1, at.Column)
	line := []rune(s.line(region.Line))
	region.EndLine = region.Line
	region.EndColumn = region.Column + max(1, valueLength(line[min(len(line), region.Column-1):]))
	return l
}

// valueLength returns the length of the list, string or word that some text starts with.
func valueLength(text []rune) int {
	depth, quote := 0, rune(0)
	for i, r := range text {
		switch {
		case r == quote:
			quote = 0
		case quote != 0:
		case r == '"' || r == '\'':
			quote = r
		case r == '[':
			depth++
		case r == ']' && depth == 1:
			return i + 1
		case r == ']' && depth > 1:
			depth--
		case r == '#' || depth == 0 && strings.ContainsRune(" \t,]=", r):
			return i
		}
	}
	return len(text)
}
