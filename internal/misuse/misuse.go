// Package misuse has the errors for a nil argument or a zero value, so that all packages
// name them alike.
package misuse

import (
	"context"
	"fmt"
)

// Zero returns the error for a value of some type that is nil, or was never made by the call
// that makes it.
func Zero(typeName, maker string) error {
	return fmt.Errorf("the %s is nil or a zero value; get one from %s", typeName, maker)
}

// Nil returns the error for an argument that must not be nil.
func Nil(argument string) error { return fmt.Errorf("the argument %s is nil", argument) }

// Context returns an error if a call's context is nil.
func Context(ctx context.Context) error {
	if ctx == nil {
		return Nil("ctx")
	}
	return nil
}

// Must panics with an error, unless that is nil. It is for calls that cannot return one.
func Must(err error) {
	if err != nil {
		panic(err)
	}
}
