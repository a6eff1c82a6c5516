package registry

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strconv"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/sfccheck/sfccheck/internal/text"
)

// A Failure says how a plugin failed.
type Failure struct {
	Executable Executable
	Cause      error
	// Stderr is the last lines of the plugin's standard error, safe to show.
	Stderr []string
}

// Error names the plugin and the cause, and goes on with the plugin's last words.
func (f *Failure) Error() string {
	message := fmt.Sprintf("plugin %s (%s) %v", f.Executable.Name, f.Executable, f.Cause)
	if len(f.Stderr) > 0 {
		message += "\nthe end of its standard error:\n    " + strings.Join(f.Stderr, "\n    ")
	}
	return message
}

// Unwrap returns the cause.
func (f *Failure) Unwrap() error { return f.Cause }

// fail stops the plugin, so that its standard error is complete, and blames it.
func (p *Plugin) fail(format string, args ...any) error {
	_ = p.process.stop() // Close returns the same
	return &Failure{p.executable, fmt.Errorf(format, args...), p.process.stderr.lines()}
}

// messageOf returns what the plugin said of a call, safe to show.
func messageOf(err error) string { return text.Safe(text.Clip(status.Convert(err).Message(), 1000)) }

func (p *Plugin) failedCall(method string, err error) error {
	if p.life.Err() != nil {
		return p.fail("did not answer %s: %w", method, context.Cause(p.life))
	}
	code := status.Code(err)
	switch {
	case code == codes.Unavailable || code == codes.Canceled:
		if how, ended := p.process.ending(); ended {
			return p.fail("crashed during %s (%s)", method, how)
		}
		if code == codes.Unavailable {
			return p.fail("could not be reached for %s: %s", method, messageOf(err))
		}
	case code == codes.ResourceExhausted && strings.HasPrefix(messageOf(err), "grpc: received message"):
		return p.fail("sent too large a reply to %s: %s", method, messageOf(err))
	case code == codes.Internal && strings.HasPrefix(messageOf(err), "grpc: "):
		return p.fail("sent a malformed reply to %s: %s", method, messageOf(err))
	}
	if code != codes.Unknown && code != codes.Internal {
		return p.fail("failed in %s with the status %v: %s", method, code, messageOf(err))
	}
	return p.fail("failed in %s: %s", method, messageOf(err))
}

func (p *Plugin) failedStart(err error) error {
	if p.life.Err() != nil {
		return p.fail("did not start: %w", context.Cause(p.life))
	}
	if !p.process.started {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok && pathError.Path == p.executable.Path {
			err = pathError.Err
		}
		return p.fail("cannot be run: %w", err)
	}
	// go-plugin has had the greeting, so it is complete.
	greeting := strings.TrimSpace(string(p.process.greeting.text))
	version := handshakeLine.FindStringSubmatch(greeting)
	switch {
	case version == nil && p.process.greeting.printed:
		return p.fail("printed %s in place of the handshake; a plugin must log to standard error", text.Quote(greeting))
	case version != nil && version[1] != strconv.Itoa(protocolVersion):
		return p.fail("speaks protocol version %s, but this sfccheck speaks version %d", text.Clip(version[1], 20), protocolVersion)
	case hasCertificate(greeting):
		return p.fail("has a certificate in its handshake, but must listen without TLS")
	}
	if how, ended := p.process.ending(); ended {
		return p.fail("ended before it was ready (%s)", how)
	}
	return p.fail("could not be reached: %s", messageOf(err))
}

// handshakeLine matches the start of a handshake, and gives the protocol's version.
var handshakeLine = regexp.MustCompile(`^1\|(\d+)\|[^|]*\|`)
