package mesh

import (
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages spares most of the page faults of filling a large new array.
func preferHugePages(array []Neighbor) {
	const leastBytes = 8 << 20
	array = array[:cap(array)]
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), len(array)*int(unsafe.Sizeof(Neighbor{})))
	if len(bytes) >= leastBytes {
		_ = syscall.Madvise(bytes[:len(bytes)&^(os.Getpagesize()-1)], syscall.MADV_HUGEPAGE) // it is only advice
	}
}
