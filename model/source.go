package model

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model/internal/syntax"
)

// A source is a model file: its text, and what was parsed from it. Its methods
// accept a nil source, which stands for a model built in code.
type source struct {
	*syntax.Document
	file   string
	states []*syntax.Node

	// refusedAt marks the values of which, or of whose items, a problem has been reported.
	refusedAt map[int32]bool
	lists     map[int32][]int32 // the items of the lists in which a place was looked up
}

var modelDialect = syntax.Dialect{
	MaxEntries:  maxEntries,
	MaxTables:   maxRoots,
	MaxKeys:     maxKeys,
	TooManyKeys: "the file has more keys than a model within the limit of " + text.Count(maxStates, "state") + " can have",
	ExplainWord: func(word string) (message, hint string, isNumber bool) {
		problem := notANumber(word)
		return problem.Message, problem.Hint, irrational.MatchString(word) && strings.ContainsAny(word, "(√")
	},
}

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
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("reading %s as Windows-1252: %w", text.Safe(file), err)
		}
	}
	content := strings.TrimSuffix(strings.TrimLeft(string(data), "\uFEFF"), "\x1A")
	content = strings.ReplaceAll(strings.ReplaceAll(content, "\r\n", "\n"), "\r", "\n")
	s := &source{Document: syntax.NewDocument(content, modelDialect), file: file, refusedAt: map[int32]bool{}, lists: map[int32][]int32{}}
	if notUTF8 {
		first := strings.IndexFunc(content, func(r rune) bool { return r >= utf8.RuneSelf })
		log.warnings = append(log.warnings, Problem{
			s.location(max(first, 0)), "the file is not UTF-8, so it was read as Windows-1252", "save it as UTF-8 if names look wrong",
		})
	}
	return s, nil
}

func (s *source) location(offset int) Location {
	line, column := s.Position(offset)
	return Location{s.file, line, column}
}

// find returns the offset of the value at a place, or else of the nearest one around it.
func (s *source) find(at place) (offset int32, refused bool) {
	n := s.Root
	if at.state != topLevel {
		n = s.states[at.state]
	}
	for key := range strings.SplitSeq(at.key, ".") {
		inner := n.Field(key)
		if inner == nil {
			// What is missing is probably the key that could not be read.
			return n.Offset, s.refusedAt[n.Offset] || n.Table != nil && n.Table.StrayKey
		}
		n = inner
	}
	offset = n.Offset
	for _, i := range at.indices {
		if s.refusedAt[offset] {
			break
		}
		if s.lists[offset] == nil {
			s.lists[offset] = s.ItemOffsets(offset)
		}
		if i >= len(s.lists[offset]) {
			break
		}
		offset = s.lists[offset][i]
	}
	return offset, s.refusedAt[offset]
}

func (s *source) locate(at place) Location {
	offset, _ := s.find(at)
	return s.location(int(offset))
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
	children []lineAndColumn
}

type lineAndColumn struct{ line, column int32 }

// A listSource says where each item of a list was written. It is empty for a model built in code.
type listSource struct {
	file  string
	items []lineAndColumn
}

func (s *source) ofList(key string) listSource {
	if s == nil || s.Root.Field(key) == nil {
		return listSource{}
	}
	found := listSource{file: s.file}
	for _, offset := range s.lists[s.Root.Field(key).Offset] {
		line, column := s.Position(int(offset))
		found.items = append(found.items, lineAndColumn{int32(line), int32(column)})
	}
	return found
}

func (l listSource) location(i int) Location {
	if i >= len(l.items) {
		return Location{}
	}
	return Location{l.file, int(l.items[i].line), int(l.items[i].column)}
}

// RootLocation returns where a file lists a root, or else declares its state.
func (m *Model) RootLocation(root int) Location {
	m.mustExist()
	return cmp.Or(m.rootSource.location(root), m.StateLocation(m.RootState(root)))
}

// JoinLocation returns where the file lists a join.
func (m *Model) JoinLocation(join int) Location {
	m.mustExist()
	return m.joinSource.location(join)
}

func (s *source) ofState(state int) stateSource {
	if s == nil {
		return stateSource{}
	}
	n := s.states[state]
	found := stateSource{Location: s.location(int(n.Offset))}
	for _, key := range []string{"children", "matrices", "cells"} {
		if list := n.Field(key); list != nil {
			children := s.ItemOffsets(list.Offset)
			found.children = slices.Grow(found.children, len(children))
			for _, child := range children {
				at := s.location(int(child))
				found.children = append(found.children, lineAndColumn{int32(at.Line), int32(at.Column)})
			}
		}
	}
	return found
}

// StateLocation returns where the file declares a state.
func (m *Model) StateLocation(state int) Location {
	m.mustExist()
	return m.states[state].source.Location
}

// ChildLocation returns where the file places a child of a state.
func (m *Model) ChildLocation(state, child int) Location {
	m.mustExist()
	source := m.states[state].source
	if source.children == nil {
		return Location{}
	}
	at := source.children[child]
	return Location{source.File, int(at.line), int(at.column)}
}
