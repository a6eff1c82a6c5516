package testenv

import (
	"fmt"
	"strings"
	"testing"
)

// WantErrors checks that each call returns an error that holds its key. A key may start
// with a label and ": ", which tells apart calls with the same message.
func WantErrors(t *testing.T, calls map[string]func() error) {
	t.Helper()
	for want, call := range calls {
		if err := call(); err == nil || !strings.Contains(err.Error(), withoutLabel(want)) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

// WantPanics checks that each call panics with a message that holds its key. Keys are
// as for [WantErrors].
func WantPanics(t *testing.T, calls map[string]func()) {
	t.Helper()
	for want, call := range calls {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, withoutLabel(want)) {
					t.Errorf("got the panic %s, want %q", got, want)
				}
			}()
			call()
		}()
	}
}

func withoutLabel(key string) string {
	if _, message, labelled := strings.Cut(key, ": "); labelled {
		return message
	}
	return key
}

// ErrorOf drops the result of a call.
func ErrorOf[T any](_ T, err error) error { return err }
