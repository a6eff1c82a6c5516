package testenv

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// CheckZeroValue calls each method of a pointer to a zero value, but for some exceptions. Each
// must return an error, or else panic, with a message that names the type.
func CheckZeroValue[T any](t *testing.T, typeName string, except ...string) {
	t.Helper()
	for method, call := range reflect.ValueOf(new(T)).Methods() {
		if message := complaint(t.Context(), call); !slices.Contains(except, method.Name) && !strings.Contains(message, typeName) {
			t.Errorf("%s of a zero %s says %q", method.Name, typeName, message)
		}
	}
}

// complaint returns the error or the panic of a call with zero arguments.
func complaint(ctx context.Context, call reflect.Value) (message string) {
	defer func() {
		if cause := recover(); cause != nil {
			message = fmt.Sprint(cause)
		}
	}()
	var args []reflect.Value
	for in := range call.Type().Ins() {
		if in == reflect.TypeFor[context.Context]() {
			args = append(args, reflect.ValueOf(ctx))
		} else {
			args = append(args, reflect.Zero(in))
		}
	}
	if call.Type().IsVariadic() {
		args = args[:len(args)-1]
	}
	for _, result := range call.Call(args) {
		if err, isError := reflect.TypeAssert[error](result); isError {
			return err.Error()
		}
	}
	return ""
}
