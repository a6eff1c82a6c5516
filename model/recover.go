package model

import (
	"errors"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/sfccheck/sfccheck/internal/text"
)

var (
	// expressionStart matches a line that begins a key or a table. A row of a
	// matrix, such as [1], is not taken for a table.
	expressionStart = regexp.MustCompile(`(?m)^[ \t]*(?:[\w-]+[ \t]*=|(\[+[ \t]*(?i:[a-z_]+[ \t]*\.|states?\b|grid\b)))`)
	bareFraction    = regexp.MustCompile(`^-?\d+ */ *\d+`)
	bareWord        = regexp.MustCompile(`^[\pL√][\pL\pN_()/]*`)
)

// recoverFrom reports a syntax error that lies after the given offset, and
// returns the offset at which parsing can resume.
func (p *parser) recoverFrom(err error, after int) int {
	at := after
	if syntax, ok := errors.AsType[*unstable.ParserError](err); ok {
		// The highlight is a slice of the input, or nil at its end.
		at = max(after, len(p.toml)-(cap(syntax.Highlight)-(cap(p.toml)-len(p.toml))))
		at = min(at, len(p.toml))
	}
	lineStart := strings.LastIndexByte(p.text[:at], '\n') + 1
	lineEnd := at + untilLineEnd(p.text[at:])

	// An open bracket is noticed only at the next expression or the file's end.
	next := -1
	if strings.TrimSpace(p.text[min(at+1, len(p.text)):]) == "" {
		next = len(p.text)
	} else if expressionStart.Match(p.toml[lineStart:lineEnd]) {
		next = lineStart
	}
	if open, ok := p.openBefore(after, next); ok {
		p.failAt(int32(open), `add the missing "]"`, "this bracket is never closed")
		p.current.table.strayKey = true
		if p.text[strings.LastIndexByte(p.text[:open], '\n')+1] == '[' {
			p.loseHeader()
		}
		return next
	}

	offset, cause, hint := explainSyntax(p.text[lineStart:lineEnd], at-lineStart, err.Error())
	p.failAt(int32(lineStart+offset), hint, "%s", cause)
	// What the broken expression would have defined must not be missed later.
	if start := expressionStart.FindSubmatch(p.toml[lineStart:lineEnd]); start != nil && start[1] != nil {
		p.loseHeader()
	} else {
		p.current.table.strayKey = true
	}
	if next := expressionStart.FindIndex(p.toml[lineEnd:]); next != nil {
		return lineEnd + next[0]
	}
	return len(p.toml)
}

// openBefore returns the last "[" between two offsets that is open at the second.
func (p *parser) openBefore(from, to int) (offset int, ok bool) {
	var open []int
	for i := from; i < to; i++ {
		switch p.text[i] {
		case '#':
			i += untilLineEnd(p.text[i:])
		case '"', '\'':
			i += stringLength(p.text[i:]) - 1
		case '[':
			open = append(open, i)
		case ']':
			open = open[:max(0, len(open)-1)]
		}
	}
	if len(open) == 0 {
		return 0, false
	}
	return open[len(open)-1], true
}

// loseHeader sets aside the keys under a header that could not be read. Names
// cannot be resolved after that, so validation is called off.
func (p *parser) loseHeader() {
	p.current = newTable(0)
	p.root.refused = true
}

// explainSyntax rewords the parser's message for the slips that are common in
// models, and moves the offset within the line to the offending word.
func explainSyntax(line string, at int, message string) (offset int, cause, hint string) {
	separator := strings.LastIndexAny(line[:at], "[,=")
	word := strings.TrimLeft(line[separator+1:], " \t")
	start := len(line) - len(word)
	isValue := separator >= 0 && !expressionStart.MatchString(line[separator:]) && !expressionStart.MatchString(word)
	switch bare := bareWord.FindString(word); {
	case strings.HasPrefix(line, "```"):
		return 0, "this is a Markdown code fence, not TOML", "remove the line"
	case bareFraction.MatchString(word):
		return start, "a fraction needs quotes", "write " + quote(bareFraction.FindString(word))
	case strings.IndexAny(word, "“”‘’„") == 0:
		return start, "these are typographic quotes", `write plain ones: "`
	case isValue && irrational.MatchString(bare) && strings.ContainsAny(bare, "(√"):
		problem := notANumber(bare)
		return start, problem.Message, problem.Hint
	case isValue && bare != "":
		return start, "a name needs quotes", "write " + quote(bare)
	}
	return at, "this is not valid TOML: " + text.Safe(message), ""
}
