package concrete

import (
	"context"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// A Calculator runs single instructions on floats and vectors, so that the prover need not
// know them. The zero value is ready to use.
type Calculator struct {
	runtime   wazero.Runtime
	functions map[operation]api.Function
}

// An operation is an instruction without its place.
type operation struct {
	opcode    wasm.Opcode
	lane      uint8
	low, high uint64
}

// Calculate returns the result of an instruction that only computes. A vector is two numbers,
// the low one first. The error is a [*Trap] if the instruction traps.
func (c *Calculator) Calculate(ctx context.Context, i *wasm.Instruction, operands []uint64) ([]uint64, error) {
	if c.runtime == nil {
		c.runtime, c.functions = newRuntime(ctx, false), map[operation]api.Function{}
	}
	key := operation{i.Opcode, i.Lane, i.Low, i.High}
	if c.functions[key] == nil {
		module, err := c.runtime.InstantiateWithConfig(ctx, i.Alone(), anonymous)
		if err != nil {
			return nil, err
		}
		c.functions[key] = module.ExportedFunction(wasm.StandInExport)
	}
	results, err := c.functions[key].Call(ctx, operands...)
	return results, asTrap(err)
}
