package audit

import (
	"reflect"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/model"
)

// need returns an error that names an argument, if that is nil. A nil pointer in an interface
// counts as nil.
func need[T any](name string, argument T) error {
	v := reflect.ValueOf(argument)
	if !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil() {
		return misuse.Nil(name)
	}
	return nil
}

// needMade is like need, for a type whose zero value is of no use. The maker is a call that
// returns one that is.
func needMade[T any](typeName string, argument *T, maker string) error {
	if argument == nil || reflect.ValueOf(argument).Elem().IsZero() {
		return misuse.Zero(typeName, maker)
	}
	return nil
}

func needFinder(f *finder.Finder) error { return needMade("finder.Finder", f, "checker.NewFinder") }

func needBatch(f finder.Batch) error {
	if own, ok := f.(*finder.Finder); ok {
		return needFinder(own)
	}
	return need("f", f)
}

func needModel(m *model.Model) error { return needMade("model.Model", m, "model.New or model.Read") }

func needDump(d *Dump) error { return needMade("audit.Dump", d, "audit.ReadDump") }

// must panics with the error of an argument, in a call that cannot return one.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
