package audit

import (
	"errors"
	"reflect"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/model"
)

// need returns an error that names an argument, if that is nil. A nil pointer in an interface
// counts as nil.
func need[T any](name string, argument T) error {
	v := reflect.ValueOf(argument)
	if !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil() {
		return errors.New("audit: " + name + " is nil")
	}
	return nil
}

// needMade is like need, for a type whose zero value is of no use. The maker is a call that
// returns one that is.
func needMade[T any](name string, argument *T, maker string) error {
	if argument != nil && reflect.ValueOf(argument).Elem().IsZero() {
		return errors.New("audit: " + name + " is a zero value; get one from " + maker)
	}
	return need(name, argument)
}

func needFinder(f *finder.Finder) error { return needMade("the finder", f, "finder.New") }

func needBatch(f finder.Batch) error {
	if own, ok := f.(*finder.Finder); ok {
		return needFinder(own)
	}
	return need("the finder", f)
}

func needModel(m *model.Model) error { return needMade("the model", m, "model.New or model.Read") }

func needContacts(c *finder.Contacts) error {
	return needMade("the automaton of contacts", c, "checker.NewContacts")
}

func needDump(d *Dump) error { return needMade("the dump", d, "ReadDump") }

// must panics with the error of an argument, in a call that cannot return one.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
