package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model/internal/syntax"
)

// A Location is a place in a model file. Lines and columns count from 1, and
// columns count characters. A model built in code has zero locations.
type Location struct {
	File         string
	Line, Column int
}

// String returns "file:line:column", or as much of it as is known.
func (l Location) String() string {
	if l.Line == 0 {
		return text.Safe(l.File)
	}
	return fmt.Sprintf("%s:%d:%d", text.Safe(l.File), l.Line, l.Column)
}

// A Problem is one thing wrong with a model.
type Problem struct {
	Location Location
	Message  string
	// Hint suggests a remedy, or is empty.
	Hint string
}

// Error returns the location and the message, then the hint on a second line.
func (p Problem) Error() string {
	s := p.Message
	if where := p.Location.String(); where != "" {
		s = where + ": " + s
	}
	if p.Hint != "" {
		s += "\n    " + p.Hint
	}
	return s
}

// Problems is the error for an invalid model: all that is wrong, in file order.
type Problems []Problem

// Error returns the problems, one below the other.
func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}

var quote = text.Quote

// A place addresses part of a Spec the way that a file would: by a state (or
// topLevel), then keys, then indices.
type place struct {
	state   int
	key     string // dotted
	indices []int
}

const topLevel = -1

func atKey(key string) place { return place{state: topLevel, key: key} }
func inState(s int) place    { return place{state: s} }

func (p place) field(key string) place { return place{state: p.state, key: key} }

func (p place) at(indices ...int) place {
	p.indices = slices.Concat(p.indices, indices)
	return p
}

// A problemLog gathers the problems of one model from the reader and the
// validator.
type problemLog struct {
	source           *source // nil for a model built in code
	states           []State
	errors, warnings []Problem
	unlisted         int
}

func (l *problemLog) Full() bool { return len(l.errors) >= maxProblems }

func (l *problemLog) add(p Problem) {
	if l.Full() {
		l.unlisted++
		return
	}
	l.errors = append(l.errors, p)
}

// Report records a fault of the syntax.
func (l *problemLog) Report(f syntax.Fault) {
	l.add(Problem{l.source.location(f.Offset), f.Message, f.Hint})
}

// fail records an error, unless the reader has already refused that place.
func (l *problemLog) fail(at place, hint, format string, args ...any) {
	if l.Full() {
		l.unlisted++
	} else if !l.source.refused(at) {
		l.add(l.problem(at, hint, fmt.Sprintf(format, args...)))
	}
}

func (l *problemLog) warn(at place, hint, format string, args ...any) {
	if len(l.warnings) < maxProblems {
		l.warnings = append(l.warnings, l.problem(at, hint, fmt.Sprintf(format, args...)))
	}
}

func (l *problemLog) problem(at place, hint, message string) Problem {
	if l.source != nil {
		return Problem{l.source.locate(at), message, hint}
	}
	path := at.key
	if at.state != topLevel {
		path = strings.TrimSuffix("states."+text.Name(text.Clip(l.states[at.state].Name, 60))+"."+path, ".")
	}
	for _, i := range at.indices {
		path += fmt.Sprintf("[%d]", i)
	}
	return Problem{Message: path + ": " + message, Hint: hint}
}

func (l *problemLog) sorted(problems []Problem) []Problem {
	slices.SortStableFunc(problems, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Location.Line, b.Location.Line), cmp.Compare(a.Location.Column, b.Location.Column))
	})
	return problems
}

func (l *problemLog) err() error {
	if len(l.errors) == 0 {
		return nil
	}
	problems := Problems(l.sorted(l.errors))
	if l.unlisted > 0 {
		problems = append(problems, Problem{
			Location: Location{File: problems[0].Location.File},
			Message:  fmt.Sprintf("there are more problems than the %d listed", maxProblems),
		})
	}
	return problems
}
