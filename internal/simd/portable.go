//go:build !amd64 || purego

package simd

// Kernel names the instructions in use.
func Kernel() string { return "portable" }

// LookUp does nothing here.
func LookUp(*OffsetTable, []uint64, []uint16, []uint16, []uint64, []uint64) int { return 0 }

// Parities does nothing here.
func Parities(*Parity, []uint64, []uint16) int { return 0 }

// Schrack does nothing here.
func Schrack(*Interleaving, []uint64, []uint16, []uint64) int { return 0 }

func addBase([]uint64, []int16, uint64) int { return 0 }

func stream(_, _ []uint64) bool { return false }

func fence() {}
