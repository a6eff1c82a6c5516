package model

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// The limits on the syntax.
const (
	maxNesting    = 16      // of arrays and inline tables; a model needs 5
	maxTokenBytes = 1 << 20 // of a key, a string or a number as it is written
)

// A fault is a mistake in the syntax, at an offset in the text.
type fault struct {
	offset        int
	message, hint string
}

// A faultLog takes the faults that are found. Parsing ends early once it is full.
type faultLog interface {
	report(fault)
	full() bool
}

// silentLog drops all faults.
type silentLog struct{}

func (silentLog) report(fault) {}
func (silentLog) full() bool   { return false }

// A dialect is what the parser must know of the model format.
type dialect struct {
	// maxEntries limits the items of a list.
	maxEntries int
	// maxKeys limits the keys of a file, and tooManyKeys is the message past that.
	maxKeys     int
	tooManyKeys string
	// explainWord words the fault of a value without quotes, if it is meant as a number.
	explainWord func(word string) (message, hint string, isNumber bool)
}

// A document is a file's text, and what was parsed from it.
type document struct {
	// root holds the keys, once parse has returned true.
	root *node
	// abandoned says that so much is missing that validation would mislead.
	abandoned bool

	content string
	toml    scanner
	dialect dialect
	marks   []mark
	// shortLists is in the order of the file. parseAhead has tried the first parsedAhead.
	shortLists  []shortList
	parsedAhead int
}

// newDocument returns a document that is not parsed yet. The content is UTF-8, with lines
// ended by \n.
func newDocument(content string, d dialect) *document {
	s := &document{content: content, dialect: d}
	s.markLines()
	return s
}

// A mark records the line and column of a character. There is one about every
// markSpacing bytes, so that finding a location takes constant time.
type mark struct{ start, line, column int32 }

const markSpacing = 128

func (s *document) markLines() {
	s.marks = append(make([]mark, 0, len(s.content)/markSpacing+1), mark{line: 1, column: 1})
	for offset := markSpacing; offset <= len(s.content); offset += markSpacing {
		start := offset
		for start < len(s.content) && !utf8.RuneStart(s.content[start]) {
			start--
		}
		s.marks = append(s.marks, s.advance(s.marks[len(s.marks)-1], start))
	}
}

// advance moves a mark forwards to an offset.
func (s *document) advance(m mark, offset int) mark {
	passed := s.content[m.start:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		m.line += int32(strings.Count(passed, "\n"))
		m.column = 1
		passed = passed[last+1:]
	}
	return mark{int32(offset), m.line, m.column + int32(utf8.RuneCountInString(passed))}
}

// position returns the line and the column of an offset, counted from 1.
func (s *document) position(offset int) (line, column int) {
	at := s.advance(s.marks[offset/markSpacing], offset)
	return int(at.line), int(at.column)
}

func (s *document) line(offset int32) int {
	line, _ := s.position(int(offset))
	return line
}

// itemOffsets returns where the items of the list at an offset start, or nil if there is
// no list.
func (s *document) itemOffsets(list int32) []int32 {
	if s.toml.at(int(list)) != '[' {
		return nil
	}
	items, _ := s.toml.items(int(list))
	offsets := make([]int32, len(items))
	for i, item := range items {
		offsets[i] = int32(item.start)
	}
	return offsets
}

// parsedItems returns the items of a short list, and forgets them. It returns nil for a
// list that is long or has a syntax error; that one is for itemsInPieces.
func (s *document) parsedItems(list *node) []node {
	if list.items == nil {
		s.parseAhead(list)
	}
	items := list.items
	list.items = nil
	return items
}

// itemsInPieces returns the number of items in a list, and parses them a few at a time.
// After a syntax error it yields a node that is unreadable, and ends.
func (s *document) itemsInPieces(list *node, log faultLog) (count int, pieces iter.Seq[[]node]) {
	spans, stop := s.toml.items(int(list.offset))
	return len(spans), s.pieces(log, spans, stop)
}
