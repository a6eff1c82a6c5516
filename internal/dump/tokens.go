package dump

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/internal/number"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A tokenizer cuts up text with brackets and labels: JSON, and what JavaScript and Python
// print. It does not insist on commas, so it needs no grammar for each of those.
type tokenizer struct {
	r    *bufio.Reader
	line int
	word []byte
	// quoted says that the word stood in quotes, and isKey that ":" follows a value.
	quoted, isKey bool
}

type tokenKind uint8

const (
	endOfText tokenKind = iota
	endOfLine
	opening
	closing
	value
	label // a word before ":" or "="
	call  // a word with "(", as in "array("
)

var endsWord = func() (is [256]bool) {
	for _, c := range []byte(" \t\r\n,;|:=>()[]{}\"'#\x1a") {
		is[c] = true
	}
	return is
}()

// next returns the next token. The text of a value, a label or a call is in t.word.
func (t *tokenizer) next() (tokenKind, error) {
	for {
		c, err := t.r.ReadByte()
		if errors.Is(err, io.EOF) {
			return endOfText, nil
		} else if err != nil {
			return endOfText, err
		}
		switch {
		case c == '\n' || c == '\r' && t.peek() != '\n':
			t.line++
			return endOfLine, nil
		case c == '[' || c == '{' || c == '(':
			return opening, nil
		case c == ']' || c == '}' || c == ')':
			return closing, nil
		case c == '#' || c == '`':
			for t.peek() != '\n' && t.peek() != '\r' && t.peek() != 0 {
				t.skip()
			}
		case c == '"' || c == '\'':
			t.quoted = true
			return t.finishWord(t.readString(c))
		case !endsWord[c] && (c != '-' || t.peek() != '>'):
			t.quoted = false
			return t.finishWord(t.readWord(c))
		}
	}
}

// isEllipsis reports whether the word stands for items that were left out.
func (t *tokenizer) isEllipsis() bool { return !t.quoted && isEllipsis(t.word) }

// peek returns the next byte, or 0. An error comes again on the next read.
func (t *tokenizer) peek() byte {
	if next, err := t.r.Peek(1); err == nil {
		return next[0]
	}
	return 0
}

func (t *tokenizer) skip() { _, _ = t.r.Discard(1) } // peek has seen the byte

var errLongWord = fmt.Errorf("a word is longer than the limit of %s", text.Count(maxLineBytes, "byte"))

func (t *tokenizer) readWord(first byte) error {
	t.word = append(t.word[:0], first)
	for c := t.peek(); c != 0 && !endsWord[c]; c = t.peek() {
		if len(t.word) == maxLineBytes {
			return errLongWord
		}
		t.word = append(t.word, c)
		t.skip()
	}
	if first == '<' && t.peek() == '>' { // as in <NA>
		t.word = append(t.word, '>')
		t.skip()
	}
	return nil
}

func (t *tokenizer) readString(quote byte) error {
	t.word = t.word[:0]
	for escaped := false; ; {
		c := t.peek()
		if c == 0 || c == '\n' {
			return errors.New("a quote is not closed")
		}
		t.skip()
		if c == quote && !escaped {
			return nil
		}
		if len(t.word) == maxLineBytes {
			return errLongWord
		}
		t.word = append(t.word, c)
		escaped = c == '\\' && !escaped
	}
}

// finishWord tells the kind of a word by what follows it.
func (t *tokenizer) finishWord(err error) (tokenKind, error) {
	if err != nil {
		return endOfText, err
	}
	if t.peek() == '(' && !number.LooksLikeOne(t.word) {
		t.skip()
		return call, nil
	}
	for t.peek() == ' ' || t.peek() == '\t' {
		t.skip()
	}
	t.isKey = t.peek() == ':'
	if c := t.peek(); (c == ':' || c == '=') && !number.LooksLikeOne(t.word) {
		return label, nil
	}
	return value, nil
}
