package syntax

import (
	"regexp"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
)

var (
	// statementStart matches a line that begins a key or a table. A row of a
	// matrix, such as [1], is not taken for a table.
	statementStart  = regexp.MustCompile(`^[ \t]*(?:[\w-]+[ \t]*=|(\[+[ \t]*(?i:[a-z_]+[ \t]*\.|states?\b|grid\b|roots\b|joins\b)))`)
	listHeaderStart = regexp.MustCompile(`^\[\[[ \t]*["']?(?i:roots|joins)["']?[ \t]*\]`)
	bareFraction    = regexp.MustCompile(`^-?\d+ */ *\d+`)
	bareWord        = regexp.MustCompile(`^[\pL√][\pL\pN_()/]*`)
)

func startsStatement(line string) bool {
	const reach = 1024 // a line may be as long as the file
	return statementStart.MatchString(line[:min(len(line), reach)])
}

// nextStatement returns the start of the first line after an offset that starts a key
// or a table. Parsing resumes there after a syntax error.
func (s scanner) nextStatement(i int) int {
	i = s.skipBlank(s.lineEnd(i))
	for i < len(s) && !startsStatement(string(s[i:s.lineEnd(i)])) {
		i = s.skipBlank(s.lineEnd(i))
	}
	return i
}

// syntaxFault words a syntax error at an offset.
func (s *Document) syntaxFault(offset int, message string) Fault {
	const reach = 200 // a line may be as long as the file
	start := max(offset-reach, strings.LastIndexByte(s.content[:offset], '\n')+1)
	end := min(offset+reach, s.toml.lineEnd(offset))
	within, cause, hint := s.explainSyntax(s.content[start:end], offset-start, message)
	return Fault{start + within, cause, hint}
}

// explainSyntax rewords the parser's message for the slips that are common in
// models, and moves the offset within the line to the offending word.
func (s *Document) explainSyntax(line string, at int, message string) (offset int, cause, hint string) {
	separator := strings.LastIndexAny(line[:at], "[,=")
	word := strings.TrimLeft(line[separator+1:], " \t")
	start := len(line) - len(word)
	isValue := separator >= 0 && !statementStart.MatchString(line[separator:]) && !statementStart.MatchString(word)
	bare := bareWord.FindString(word)
	numberCause, numberHint, isNumber := s.dialect.ExplainWord(bare)
	switch {
	case strings.HasPrefix(line, "```"):
		return 0, "this is a Markdown code fence, not TOML", "remove the line"
	case bareFraction.MatchString(word):
		return start, "a fraction needs quotes", "write " + text.Quote(bareFraction.FindString(word))
	case strings.IndexAny(word, "“”‘’„") == 0:
		return start, "these are typographic quotes", `write plain ones: "`
	case isValue && isNumber:
		return start, numberCause, numberHint
	case isValue && bare != "":
		return start, "a name needs quotes", "write " + text.Quote(bare)
	}
	return at, "this is not valid TOML: " + text.Safe(text.Clip(message, 200)), ""
}
