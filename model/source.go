package model

import (
	"bytes"
	"fmt"
	"io"
	"sort"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A source is a model file: its text, and what was parsed from it. Its methods
// accept a nil source, which stands for a model built in code.
type source struct {
	file   string
	text   string // UTF-8, with lines ended by \n
	root   *node
	states []*node

	marks []mark
}

// A mark records a line and column: at each line's start, and now and then
// within long lines, so that finding a location takes constant time.
type mark struct{ offset, line, column int32 }

// readSource reads and decodes a file, however it was saved.
func readSource(r io.Reader, file string, log *problemLog) (*source, error) {
	refuse := func(message, hint string) error { return Problems{{Location{file, 1, 1}, message, hint}} }
	limited := &io.LimitedReader{R: r, N: maxFileBytes + 1}
	data, err := io.ReadAll(text.Unicode(limited))
	switch {
	case err != nil:
		return nil, fmt.Errorf("reading %s: %w", text.Safe(file), err)
	case limited.N == 0:
		return nil, refuse(fmt.Sprintf("the file is larger than the limit of %d MiB", maxFileBytes>>20), "")
	case bytes.IndexByte(data, 0) >= 0:
		return nil, refuse("this is not a text file", "a model is written in TOML")
	}

	notUTF8 := !utf8.Valid(data)
	if notUTF8 {
		if data, err = charmap.Windows1252.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("reading %s as Windows-1252: %w", text.Safe(file), err)
		}
	}
	s := &source{file: file, text: strings.TrimSuffix(strings.TrimLeft(string(data), "\uFEFF"), "\x1A")}
	s.text = strings.ReplaceAll(strings.ReplaceAll(s.text, "\r\n", "\n"), "\r", "\n")
	s.markLines()
	if notUTF8 {
		first := strings.IndexFunc(s.text, func(r rune) bool { return r >= utf8.RuneSelf })
		log.warnings = append(log.warnings, Problem{
			s.location(max(first, 0)), "the file is not UTF-8, so it was read as Windows-1252", "save it as UTF-8 if names look wrong",
		})
	}
	return s, nil
}

func (s *source) markLines() {
	const spacing = 64
	at := mark{line: 1, column: 1}
	s.marks = []mark{at}
	for offset, r := range s.text {
		if at.offset = int32(offset); at.column%spacing == 0 {
			s.marks = append(s.marks, at)
		}
		if at.column++; r == '\n' {
			at = mark{int32(offset) + 1, at.line + 1, 1}
			s.marks = append(s.marks, at)
		}
	}
}

func (s *source) location(offset int) Location {
	at := s.marks[sort.Search(len(s.marks), func(i int) bool { return int(s.marks[i].offset) > offset })-1]
	return Location{s.file, int(at.line), int(at.column) + utf8.RuneCountInString(s.text[at.offset:offset])}
}

// find returns the node at a place, or else the nearest one around it.
func (s *source) find(at place) (n *node, refused bool) {
	n = s.root
	if at.state != topLevel {
		n = s.states[at.state]
	}
	for key := range strings.SplitSeq(at.key, ".") {
		inner := n.field(key)
		if inner == nil {
			// What is missing is probably the key that could not be read.
			return n, n.refused || n.table != nil && n.table.strayKey
		}
		n = inner
	}
	for _, i := range at.indices {
		if n.refused || i >= len(n.items) {
			break
		}
		n = &n.items[i]
	}
	return n, n.refused
}

func (s *source) locate(at place) Location {
	n, _ := s.find(at)
	return s.location(int(n.offset))
}

// refused reports whether the reader has already complained of a place.
func (s *source) refused(at place) bool {
	if s == nil {
		return false
	}
	_, refused := s.find(at)
	return refused
}

// A stateSource says where a state and each of its children were written.
type stateSource struct {
	Location
	children []struct{ line, column int32 }
}

func (s *source) ofState(state int) stateSource {
	if s == nil {
		return stateSource{}
	}
	n := s.states[state]
	found := stateSource{Location: s.location(int(n.offset))}
	for _, key := range []string{"children", "matrices", "cells"} {
		if list := n.field(key); list != nil {
			for _, child := range list.items {
				at := s.location(int(child.offset))
				found.children = append(found.children, struct{ line, column int32 }{int32(at.Line), int32(at.Column)})
			}
		}
	}
	return found
}

// StateLocation returns where the file declares a state.
func (m *Model) StateLocation(state int) Location { return m.states[state].source.Location }

// ChildLocation returns where the file places a child of a state.
func (m *Model) ChildLocation(state, child int) Location {
	source := m.states[state].source
	if source.children == nil {
		return Location{}
	}
	at := source.children[child]
	return Location{source.File, int(at.line), int(at.column)}
}
