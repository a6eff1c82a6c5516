// Package text words messages: plurals, suggestions, and users' own text made
// safe to show.
package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xrash/smetrics"
)

// Integer is any type that messages count in.
type Integer interface{ ~int | ~int64 | ~uint64 }

// Grouped writes n with commas between the thousands.
func Grouped[N Integer](n N) string {
	s := fmt.Sprint(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count writes "1 state" or "4 states".
func Count[N Integer](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "child"):
		noun += "ren"
	case strings.HasSuffix(noun, "matrix"), strings.HasSuffix(noun, "index"):
		noun = noun[:len(noun)-len("ix")] + "ices"
	case strings.HasSuffix(noun, "ry"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// Ints writes "0, 2, 3".
func Ints[N Integer](list []N) string {
	words := make([]string, len(list))
	for i, n := range list {
		words[i] = fmt.Sprint(n)
	}
	return strings.Join(words, ", ")
}

// Tuple writes "(0, 2)".
func Tuple[N Integer](list []N) string { return "(" + Ints(list) + ")" }

// AxisNames returns x, y and z, or x0, x1, … in more than three dimensions.
func AxisNames(dimension int) []string {
	names := make([]string, dimension)
	for axis := range names {
		names[axis] = fmt.Sprint("x", axis)
		if dimension <= 3 {
			names[axis] = "xyz"[axis : axis+1]
		}
	}
	return names
}

// AxisNumber returns the axis called x, y, z or w, or x0, x1, and so on. It is -1 for any
// other name, and for an axis past the dimension.
func AxisNumber(name string, dimension int) int {
	for axis := range dimension {
		if axis < 4 && name == "xyzw"[axis:axis+1] || name == "x"+strconv.Itoa(axis) {
			return axis
		}
	}
	return -1
}

// Side names a facet of a grid's cell, as "-x" or "+y".
func Side(facet, dimension int) string {
	return "-+"[facet%2:facet%2+1] + AxisNames(dimension)[facet/2]
}

// Direction names an offset of -1, 0 or 1 on each axis, as "+y" or "-x+y".
func Direction(offset []int) string {
	var name strings.Builder
	for axis, step := range offset {
		if step != 0 {
			name.WriteString(Side(2*axis+(step+1)/2, len(offset)))
		}
	}
	return name.String()
}

// List writes "a", "a or b" or "a, b or c", with the given last word.
func List(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Safe returns s with everything that a terminal might act on written as an
// escape sequence: control characters, line breaks and changes of direction.
func Safe(s string) string {
	var safe strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}

// Name returns a user's name for something as it is, or in quotes if it could
// be misread as part of the sentence or table around it.
func Name(s string) string {
	if s == "" || strings.ContainsFunc(s, func(r rune) bool {
		return !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`"(),`, r)
	}) {
		return strconv.Quote(s)
	}
	return s
}

// Shell returns s as one word of a shell command.
func Shell(s string) string {
	plain := func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_./:=,+@%", r)
	}
	if s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !plain(r) }) {
		return s
	}
	return "'" + strings.ReplaceAll(Safe(s), "'", `'\''`) + "'"
}

// Quote returns the start of s, at most a line's worth, in quotes.
func Quote(s string) string { return strconv.Quote(Clip(s, 60)) }

// Clip shortens s to at most the given number of characters.
func Clip(s string, most int) string {
	if utf8.RuneCountInString(s) <= most {
		return s
	}
	return string([]rune(s)[:most-1]) + "…"
}

// Suggest returns `did you mean "x"?` for the candidate nearest to a misspelt
// word, or "" if none is near.
func Suggest(word string, candidates []string) string {
	const longest = 80 // the distance takes quadratic time
	fold := func(s string) string { return strings.ToLower(strings.TrimSpace(s)) }
	word = fold(word)
	best, least := "", (len(word)+5)/3+min(len(word)-2, 0)
	for _, candidate := range candidates {
		if len(word) > longest || len(candidate) > longest {
			continue
		}
		if distance := smetrics.WagnerFischer(word, fold(candidate), 1, 1, 1); distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + Quote(best) + "?"
}

// Choices returns the suggestion for a misspelt word, or else lists what is allowed.
func Choices(word string, candidates []string) string {
	if suggestion := Suggest(word, candidates); suggestion != "" {
		return suggestion
	}
	const most = 8
	var shown []string
	for _, candidate := range candidates[:min(most, len(candidates))] {
		shown = append(shown, Name(Clip(candidate, 30)))
	}
	if len(candidates) > most {
		shown = append(shown, "one of "+Grouped(len(candidates)-most)+" more")
	}
	return "use " + List(shown, "or")
}
