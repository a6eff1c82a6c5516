//go:build !windows

package main

import (
	"errors"
	"os"
	"syscall"
)

const shellExpandsWildcards = true

// isClosedPipe reports whether a write failed because the reader has gone.
func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// enableEscapes has nothing to turn on here: a terminal obeys escape sequences.
func enableEscapes(*os.File) bool { return true }
