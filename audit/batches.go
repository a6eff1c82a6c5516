package audit

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
)

// A finder may lean on the shape of a batch: on its order, its length, its facets, where
// it lies in memory, or what was asked before. So cells that it has answered rightly are
// asked for again, in batches that vary all of these.

// A knownCell is a cell with the right answers.
type knownCell struct {
	cell        finder.Cell
	across      []finder.Cell
	coordinates []uint64
}

// A query is one entry of a batch. Only a query for a neighbour has a facet.
type query struct {
	*knownCell
	facet int
}

// A batch is one call of the finder, which is named by the kind of fault that it can show.
type batch struct {
	call    FaultKind
	level   int
	queries []query
	// shift is how many entries into their arrays the slices start.
	shift int
}

// remember keeps an even sample of a level's cells.
func (a *auditor) remember(cell finder.Cell, across []finder.Cell, coordinates []uint64, seen int) {
	const sampleSize = 256
	sample := a.known[cell.Level]
	i := len(sample)
	if i < sampleSize {
		a.known[cell.Level] = append(sample, nil)
	} else {
		i = a.random.IntN(seen)
	}
	if i < sampleSize {
		a.known[cell.Level][i] = &knownCell{cell, slices.Clone(across), slices.Clone(coordinates)}
	}
}

// batchLengths are all short ones, those around each power of two, and then just past each, up to the most
// that a plugin gets at once.
func batchLengths() (lengths []int) {
	for length := range 67 {
		lengths = append(lengths, length)
	}
	for power := 128; power <= 1<<18; power *= 2 {
		if power <= 1<<12 {
			lengths = append(lengths, power-1, power)
		}
		lengths = append(lengths, power+1)
	}
	return lengths
}

func (a *auditor) calls() []FaultKind {
	calls := []FaultKind{WrongNeighbor, WrongState}
	if a.report.Coordinates {
		calls = append(calls, WrongCoordinates)
	}
	if a.asksPositions() {
		calls = append(calls, WrongPosition)
	}
	return calls
}

// asksPositions reports whether the finder has coordinates, and those alone name a cell.
func (a *auditor) asksPositions() bool { return a.report.Coordinates && a.tree.Roots == 1 }

// checkBatches tries each call at each length, on the levels in a new order every time.
func (a *auditor) checkBatches() (*Fault, error) {
	const longestOnAllLevels = 1025
	levels := slices.Sorted(maps.Keys(a.known))
	top := levels[len(levels)-1]
	previous := map[FaultKind]*batch{}
	for _, length := range batchLengths() {
		a.random.Shuffle(len(levels), func(i, k int) { levels[i], levels[k] = levels[k], levels[i] })
		tried := levels
		if length > longestOnAllLevels {
			tried = []int{[]int{levels[0], top}[a.random.IntN(2)]}
		}
		for _, level := range tried {
			for _, call := range a.calls() {
				b := a.variedBatch(call, level, length)
				fault, err := a.try(b)
				if fault != nil && err == nil {
					return a.smallestBatch(b, previous[call], fault)
				}
				if err != nil {
					return nil, err
				}
				previous[call] = &b
			}
		}
	}
	return nil, nil
}

func (a *auditor) variedBatch(call FaultKind, level, length int) batch {
	b := batch{call, level, make([]query, length), a.random.IntN(8)}
	cells, facets := a.known[level], a.tree.Facets
	if a.random.IntN(4) == 0 { // a few cells, many times over
		from := a.random.IntN(len(cells))
		cells = cells[from:min(len(cells), from+1+a.random.IntN(3))]
	}
	first, pattern := a.random.IntN(facets), a.random.IntN(4)
	for i := range b.queries {
		facet := [...]int{first, facets - 1 - i%facets, a.random.IntN(facets), a.random.IntN(facets)}[pattern]
		b.queries[i] = query{cells[a.random.IntN(len(cells))], facet}
	}
	if order := a.random.IntN(4); order < 2 && length < 1<<12 {
		slices.SortStableFunc(b.queries, func(p, q query) int { return (1 - 2*order) * cmp.Compare(p.cell.Position, q.cell.Position) })
	}
	return b
}

// shifted returns a slice that starts some way into its array, and is full of rubbish.
func shifted[Entry uint16 | uint64](length, shift int) []Entry {
	return slices.Repeat([]Entry{0x5A5A}, shift+length)[shift:]
}

