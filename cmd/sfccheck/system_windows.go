package main

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// shellExpandsWildcards is false, since cmd.exe and PowerShell pass *.toml on as it is.
const shellExpandsWildcards = false

// isClosedPipe reports whether a write failed because the reader has gone.
func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA) || errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}

// enableEscapes turns on a console's virtual terminal processing, without which it prints
// escape sequences as text. It reports false for a console that has none.
func enableEscapes(terminal *os.File) bool {
	const wanted = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	console := windows.Handle(terminal.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil && windows.SetConsoleMode(console, mode|wanted) == nil
}
