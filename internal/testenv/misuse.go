package testenv

import (
	"fmt"
	"strings"
	"testing"
)

// WantErrors checks that each call returns an error that holds its key.
func WantErrors(t *testing.T, calls map[string]func() error) {
	t.Helper()
	for want, call := range calls {
		if err := call(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

// WantPanics checks that each call panics with a message that holds its key.
func WantPanics(t *testing.T, calls map[string]func()) {
	t.Helper()
	for want, call := range calls {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got the panic %s, want %q", got, want)
				}
			}()
			call()
		}()
	}
}

// ErrorOf drops the result of a call.
func ErrorOf[T any](_ T, err error) error { return err }
