package prove

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/concrete"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// A Module is valid code in WebAssembly 2.0. It is immutable.
type Module struct {
	name string // safe to print
	code *wasm.Module
}

// ReadModule reads a module in the binary format, and runs nothing of it. The file's name
// appears in messages.
func ReadModule(ctx context.Context, r io.Reader, file string) (*Module, error) {
	if err := misuse.Context(ctx); err != nil {
		return nil, err
	}
	if r == nil {
		return nil, misuse.Nil("r")
	}
	m := &Module{name: text.Safe(file)}
	content, err := io.ReadAll(io.LimitReader(r, wasm.MaxFileBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(content) > wasm.MaxFileBytes:
		return nil, fmt.Errorf("%s has more than the limit of %s", m.name, text.Count(wasm.MaxFileBytes, "byte"))
	}

	m.code, err = wasm.Decode(content)
	if err == nil {
		_, err = concrete.Compile(ctx, m.code)
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, wasm.ErrNoModule):
		return nil, fmt.Errorf("%s is no WebAssembly module; compile the code to a .wasm file first, as with clang --target=wasm32", m.name)
	case err != nil:
		return nil, fmt.Errorf("%s is no usable WebAssembly module: %s", m.name, text.Safe(err.Error()))
	}
	return m, nil
}

// function returns an exported one. The error lists the others.
func (m *Module) function(name string) (uint32, error) {
	const mostListed = 40
	if function, ok := m.code.Exported(name); ok {
		return function, nil
	}
	var names []string
	for _, e := range m.code.Exports {
		if e.Kind == wasm.FunctionKind && e.Name != m.code.Initializer() {
			names = append(names, text.Safe(text.Clip(e.Name, 80)))
		}
	}
	missing := fmt.Sprintf("%s exports no function %s", m.name, text.Quote(name))
	if names == nil {
		return 0, fmt.Errorf("%s, nor any other; with clang, link with -Wl,--export-all", missing)
	}
	if slices.ContainsFunc(names, func(other string) bool { return strings.HasPrefix(other, "_Z") && strings.Contains(other, name) }) {
		return 0, fmt.Errorf(`%s; C++ has mangled its name, so declare it extern "C"`, missing)
	}
	if suggestion := text.Suggest(name, names); suggestion != "" {
		missing += " (" + suggestion + ")"
	}
	if len(names) > mostListed {
		names = append(names[:mostListed], text.Grouped(len(names)-mostListed)+" more")
	}
	return 0, fmt.Errorf("%s; it exports %s", missing, text.List(names, "and"))
}
