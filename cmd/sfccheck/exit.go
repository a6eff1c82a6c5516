package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/registry"
)

// An exitCode is the status of the process. As an error it says that all has
// been printed already.
type exitCode int

const (
	exitOK          exitCode = 0
	exitViolation   exitCode = 1
	exitUnusable    exitCode = 2
	exitUndecided   exitCode = 3
	exitInterrupted exitCode = 130 // as shells report Ctrl-C
)

func (c exitCode) Error() string { return fmt.Sprint("exit status ", int(c)) }

// graver returns the status that a script most needs to hear of.
func graver(a, b exitCode) exitCode {
	for _, code := range []exitCode{exitInterrupted, exitUnusable, exitViolation, exitUndecided} {
		if a == code || b == code {
			return code
		}
	}
	return exitOK
}

// A codedError is an error whose status is not the usual exitUnusable.
type codedError struct {
	error
	code exitCode
}

func (e codedError) Unwrap() error { return e.error }

func violation(format string, args ...any) error {
	return codedError{fmt.Errorf(format, args...), exitViolation}
}

func undecided(format string, args ...any) error {
	return codedError{fmt.Errorf(format, args...), exitUndecided}
}

var errInterrupted = codedError{errors.New("interrupted"), exitInterrupted}

// complain prints an error, and returns the status that goes with it.
func complain(w io.Writer, err error) exitCode {
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	_, pluginFailed := errors.AsType[*registry.Failure](err)
	if problems, ok := errors.AsType[model.Problems](err); ok && !pluginFailed && problems[0].Location.File != "" {
		fmt.Fprintln(w, problems)
		return exitUnusable
	}
	switch {
	case err == nil, isClosedPipe(err):
		return exitOK
	case errors.Is(err, errInterrupted):
		err = errInterrupted
	}
	fmt.Fprintln(w, "sfccheck:", err)
	if coded, ok := errors.AsType[codedError](err); ok {
		return coded.code
	}
	if pluginFailed {
		return exitUndecided
	}
	return exitUnusable
}

// reportPanic tells of a fault of our own. Nothing is decided then, whatever was printed.
func reportPanic(w io.Writer, p *parallel.Panic) exitCode {
	fmt.Fprintf(w, "sfccheck: internal error, a fault of sfccheck %s itself: %s\n", version(), text.Safe(fmt.Sprint(p.Value)))
	fmt.Fprintln(w, p.Stack)
	fmt.Fprintln(w, "Nothing is decided. Please report this, with the command and its input.")
	return exitUndecided
}

// conclude returns a finding's status, unless printing it failed. A closed pipe
// must not turn a violation into success.
func conclude(code exitCode, printing error) error {
	if printing != nil && !isClosedPipe(printing) {
		return printing
	}
	return code
}
