package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"
)

// lineHashes gives the lines of a file the primaryLocationLineHash of GitHub's uploader,
// which computes its own and warns wherever that differs. The method is that of
// src/fingerprints.ts in github/codeql-action: a polynomial in the 100 characters from
// the start of the line, without spaces and tabs.
type lineHashes struct {
	// rest is the file from the first line that has no hash yet, in UTF-16.
	rest   []uint16
	hashes []uint64
}

const (
	hashedCharacters = 100
	hashBase         = 37
	endOfFile        = 0xFFFF
)

func newLineHashes(file []byte) *lineHashes {
	content, _ := unicode.UTF8.NewDecoder().Bytes(file) // it replaces what is not valid, as the uploader does
	stripped := strings.NewReplacer("\r\n", "\n", "\r", "\n", " ", "", "\t", "").Replace(string(content))
	return &lineHashes{rest: append(utf16.Encode([]rune(stripped)), endOfFile)}
}

// of returns the fingerprint of a line, counted from 1. It ends in the number of lines up
// to this one that have the same hash.
func (l *lineHashes) of(line int) string {
	for len(l.hashes) < line {
		var hash uint64
		for i := range hashedCharacters {
			hash *= hashBase
			if i < len(l.rest) {
				hash += uint64(l.rest[i])
			}
		}
		l.hashes = append(l.hashes, hash)
		l.rest = l.rest[slices.Index(l.rest, '\n')+1:]
	}
	hash, alike := l.hashes[line-1], 0
	for _, earlier := range l.hashes[:line] {
		if earlier == hash {
			alike++
		}
	}
	return fmt.Sprintf("%x:%d", hash, alike)
}
