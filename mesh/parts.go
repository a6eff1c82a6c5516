package mesh

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/sfccheck/sfccheck/finder"
)

// A Partition cuts the leaves into runs. Part i has those from entry i up to entry i+1,
// so the first entry is 0, and the last is the number of leaves. A part may be empty.
type Partition []int

// Owner returns the part that has a leaf, which must be one of the mesh's.
func (p Partition) Owner(leaf int) int { return sort.SearchInts(p, leaf+1) - 1 }

func evenStarts(count, parts int) []int {
	starts := make([]int, parts+1)
	for i := range starts {
		starts[i] = int(int64(i) * int64(count) / int64(parts))
	}
	return starts
}

func checkParts(parts int) error {
	const most = 1 << 24
	if parts < 1 || parts > most {
		return fmt.Errorf("a count of %d parts is %w: it must be from 1 to %d", parts, finder.ErrRange, most)
	}
	return nil
}

// Split returns parts whose numbers of leaves differ by at most one.
func (m *Mesh) Split(parts int) (Partition, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	return evenStarts(len(m.leaves), parts), nil
}

// SplitByWeight cuts the total weight into equal shares, and gives each leaf to the share
// that holds its middle. There is a weight for each leaf, finite and not negative.
func (m *Mesh) SplitByWeight(parts int, weights []float64) (Partition, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	if len(weights) != len(m.leaves) || len(weights) > 0 && !(slices.Min(weights) >= 0) || math.IsInf(total, 0) {
		return nil, fmt.Errorf("the weights are %w: each of the %d leaves needs one, not negative, and their sum must be finite", finder.ErrRange, len(m.leaves))
	}
	if total == 0 {
		return m.Split(parts)
	}
	p, before := Partition{0}, 0.0
	for leaf, weight := range weights {
		for len(p) < parts && before+weight/2 >= total/float64(parts)*float64(len(p)) {
			p = append(p, leaf)
		}
		before += weight
	}
	for len(p) <= parts {
		p = append(p, len(m.leaves))
	}
	return p, nil
}

// A Part is all that one process of a parallel solver needs to know.
type Part struct {
	// Adjacency has a row for each of the part's own leaves.
	*Adjacency
	// Ghosts are the adjacent leaves of other parts, in order.
	Ghosts []int
	// Peers are those parts, in order.
	Peers []Peer
}

// A Peer is another part with which values are exchanged.
type Peer struct {
	Part int
	// Send lists the own leaves that are the peer's ghosts, and Receive the peer's leaves
	// that are ghosts here. Both are in order, so one part's Send is the other's Receive.
	Send, Receive []int
}

// Part returns one part of a partition, from the mesh alone. Threads are as for [Mesh.Adjacency].
func (m *Mesh) Part(ctx context.Context, reach Reach, p Partition, index, threads int) (*Part, error) {
	if m.isZero() {
		return nil, errZeroMesh
	}
	if len(p) < 2 || p[0] != 0 || p[len(p)-1] != len(m.leaves) || !slices.IsSorted(p) {
		return nil, fmt.Errorf("the partition is %w: it must rise from 0 to %d", finder.ErrRange, len(m.leaves))
	}
	if index < 0 || index >= len(p)-1 {
		return nil, fmt.Errorf("part %d is %w: it must be from 0 to %d", index, finder.ErrRange, len(p)-2)
	}
	first, end := p[index], p[index+1]
	a := new(Adjacency)
	if err := m.fillAdjacency(ctx, a, reach, first, end, threads); err != nil {
		return nil, err
	}
	peers := map[int]Peer{}
	for leaf := first; leaf < end; leaf++ {
		for _, n := range a.Of(leaf) {
			if other := int(n.Leaf); other < first || other >= end {
				owner := p.Owner(other)
				peers[owner] = Peer{owner, append(peers[owner].Send, leaf), append(peers[owner].Receive, other)}
			}
		}
	}
	part := &Part{Adjacency: a}
	for _, owner := range slices.Sorted(maps.Keys(peers)) {
		peer := peers[owner]
		slices.Sort(peer.Receive)
		peer.Send, peer.Receive = slices.Compact(peer.Send), slices.Compact(peer.Receive)
		part.Peers = append(part.Peers, peer)
		part.Ghosts = append(part.Ghosts, peer.Receive...)
	}
	return part, nil
}
