package registry

import (
	"errors"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

const memorySize = unsafe.Sizeof(memory{})

// createMemory returns a file for [mapMemory]. It is sealed, since a plugin that
// shrank it would crash the host.
func createMemory() (*os.File, error) {
	descriptor, err := unix.MemfdCreate("sfccheck", unix.MFD_CLOEXEC|unix.MFD_ALLOW_SEALING)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(descriptor), "shared memory")
	err = file.Truncate(int64(memorySize))
	if err == nil {
		_, err = unix.FcntlInt(file.Fd(), unix.F_ADD_SEALS, unix.F_SEAL_SHRINK|unix.F_SEAL_GROW|unix.F_SEAL_SEAL)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// mapMemory maps the file with the given descriptor. A wrapper script may have put
// another file there, so it must look like one from [createMemory].
func mapMemory(descriptor int) (*memory, error) {
	var stat unix.Stat_t
	seals, err := unix.FcntlInt(uintptr(descriptor), unix.F_GET_SEALS, 0)
	err = errors.Join(err, unix.Fstat(descriptor, &stat))
	if err != nil {
		return nil, err
	}
	if seals&unix.F_SEAL_SHRINK == 0 || stat.Size != int64(memorySize) {
		return nil, errors.New("this is not the host's memory")
	}
	address, err := unix.MmapPtr(descriptor, 0, nil, memorySize, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return nil, err
	}
	return (*memory)(address), nil
}

func (m *memory) unmap() error { return unix.MunmapPtr(unsafe.Pointer(m), memorySize) }
