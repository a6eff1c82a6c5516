package model

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanSource checks the nesting, and returns the text as the TOML parser gets it.
// Some things that people type, but TOML forbids outside strings, are overwritten
// by ASCII of the same length, so that offsets stay those of the source.
func scanSource(s *source) ([]byte, error) {
	toml := []byte(s.text)
	depth := 0
	for i := 0; i < len(s.text); {
		r, size := rune(s.text[i]), 1
		switch r {
		case '#':
			size = untilLineEnd(s.text[i:])
		case '"', '\'':
			size = stringLength(s.text[i:])
		case '[', '{':
			if depth++; depth > maxNesting {
				message := fmt.Sprintf("brackets are nested deeper than the limit of %d", maxNesting)
				return nil, Problems{{s.location(i), message, "check that each bracket above is closed"}}
			}
		case ']', '}':
			depth = max(0, depth-1)
		default:
			if r >= utf8.RuneSelf {
				r, size = utf8.DecodeRuneInString(s.text[i:])
				copy(toml[i:], standIn(r, size))
			}
		}
		i += size
	}
	return toml, nil
}

// standIn returns what the parser should see for a character of the given size.
func standIn(r rune, size int) string {
	switch {
	case unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B':
		return strings.Repeat(" ", size)
	case typography.Replace(string(r)) == "-":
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
