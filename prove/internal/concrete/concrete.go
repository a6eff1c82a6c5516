// Package concrete runs WebAssembly on plain numbers, in wazero. The code gets no files, clock
// or network: each import has a stand-in, and a call that reaches one has no result.
package concrete

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/sfccheck/sfccheck/internal/parallel"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/wasi"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// newRuntime returns an interpreter, which is the same on every processor and starts at once.
func newRuntime(ctx context.Context, heedsContext bool) wazero.Runtime {
	config := wazero.NewRuntimeConfigInterpreter().WithCoreFeatures(api.CoreFeaturesV2).
		WithMemoryLimitPages(wasm.MaxPages).WithCloseOnContextDone(heedsContext)
	return wazero.NewRuntimeWithConfig(ctx, config)
}

// anonymous starts no function by itself, and lets a module have many instances.
var anonymous = wazero.NewModuleConfig().WithName("").WithStartFunctions()

// grace is how long a call may go on after its context has ended. wazero looks only in loops.
const grace = 100 * time.Millisecond

// A Program is a valid module, ready to run. It holds only memory, and so need not be closed.
type Program struct {
	module   *wasm.Module
	runtime  wazero.Runtime
	compiled wazero.CompiledModule
}

// Compile returns an error if a module's types or indices are wrong.
func Compile(ctx context.Context, m *wasm.Module) (*Program, error) {
	return parallel.Await(ctx, grace, func() (_ *Program, err error) {
		p := &Program{module: m, runtime: newRuntime(ctx, true)}
		// wazero trips over some invalid modules, where it should refuse them.
		if cause := parallel.Catch(func() { p.compiled, err = p.runtime.CompileModule(ctx, m.Encode()) }); cause != nil {
			return nil, fmt.Errorf("wazero cannot read it: %v", cause.Value)
		}
		return p, err
	})
}

// A Trap is the end of a call that WebAssembly itself defines, such as a division by zero.
type Trap struct{ Cause string }

func (t *Trap) Error() string { return "a trap: " + t.Cause }

// asTrap tells a trap from the other ways in which a call can fail.
func asTrap(err error) error {
	if err == nil {
		return nil
	}
	firstLine, _, _ := strings.Cut(err.Error(), "\n")
	if cause, isTrap := strings.CutPrefix(firstLine, "wasm error: "); isTrap && cause != "stack overflow" {
		return &Trap{cause}
	}
	return errors.New(firstLine)
}

// provide gives each import its stand-in, once.
func (p *Program) provide(ctx context.Context) (err error) {
	var function uint32
	for number, imported := range p.module.Imports {
		name := wasm.StandInName(number)
		switch {
		case p.runtime.Module(name) != nil:
			return nil
		case imported.Kind == wasm.FunctionKind:
			err = p.provideFunction(ctx, name, function)
			function++
		default:
			_, err = p.runtime.InstantiateWithConfig(ctx, imported.StandIn(), anonymous.WithName(name))
		}
		if err != nil {
			return fmt.Errorf("standing in for %s: %w", text.Safe(imported.String()), err)
		}
	}
	return nil
}

func (p *Program) provideFunction(ctx context.Context, name string, function uint32) error {
	valueTypes := func(types []wasm.Type) (all []api.ValueType) {
		for _, t := range types {
			all = append(all, api.ValueType(t))
		}
		return all
	}
	signature, systemCall := p.module.SignatureOf(function), wasi.Call(p.module, function)
	// wazero turns a host function's panic into the call's error.
	standIn := api.GoModuleFunc(func(ctx context.Context, caller api.Module, stack []uint64) {
		if systemCall == nil || ctx.Value(answersWASI{}) != true {
			panic(fmt.Errorf("it calls the import %s", text.Safe(p.module.Functions[function].Import.String())))
		}
		answer := systemCall(stack)
		for _, w := range answer.Writes {
			if !caller.Memory().Write(w.Address, w.Bytes) {
				panic(errors.New("a system call writes out of bounds"))
			}
		}
		stack[0] = uint64(answer.Errno)
	})
	_, err := p.runtime.NewHostModuleBuilder(name).NewFunctionBuilder().
		WithGoModuleFunction(standIn, valueTypes(signature.Params), valueTypes(signature.Results)).Export(wasm.StandInExport).Instantiate(ctx)
	return err
}

// answersWASI is the key under which the context of a start says whether system calls are answered.
type answersWASI struct{}

// An Instance is a module with its own memory and globals.
type Instance struct{ module api.Module }

// Start returns an instance whose start function and initializer have run. If asked to, it has
// package wasi answer their system calls.
func (p *Program) Start(ctx context.Context, withWASI bool) (*Instance, error) {
	ctx = context.WithValue(ctx, answersWASI{}, withWASI)
	if err := p.provide(ctx); err != nil {
		return nil, err
	}
	module, err := parallel.Await(ctx, grace, func() (api.Module, error) { return p.runtime.InstantiateModule(ctx, p.compiled, anonymous) })
	if err != nil {
		return nil, asTrap(err)
	}
	instance := &Instance{module}
	if name := p.module.Initializer(); name != "" {
		if _, err := instance.Call(ctx, name); err != nil {
			return nil, errors.Join(err, instance.Close(ctx))
		}
	}
	return instance, nil
}

// Call calls an export. The error is a [*Trap] if the code has trapped.
func (i *Instance) Call(ctx context.Context, name string, arguments ...uint64) ([]uint64, error) {
	results, err := parallel.Await(ctx, grace, func() ([]uint64, error) { return i.module.ExportedFunction(name).Call(ctx, arguments...) })
	return results, asTrap(err)
}

// AddPage grows the memory, which the module must have, and returns the new page's address.
func (i *Instance) AddPage() (address uint32, err error) {
	pages, ok := i.module.Memory().Grow(1)
	if !ok {
		return 0, errors.New("the memory has no room for a page with the arguments")
	}
	return pages * wasm.PageBytes, nil
}

// Write writes the lowest bytes of a number to an address that is in bounds.
func (i *Instance) Write(address uint32, bytes int, n uint64) {
	i.module.Memory().Write(address, binary.LittleEndian.AppendUint64(nil, n)[:bytes])
}

// Read is the inverse of Write.
func (i *Instance) Read(address uint32, bytes int) uint64 {
	var padded [8]byte
	content, _ := i.module.Memory().Read(address, uint32(bytes))
	copy(padded[:], content)
	return binary.LittleEndian.Uint64(padded[:])
}

// Close frees the instance.
func (i *Instance) Close(ctx context.Context) error { return i.module.Close(ctx) }