// send makes a batch's call, with one entry of its input changed by spoil if that is set.
func (a *auditor) send(b batch, spoil func(cells []uint64, facets []uint16)) (*answers, error) {
	n, d := len(b.queries), 0
	if a.tree.Grid != nil {
		d = a.tree.Grid.Dimension
	}
	cells := shifted[uint64](n, b.shift)[:0]
	if b.call == WrongPosition {
		cells = shifted[uint64](n*d, b.shift)[:0]
	}
	facets := shifted[uint16](n, b.shift)
	for i, q := range b.queries {
		facets[i] = uint16(q.facet)
		if b.call == WrongPosition {
			cells = append(cells, q.coordinates...)
		} else {
			cells = append(cells, q.cell.Position)
		}
	}
	if spoil != nil {
		spoil(cells, facets)
	}
	got := new(answers)
	switch b.call {
	case WrongNeighbor:
		got.neighbors = shifted[uint64](n, b.shift)
		return got, a.finder.NeighborsOf(b.level, cells, facets, got.neighbors)
	case WrongState:
		got.states = shifted[uint16](n, b.shift)
		return got, a.finder.StatesOf(b.level, cells, got.states)
	case WrongCoordinates:
		got.coordinates = shifted[uint64](n*d, b.shift)
		return got, a.finder.CoordinatesOf(b.level, cells, got.coordinates)
	}
	got.positionOf = shifted[uint64](n, b.shift)
	return got, a.finder.PositionsOf(b.level, cells, got.positionOf)
}

// try returns the first wrong answer to a batch, or nil.
func (a *auditor) try(b batch) (*Fault, error) {
	if a.ctx.Err() != nil {
		return nil, context.Cause(a.ctx)
	}
	got, err := a.send(b, nil)
	if errors.Is(err, finder.ErrRange) {
		fault := &Fault{Kind: WrongRefusal, Level: b.level, Query: "an empty batch", Got: "a refusal (" + err.Error() + ")", Want: "an answer"}
		if len(b.queries) > 0 {
			fault.Position = b.queries[0].cell.Position
			fault.Query = cellName(b.level, fault.Position)
		}
		return b.blame(fault, 0), nil
	}
	if err != nil {
		return nil, err
	}
	for i, q := range b.queries {
		var fault *Fault
		switch b.call {
		case WrongNeighbor:
			fault = judgeNeighbor(q.cell, q.facet, got.neighbors[i], q.across[q.facet])
		case WrongState:
			fault = a.judgeState(q.cell, got.states[i])
		case WrongCoordinates:
			fault = judgeCoordinates(q.cell, got.coordinates[i*len(q.coordinates):][:len(q.coordinates)], q.coordinates)
		default:
			fault = judgePosition(q.cell, got.positionOf[i], q.coordinates)
		}
		if fault != nil {
			return b.blame(fault, i), nil
		}
	}
	return nil, nil
}

// blame notes in a fault the batch that shows it.
func (b batch) blame(fault *Fault, index int) *Fault {
	fault.InBatchOnly = true
	fault.Batch = &FaultyBatch{Index: index}
	for _, q := range b.queries {
		fault.Batch.Positions = append(fault.Batch.Positions, q.cell.Position)
		if b.call == WrongNeighbor {
			fault.Batch.Facets = append(fault.Batch.Facets, q.facet)
		}
	}
	return fault
}

// smallestBatch shortens a batch for as long as it shows a fault. If it shows none when
// it is sent again, each try follows the last batch of the same call.
func (a *auditor) smallestBatch(b batch, previous *batch, fault *Fault) (*Fault, error) {
	again, err := a.try(b)
	needsPrevious := again == nil && previous != nil
	triesLeft := 4000
	// keep takes some queries for the batch if they still show a fault.
	keep := func(queries []query) bool {
		triesLeft -= 1 + len(queries)>>12
		if needsPrevious && err == nil {
			_, err = a.try(*previous)
		}
		if err != nil || triesLeft < 0 {
			return false
		}
		var found *Fault
		found, err = a.try(batch{b.call, b.level, queries, b.shift})
		if found != nil {
			b.queries, fault = queries, found
		}
		return found != nil
	}

	// A fault in a loop's tail needs a certain length, so the lengths are tried in turn:
	// from the start, up to the wrong answer, and from there on.
	all, wrong := b.queries, fault.Batch.Index
	for _, n := range batchLengths() {
		if n >= len(all) || keep(all[:n]) || keep(all[max(0, wrong+1-n):][:n]) || keep(all[min(wrong, len(all)-n):][:n]) {
			break
		}
	}
	for run := len(b.queries) / 2; run > 0 && triesLeft > 0; run /= 2 {
		for from := 0; from+run <= len(b.queries) && triesLeft > 0; {
			if !keep(slices.Concat(b.queries[:from], b.queries[from+run:])) {
				from += run
			}
		}
	}

	if needsPrevious {
		fault.Batch.AfterLevel = new(previous.level)
	} else if len(b.queries) == 1 {
		fault.InBatchOnly, fault.Batch = false, nil
	}
	return fault, err
}
