// Package given words the errors for an argument that is nil, or that is the zero value of
// a type which only a constructor can make.
package given

import (
	"context"
	"fmt"
)

// Nil returns the error for a nil argument of a call, such as "model.Read".
func Nil(call, argument string) error { return fmt.Errorf("%s: %s is nil", call, argument) }

// Zero returns the error for a zero value, and names what makes a real one.
func Zero(call, argument, constructor string) error {
	return fmt.Errorf("%s: %s is the zero value; get one from %s", call, argument, constructor)
}

// Context returns an error if a call's context is nil.
func Context(ctx context.Context, call string) error {
	if ctx == nil {
		return Nil(call, "the context")
	}
	return nil
}

// Must panics with an error, unless that is nil. It is for calls that cannot return one.
func Must(err error) {
	if err != nil {
		panic(err)
	}
}
