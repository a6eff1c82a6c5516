// Package wasi answers the system calls that a language's runtime makes while it starts, such
// as Go's. The answers are fixed: there are no arguments, no environment and no files, the
// clock stands still, and random bytes are zeros.
package wasi

import (
	"slices"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// An Answer is what a system call does.
type Answer struct {
	Writes []Write
	// Errno is its result.
	Errno uint32
}

// A Write puts some bytes into memory. If they do not fit, the call traps.
type Write struct {
	Address uint32
	Bytes   []byte
}

const (
	badDescriptor = 8
	// mostRandomBytes is more than any seed.
	mostRandomBytes = 1 << 16
)

// A systemCall returns one i32.
type systemCall struct {
	params []wasm.Type
	answer func(arguments []uint64) Answer
}

var (
	two       = []wasm.Type{wasm.I32, wasm.I32}
	succeed   = systemCall{two, func([]uint64) Answer { return Answer{} }}
	lacksFile = systemCall{two, func([]uint64) Answer { return Answer{Errno: badDescriptor} }}
	emptyList = systemCall{two, func(arguments []uint64) Answer {
		return Answer{Writes: []Write{{uint32(arguments[0]), make([]byte, 4)}, {uint32(arguments[1]), make([]byte, 4)}}}
	}}
)

var systemCalls = map[string]systemCall{
	"args_sizes_get": emptyList, "args_get": succeed, "environ_sizes_get": emptyList, "environ_get": succeed,
	"fd_fdstat_get": lacksFile, "fd_fdstat_set_flags": lacksFile, "fd_prestat_get": lacksFile,
	"sched_yield": {nil, succeed.answer},
	"clock_time_get": {[]wasm.Type{wasm.I32, wasm.I64, wasm.I32}, func(arguments []uint64) Answer {
		return Answer{Writes: []Write{{uint32(arguments[2]), []byte{1, 0, 0, 0, 0, 0, 0, 0}}}} // Go refuses the time 0
	}},
	"random_get": {two, func(arguments []uint64) Answer {
		const tooLarge = 1
		if uint32(arguments[1]) > mostRandomBytes {
			return Answer{Errno: tooLarge}
		}
		return Answer{Writes: []Write{{uint32(arguments[0]), make([]byte, uint32(arguments[1]))}}}
	}},
}

// Call returns the function that answers one of a module's, or nil if that is no such import.
func Call(m *wasm.Module, function uint32) func(arguments []uint64) Answer {
	imported, signature := m.Functions[function].Import, m.SignatureOf(function)
	if imported == nil || imported.Module != "wasi_snapshot_preview1" || m.Memories == nil {
		return nil
	}
	c := systemCalls[imported.Name]
	if !slices.Equal(signature.Params, c.params) || !slices.Equal(signature.Results, []wasm.Type{wasm.I32}) {
		return nil
	}
	return c.answer
}
