package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A scanner is a file's text as the TOML parser gets it. It finds where keys and values
// stand, which the parser does not tell, and lets a long list be parsed in pieces.
//
// Some things that people type, but TOML forbids outside strings, are overwritten by
// ASCII of the same length, so that offsets stay those of the source.
type scanner string

// scan checks the limits that need no parser, and returns the scanner for a document.
func scan(s *Document, log Log) (_ scanner, ok bool) {
	type bracket struct{ start, commas, most int }
	var open []bracket
	var rewritten []byte
	refuse := func(offset int, hint, format string, limit int) (scanner, bool) {
		log.Report(Fault{offset, fmt.Sprintf(format, text.Grouped(limit)), hint})
		return "", false
	}
	for i := 0; i < len(s.content); {
		size := 1
		c := s.content[i]
		switch c {
		case '#':
			size = untilLineEnd(s.content[i:])
		case '"', '\'':
			size = stringLength(s.content[i:])
			if size > maxTokenBytes {
				return refuse(i, "check that its quotes are closed", "this string is longer than the limit of %s bytes", maxTokenBytes)
			}
		case '[', '{':
			if c == '{' && len(open) == 1 {
				open[0].most = s.dialect.MaxTables
			}
			open = append(open, bracket{start: i, most: s.dialect.MaxEntries})
			if len(open) > maxNesting {
				return refuse(i, "check that each bracket above is closed", "brackets are nested deeper than the limit of %s", maxNesting)
			}
		case ']', '}':
			open = open[:max(0, len(open)-1)]
		case ',':
			if len(open) == 0 {
				break
			}
			list := &open[len(open)-1]
			list.commas++
			if list.commas > list.most {
				return refuse(list.start, "", "this list is longer than the limit of %s entries", list.most)
			}
		default:
			if c < utf8.RuneSelf {
				break
			}
			if rewritten == nil {
				rewritten = []byte(s.content)
			}
			var r rune
			r, size = utf8.DecodeRuneInString(s.content[i:])
			copy(rewritten[i:], standIn(r, size))
		}
		i += size
	}
	if rewritten == nil {
		return scanner(s.content), true
	}
	return scanner(rewritten), true
}

// at returns the byte at an offset, or 0 past the end. A model file holds no 0.
func (s scanner) at(i int) byte {
	if i >= len(s) {
		return 0
	}
	return s[i]
}

func (s scanner) lineEnd(i int) int { return i + untilLineEnd(string(s[i:])) }

func (s scanner) skipSpaces(i int) int {
	for s.at(i) == ' ' || s.at(i) == '\t' {
		i++
	}
	return i
}

// skipBlank skips spaces, line ends and comments.
func (s scanner) skipBlank(i int) int {
	for {
		switch s.at(i) {
		case ' ', '\t', '\n':
			i++
		case '#':
			i = s.lineEnd(i)
		default:
			return i
		}
	}
}

// A span is the text from start up to end.
type span struct{ start, end int }

// keyParts returns the parts of a dotted key, and the offset of what follows it. It
// stops at one more than the limit.
func (s scanner) keyParts(i int) (parts []span, next int) {
	for {
		part := span{s.skipSpaces(i), s.skipSpaces(i)}
		if c := s.at(part.start); c == '"' || c == '\'' {
			part.end += stringLength(string(s[part.start:]))
		} else {
			for isBareKeyByte(s.at(part.end)) {
				part.end++
			}
		}
		parts = append(parts, part)
		i = s.skipSpaces(part.end)
		if s.at(i) != '.' || len(parts) > maxNesting {
			return parts, i
		}
		i++
	}
}

func isBareKeyByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '-'
}

// scalarEnd returns the end of a value without brackets.
func (s scanner) scalarEnd(i int) int {
	if c := s.at(i); c == '"' || c == '\'' {
		return i + stringLength(string(s[i:]))
	}
	for end := i; ; i++ {
		switch s.at(i) {
		case 0, ',', '[', ']', '{', '}', '=', '#', '\n', '"', '\'':
			return end
		case ' ', '\t': // as in a date with a time
		default:
			end = i + 1
		}
	}
}

// valueEnd returns the end of the value at an offset. If it runs into a key or the
// end of the file, unclosed is its innermost open bracket, and else -1.
func (s scanner) valueEnd(i int) (end, unclosed int) {
	if c := s.at(i); c != '[' && c != '{' {
		return s.scalarEnd(i), -1
	}
	open := make([]int, 0, maxNesting)
	for ; i < len(s); i++ {
		switch s[i] {
		case '#':
			i = s.lineEnd(i) - 1
		case '"', '\'':
			i += stringLength(string(s[i:])) - 1
		case '[', '{':
			open = append(open, i)
		case ']', '}':
			open = open[:len(open)-1]
			if len(open) == 0 {
				return i + 1, -1
			}
		case '=':
			if innermost := open[len(open)-1]; s[innermost] == '[' {
				return i, innermost
			}
		}
	}
	return len(s), open[len(open)-1]
}

// items returns the items of the list that opens at an offset. It stops at the first
// thing that does not belong there, which in a valid list is its closing bracket.
func (s scanner) items(list int) (items []span, stop int) {
	for i := s.skipBlank(list + 1); ; i = s.skipBlank(i + 1) {
		end, _ := s.valueEnd(i)
		if end == i {
			return items, i
		}
		items = append(items, span{i, end})
		i = s.skipBlank(end)
		if s.at(i) != ',' {
			return items, i
		}
	}
}

var typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "－", "-", "⁄", "/", "∕", "/", "／", "/")

// PlainSigns replaces typographic minus signs and slashes by those of ASCII.
func PlainSigns(s string) string { return typography.Replace(s) }

// standIn returns what the parser should see for a character of the given size.
func standIn(r rune, size int) string {
	switch {
	case unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B':
		return strings.Repeat(" ", size)
	case PlainSigns(string(r)) == "-":
		return strings.Repeat(" ", size-1) + "-"
	case unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number):
		return strings.Repeat("_", size) // a bare key, whose name is then read from the source
	}
	return string(r)
}

func untilLineEnd(s string) int {
	if end := strings.IndexByte(s, '\n'); end >= 0 {
		return end
	}
	return len(s)
}

// stringLength returns the length of the TOML string that s starts with. One
// that is not closed runs to where the parser will refuse it.
func stringLength(s string) int {
	mark := s[:1]
	if strings.HasPrefix(s, mark+mark+mark) {
		mark = s[:3]
	}
	for i := len(mark); i < len(s); i++ {
		switch {
		case s[i] == '\\' && s[0] == '"':
			i++
		case s[i] == '\n' && len(mark) == 1:
			return i
		case strings.HasPrefix(s[i:], mark):
			end := i + len(mark)
			for len(mark) == 3 && end < len(s) && s[end] == s[0] {
				end++ // quotes just before the closing three belong to the string
			}
			return end
		}
	}
	return len(s)
}
