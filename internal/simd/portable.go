//go:build !amd64 || purego

package simd

import "github.com/sfccheck/sfccheck/internal/tables"

// Kernel names the instructions in use.
func Kernel() string { return "portable" }

// HasKernels reports whether any kernel runs on this processor.
func HasKernels() bool { return false }

// LookUp does nothing here.
func LookUp(*OffsetTable, []uint64, []uint16, []uint16, []uint64, []uint64) int { return 0 }

// Parities does nothing here.
func Parities(*Parity, []uint64, []uint16) int { return 0 }

// Schrack does nothing here.
func Schrack[K Key](*Interleaving, []K, []uint16, []K) bool { return false }

// Kernels yields the one set that there is.
func Kernels(yield func(string) bool) { yield(Kernel()) }

// Interleave does nothing here.
func Interleave[K Key](int, uint64, []K, []K) bool { return false }

// Deinterleave does nothing here.
func Deinterleave[K Key](int, uint64, []K, []K) bool { return false }

// InRegisters is false here.
func (Transducer) InRegisters() bool { return false }

// Transduce does nothing here.
func Transduce[K Key](Transducer, []K, []K) bool { return false }

// FinalStates does nothing here.
func FinalStates(Transducer, []uint64, []uint64, []uint16) bool { return false }

// FromHilbert does nothing here.
func FromHilbert[K Key](uint64, []K, []K) bool { return false }

// ToHilbert does nothing here.
func ToHilbert[K Key](uint64, []K) bool { return false }

func advance(*tables.DigitTable, []Plane, []Plane, *Plane) bool { return false }

func addBase([]uint64, []int16, uint64) int { return 0 }

func addRows([]uint64, []int16, []uint32, []uint64) int { return 0 }

func stream(_, _ []uint64) bool { return false }

func fence() {}
