// Package misuse has the errors for a nil argument or a zero value, so that all packages
// name them alike.
package misuse

import "fmt"

// Zero returns the error for a value of some type that is nil, or was never made by the call
// that makes it.
func Zero(typeName, maker string) error {
	return fmt.Errorf("the %s is nil or a zero value; get one from %s", typeName, maker)
}

// Nil returns the error for an argument that must not be nil.
func Nil(argument string) error { return fmt.Errorf("the argument %s is nil", argument) }
