package mesh

import (
	"context"
	"slices"

	"github.com/sfccheck/sfccheck/internal/pages"
	"github.com/sfccheck/sfccheck/internal/parallel"
)

// rows holds an entry for each contact of some consecutive leaves, as compressed rows.
type rows[Entry any] struct {
	starts  []int
	entries []Entry
}

// fill overwrites r with the leaves from first up to end. It takes the function that appends
// what a walk has found. After an error, r is empty but keeps its arrays.
func (r *rows[Entry]) fill(ctx context.Context, m *Mesh, reach Reach, first, end, threads int, take func([]Entry, *walk) []Entry) error {
	const leastWorthAThread = 1 << 8
	r.starts, r.entries = r.starts[:0], r.entries[:0]
	t, err := m.tree()
	if err != nil {
		return err
	}
	starts := withRoom(r.starts, end-first+1)[:end-first+1]
	shares := evenStarts(end-first, max(1, min(threads, (end-first)/leastWorthAThread)))
	found := make([][]Entry, len(shares)-1)
	found[0] = r.entries
	var workers parallel.Group
	for i := range found {
		workers.Go(func() {
			w, from, to := m.newWalk(t, reach), first+shares[i], first+shares[i+1]
			entries := found[i]
			if i == 0 { // the other shares will be appended to this one
				entries = withRoom(entries, w.estimate(from, end))
			} else {
				entries = withRoom(entries, w.estimate(from, to))
			}
			w.run(from, to, func(leaf int) bool {
				entries = take(entries, w)
				starts[leaf-first+1] = len(entries)
				return leaf%checkEvery != 0 || ctx.Err() == nil
			})
			found[i] = entries
		})
	}
	workers.Wait()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}

	starts[0], r.entries = 0, found[0]
	for i := 1; i < len(found); i++ { // each share has counted from 0
		for row := shares[i]; row < shares[i+1]; row++ {
			starts[row+1] += len(r.entries)
		}
		r.entries = append(r.entries, found[i]...)
	}
	r.starts = starts
	return nil
}

// withRoom returns an empty array that can take about so many entries. It is the given one if that can.
func withRoom[Entry any](array []Entry, count int) []Entry {
	if cap(array) >= count {
		return array[:0]
	}
	array = make([]Entry, 0, count+count/16)
	pages.PreferHuge(array)
	return array
}

// estimate returns about the number of contacts of some leaves, to judge by a sample, or 0 for a
// few. Clearing the memory for them is a third of the time, so it is cut close.
func (w *walk) estimate(first, end int) int {
	const samples = 509 // a prime keeps out of step with the families
	if end-first < 16*samples {
		return 0
	}
	var counts []int
	for _, leaf := range evenStarts(end-first, samples)[:samples] {
		w.run(first+leaf, first+leaf+1, func(int) bool { return true })
		counts = append(counts, len(w.found))
		w.found = w.found[:0]
	}
	slices.Sort(counts)
	total := 0
	for _, count := range counts {
		total += min(count, 8*counts[samples/2]+8) // a coarse leaf beside very fine ones would mislead
	}
	return int(int64(end-first) * int64(total) / samples)
}
