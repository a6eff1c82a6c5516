//go:build cgo

package main

// #include "call.h"
import "C"

import (
	"context"
	"unsafe"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/mesh"
)

var meshes = newHandles[mesh.Mesh]("mesh")

// These compile only while Go's types have the size of C's, as whose arrays they are used.
var (
	_ [unsafe.Sizeof(C.sfc_contact{})]byte = [unsafe.Sizeof(mesh.Neighbor{})]byte{}
	_ [unsafe.Sizeof(C.sfc_range{})]byte   = [unsafe.Sizeof(finder.Range{})]byte{}
	_ [unsafe.Sizeof(C.intptr_t(0))]byte   = [unsafe.Sizeof(0)]byte{}
)

func (c *curve) provedContacts(ctx context.Context) (*finder.Contacts, error) {
	if contacts := c.contacts.Load(); contacts != nil {
		return contacts, nil
	}
	contacts, err := checker.NewContacts(ctx, c.report.Model)
	if err == nil {
		c.contacts.Store(contacts)
	}
	return contacts, err
}

// meshOf returns an empty mesh if the handle is bad, so that the other arguments can be read.
func meshOf(handle C.sfc_mesh) (*mesh.Mesh, *arguments) {
	m, err := meshes.get(uint64(handle.id))
	if err != nil {
		m = new(mesh.Mesh)
	}
	return m, &arguments{err}
}

func reachOf(a *arguments, reach C.sfc_reach) mesh.Reach {
	return mesh.Reach(choice(a, "reach", reach))
}

// adopt gives a handle to a new mesh, or the invalid one after an error.
func adopt(handle *C.sfc_mesh, m *mesh.Mesh, err error) error {
	handle.id = 0
	if err == nil {
		handle.id = C.uint64_t(meshes.add(m))
	}
	return err
}

//export goMeshNew
func goMeshNew(call *C.sfc_call, handle C.sfc_curve, count C.size_t, levels *C.int32_t, keys *C.uint64_t, made *C.sfc_mesh) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		c, err := curves.get(uint64(handle.id))
		a := &arguments{err}
		need(a, "mesh", made)
		levelOf, keyOf := array[int32](a, "levels", levels, count, 1), array[uint64](a, "keys", keys, count, 1)
		if a.err != nil {
			return a.err
		}
		if count > mesh.MaxLeaves {
			return mesh.ErrTooLarge
		}
		contacts, err := c.provedContacts(ctx)
		if err != nil {
			return err
		}
		leaves := make([]mesh.Leaf, count)
		for i := range leaves {
			leaves[i] = mesh.Leaf{Level: int(levelOf[i]), Position: keyOf[i]}
		}
		m, err := mesh.New(contacts, leaves)
		return adopt(made, m, err)
	})
}

//export goMeshClose
func goMeshClose(call *C.sfc_call, handle C.sfc_mesh) C.sfc_status {
	return answer(call, func() error { return meshes.close(uint64(handle.id)) })
}

//export goMeshSize
func goMeshSize(call *C.sfc_call, handle C.sfc_mesh, count *C.size_t) C.sfc_status {
	return answer(call, func() error {
		m, a := meshOf(handle)
		need(a, "count", count)
		if a.err == nil {
			*count = C.size_t(len(m.Leaves()))
		}
		return a.err
	})
}

//export goMeshLeaves
func goMeshLeaves(call *C.sfc_call, handle C.sfc_mesh, capacity C.size_t, levels *C.int32_t, keys *C.uint64_t, count *C.size_t) C.sfc_status {
	return answer(call, func() error {
		m, a := meshOf(handle)
		need(a, "count", count)
		levelOf, keyOf := array[int32](a, "levels", levels, capacity, 1), array[uint64](a, "keys", keys, capacity, 1)
		if a.err != nil {
			return a.err
		}
		if err := report(count, len(m.Leaves()), capacity); err != nil {
			return err
		}
		for i, leaf := range m.Leaves() {
			levelOf[i], keyOf[i] = int32(leaf.Level), leaf.Position
		}
		return nil
	})
}

//export goMeshBalance
func goMeshBalance(call *C.sfc_call, handle C.sfc_mesh, reach C.sfc_reach, made *C.sfc_mesh) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		m, a := meshOf(handle)
		need(a, "balanced", made)
		adjacent := reachOf(a, reach)
		if a.err != nil {
			return a.err
		}
		balanced, err := m.Balance(ctx, adjacent)
		return adopt(made, balanced, err)
	})
}

//export goMeshAdjacency
func goMeshAdjacency(call *C.sfc_call, handle C.sfc_mesh, reach C.sfc_reach, starts *C.intptr_t, capacity C.size_t, contacts *C.sfc_contact, count *C.size_t) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		m, a := meshOf(handle)
		need(a, "count", count)
		adjacent := reachOf(a, reach)
		startOf, room := array[int](a, "starts", starts, 1, len(m.Leaves())+1), array[mesh.Neighbor](a, "contacts", contacts, capacity, 1)
		if a.err != nil {
			return a.err
		}
		rows, err := m.Neighbors(adjacent)
		if err != nil {
			return err
		}
		found := 0
		for leaf, row := range rows {
			if leaf%1024 == 0 && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			startOf[leaf] = found
			copy(room[min(found, len(room)):], row)
			found += len(row)
		}
		startOf[len(m.Leaves())] = found
		return report(count, found, capacity)
	})
}

//export goMeshSplit
func goMeshSplit(call *C.sfc_call, handle C.sfc_mesh, parts C.int32_t, weights *C.double, starts *C.intptr_t) C.sfc_status {
	return answer(call, func() (err error) {
		m, a := meshOf(handle)
		need(a, "starts", starts)
		var partition mesh.Partition
		switch {
		case a.err != nil:
			return a.err
		case weights == nil:
			partition, err = m.Split(int(parts))
		default:
			partition, err = m.SplitByWeight(int(parts), array[float64](a, "weights", weights, 1, len(m.Leaves())))
		}
		copy(array[int](a, "starts", starts, 1, len(partition)), partition)
		return err
	})
}

//export goMeshGhosts
func goMeshGhosts(call *C.sfc_call, handle C.sfc_mesh, reach C.sfc_reach, parts C.int32_t, starts *C.intptr_t, index C.int32_t, direction C.sfc_direction,
	capacity C.size_t, ghosts *C.sfc_ghost, count *C.size_t,
) C.sfc_status {
	return answerLong(call, func(ctx context.Context) error {
		m, a := meshOf(handle)
		need(a, "count", count)
		adjacent, sends := reachOf(a, reach), choice(a, "direction", direction)
		partition, room := array[int](a, "starts", starts, 1, int(parts)+1), array[C.sfc_ghost](a, "ghosts", ghosts, capacity, 1)
		if a.err != nil {
			return a.err
		}
		part, err := m.Part(ctx, adjacent, partition, int(index), 1)
		if err != nil {
			return err
		}
		var all []C.sfc_ghost
		for _, peer := range part.Peers {
			leaves := peer.Receive
			if sends {
				leaves = peer.Send
			}
			for _, leaf := range leaves {
				all = append(all, C.sfc_ghost{part: C.int32_t(peer.Part), leaf: C.int32_t(leaf)})
			}
		}
		copy(room, all)
		return report(count, len(all), capacity)
	})
}
