//go:build cgo

package main

import (
	"fmt"
	"sync"
	"sync/atomic"
)

// lastHandle counts those of all kinds. None is used twice, so a stale one names nothing.
var lastHandle atomic.Uint64

// handles holds the open objects of one kind. One that is closed stays alive for the calls that are using it.
type handles[T any] struct {
	kind string
	mu   sync.RWMutex
	open map[uint64]*T
}

func newHandles[T any](kind string) *handles[T] {
	return &handles[T]{kind: kind, open: map[uint64]*T{}}
}

func (h *handles[T]) add(object *T) uint64 {
	const mark = 0x5fc << 48 // so that a small or random number is unlikely to be a handle
	id := mark + lastHandle.Add(1)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.open[id] = object
	return id
}

func (h *handles[T]) get(id uint64) (*T, error) {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if h.open[id] == nil {
		return nil, h.notOpen()
	}
	return h.open[id], nil
}

func (h *handles[T]) close(id uint64) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.open[id] == nil {
		return h.notOpen()
	}
	delete(h.open, id)
	return nil
}

func (h *handles[T]) notOpen() error {
	return fmt.Errorf("this is no handle of an open %s: it was closed, or never opened", h.kind)
}
