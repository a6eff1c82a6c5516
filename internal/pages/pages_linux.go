package pages

import (
	"os"
	"syscall"
	"unsafe"
)

// PreferHuge spares most of the page faults of filling a large new array, up to its capacity,
// and most misses of the address cache when it is read at random.
func PreferHuge[Entry any](array []Entry) {
	const leastBytes = 4 << 20
	var entry Entry
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), cap(array)*int(unsafe.Sizeof(entry)))
	if len(bytes) >= leastBytes {
		_ = syscall.Madvise(bytes[:len(bytes)&^(os.Getpagesize()-1)], syscall.MADV_HUGEPAGE) // it is only advice
	}
}
