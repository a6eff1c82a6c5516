// Package syntax parses the TOML of a model file. The TOML library reads every value. This
// package adds what that leaves out: where each value stands, all digits of a number,
// every syntax error of a file in one run, and long lists in bounded memory.
package syntax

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

// A Fault is a mistake in the syntax, at an offset in the text.
type Fault struct {
	Offset        int
	Message, Hint string
}

// A Log takes the faults that are found. Parsing ends early once it is full.
type Log interface {
	Report(Fault)
	Full() bool
}

// silentLog drops all faults.
type silentLog struct{}

func (silentLog) Report(Fault) {}
func (silentLog) Full() bool   { return false }

// A Dialect is what the parser must know of the model format.
type Dialect struct {
	// MaxEntries limits the items of a list, and MaxTables those of a list of tables.
	MaxEntries, MaxTables int
	// MaxKeys limits the keys of a file, and TooManyKeys is the message past that.
	MaxKeys     int
	TooManyKeys string
	// ExplainWord words the fault of a value without quotes, if it is meant as a number.
	ExplainWord func(word string) (message, hint string, isNumber bool)
}

// A Document is a file's text, and what was parsed from it.
type Document struct {
	// Root holds the keys, once Parse has returned true.
	Root *Node
	// Abandoned says that so much is missing that validation would mislead.
	Abandoned bool

	content string
	toml    scanner
	dialect Dialect
	marks   []mark
	// shortLists is in the order of the file. parseAhead has tried the first parsedAhead.
	shortLists  []shortList
	parsedAhead int
}

// NewDocument returns a document that is not parsed yet. The content is UTF-8, with lines
// ended by \n.
func NewDocument(content string, d Dialect) *Document {
	s := &Document{content: content, dialect: d}
	s.markLines()
	return s
}

// A mark records the line and column of a character. There is one about every
// markSpacing bytes, so that finding a location takes constant time.
type mark struct{ start, line, column int32 }

const markSpacing = 128

func (s *Document) markLines() {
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
func (s *Document) advance(m mark, offset int) mark {
	passed := s.content[m.start:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		m.line += int32(strings.Count(passed, "\n"))
		m.column = 1
		passed = passed[last+1:]
	}
	return mark{int32(offset), m.line, m.column + int32(utf8.RuneCountInString(passed))}
}

// Position returns the line and the column of an offset, counted from 1.
func (s *Document) Position(offset int) (line, column int) {
	at := s.advance(s.marks[offset/markSpacing], offset)
	return int(at.line), int(at.column)
}

func (s *Document) line(offset int32) int {
	line, _ := s.Position(int(offset))
	return line
}

// ItemOffsets returns where the items of the list at an offset start, or nil if there is
// no list.
func (s *Document) ItemOffsets(list int32) []int32 {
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

// ParsedItems returns the items of a short list, and forgets them. It returns nil for a
// list that is long or has a syntax error; that one is for ItemsInPieces.
func (s *Document) ParsedItems(list *Node) []Node {
	if list.items == nil {
		s.parseAhead(list)
	}
	items := list.items
	list.items = nil
	return items
}

// ItemsInPieces returns the number of items in a list, and parses them a few at a time.
// After a syntax error it yields a node that is Unreadable, and ends.
func (s *Document) ItemsInPieces(list *Node, log Log) (count int, pieces iter.Seq[[]Node]) {
	spans, stop := s.toml.items(int(list.Offset))
	return len(spans), s.pieces(log, spans, stop)
}
