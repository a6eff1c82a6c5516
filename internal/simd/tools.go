//go:build tools

package simd

// This keeps the generator's library in go.mod.
import _ "github.com/mmcloughlin/avo/build"
