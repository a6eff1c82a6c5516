package registry

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/sfccheck/sfccheck/internal/parallel"
)

// Serve serves a curve to the host that started this process, and exits when the
// host is gone. Run by hand, it says what the program is for and exits with 2.
func Serve(c Curve) {
	err := c.check()
	switch {
	case err == nil && c.Model == nil:
		err = errors.New("it has no Model")
		fallthrough
	case err != nil:
		fmt.Fprintln(os.Stderr, "This plugin's curve is not valid:", err)
		os.Exit(2)
	case os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue:
		fmt.Fprintf(os.Stderr, "This program is a curve plugin for sfccheck, which starts it when needed. In its folder, try:\n\n"+
			"    sfccheck audit --plugin-dir . %s\n", c.Name)
		os.Exit(2)
	}

	parallel.Detach(func() {
		// The host holds the other end, so this returns however the host ends.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	})
	s := &server{curve: c}
	if descriptor, err := strconv.Atoi(os.Getenv(memoryVariable)); err == nil {
		s.memory, _ = mapMemory(descriptor) // without it, queries come in the messages
	}
	stdout, stderr := os.Stdout, os.Stderr
	// go-plugin diverts both into a stream that loses the last words before a crash.
	restoreOutput := sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })
	intercept := func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (_ any, err error) {
		restoreOutput()
		defer reportPanic(&err)
		return handle(ctx, request)
	}
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  handshake,
		VersionedPlugins: services(s),
		Logger:           hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: stderr}),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options, grpc.UnaryInterceptor(intercept), grpc.ConnectionTimeout(forever))...)
		},
	})
	os.Exit(0)
}

// reportPanic turns a panic into the call's error. The host shows only the end of
// standard error, so the stack is cut to the frames nearest the cause.
func reportPanic(err *error) {
	if cause := recover(); cause != nil {
		fmt.Fprint(os.Stderr, nearestFrames(string(debug.Stack())))
		*err = status.Errorf(codes.Internal, "panic: %v", cause)
	}
}

func nearestFrames(stack string) string {
	const frames = 4
	lines := strings.SplitAfter(stack[max(0, strings.LastIndex(stack, "\npanic("))+1:], "\n")
	return strings.Join(lines[:min(len(lines), 2+2*frames)], "")
}
