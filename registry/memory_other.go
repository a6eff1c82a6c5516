//go:build !linux

package registry

import (
	"errors"
	"os"
)

// Only Linux can seal shared memory against shrinking. Elsewhere, queries travel
// in the messages.

func createMemory() (*os.File, error) { return nil, errors.ErrUnsupported }

func mapMemory(int) (*memory, error) { return nil, errors.ErrUnsupported }

func (*memory) unmap() error { return errors.ErrUnsupported }
