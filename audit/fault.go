package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/text"
)

// A Fault is a query that a finder gets wrong.
type Fault struct {
	Kind FaultKind
	// Level and Position are those of the cell. Facet is set for WrongNeighbor.
	Level    int
	Position uint64
	Facet    int
	// Query words what was asked, Got the finder's answer and Want the right one.
	Query, Got, Want string
	// InBatchOnly says that the finder gets this cell right when asked for it alone.
	InBatchOnly bool
	// Batch is then the smallest batch found that shows the fault.
	Batch *FaultyBatch
}

// A FaultyBatch is the queries of one call.
type FaultyBatch struct {
	Positions []uint64
	Facets    []int // for a call that has them
	// Index is that of the query at fault.
	Index int
	// AfterLevel, if set, says that the fault shows only after a call on that level.
	AfterLevel *int
}

// A FaultKind says which of a finder's calls is at fault.
type FaultKind string

// The kinds of fault.
const (
	WrongNeighbor    FaultKind = "neighbor"
	WrongState       FaultKind = "state"
	WrongCoordinates FaultKind = "coordinates"
	WrongPosition    FaultKind = "position"
	WrongRefusal     FaultKind = "refusal" // of a query in range
	MissingRefusal   FaultKind = "range"   // of one out of range
)

// String words the query and both answers.
func (f *Fault) String() string {
	must(need("*audit.Fault", f))
	return fmt.Sprintf("%s: the finder gives %s, and the model %s", f.Query, f.Got, f.Want)
}

// answers are those of the finder for some cells, and the right coordinates.
type answers struct {
	states                        []uint16
	neighbors                     []uint64
	coordinates, want, positionOf []uint64
}

func (a *auditor) ask(level int, positions []uint64) (*answers, error) {
	n, facets := len(positions), a.tree.Facets
	got := &answers{states: make([]uint16, n), neighbors: make([]uint64, n*facets)}
	repeated := make([]uint64, n*facets)
	facetOf := make([]uint16, n*facets)
	for i := range repeated {
		repeated[i], facetOf[i] = positions[i/facets], uint16(i%facets)
	}
	if err := a.finder.StatesOf(level, positions, got.states); err != nil {
		return nil, err
	}
	if err := a.finder.NeighborsOf(level, repeated, facetOf, got.neighbors); err != nil || !a.report.Coordinates {
		return got, err
	}
	d := facets / 2
	got.coordinates = make([]uint64, n*d)
	got.want = make([]uint64, n*d)
	got.positionOf = make([]uint64, n)
	for i, position := range positions {
		if err := a.tree.Finder.Coordinates(level, position, got.want[i*d:][:d]); err != nil {
			return nil, err
		}
	}
	if err := a.finder.CoordinatesOf(level, positions, got.coordinates); err != nil || !a.asksPositions() {
		return got, err
	}
	return got, a.finder.PositionsOf(level, slices.Clone(got.want), got.positionOf)
}

// firstFault returns the fault at the first of some positions that has one, or nil.
func (a *auditor) firstFault(level int, positions []uint64, covered *tally) (*Fault, error) {
	const queriesAtOnce = 1 << 15
	for part := range slices.Chunk(positions, max(1, queriesAtOnce/a.tree.Facets)) {
		if a.ctx.Err() != nil {
			return nil, context.Cause(a.ctx)
		}
		got, err := a.ask(level, slices.Clone(part)) // a faulty finder may write to its input
		if errors.Is(err, finder.ErrRange) {
			return a.refused(level, part, err, covered)
		} else if err != nil {
			return nil, err
		}
		across := make([]finder.Cell, a.tree.Facets)
		for i, position := range part {
			state, err := a.tree.Look(level, position, across)
			if err != nil {
				return nil, err
			}
			covered.add(position, across, a.tree.Branching)
			known := knownCell{finder.Cell{Level: level, Position: position, State: state}, across, got.want[i*len(got.want)/len(part):][:len(got.want)/len(part)]}
			if fault := a.compare(got, i, known); fault != nil {
				a.lastAsked = part
				return fault, nil
			}
			if covered.sampled {
				a.remember(known.cell, across, known.coordinates, covered.Cells)
			}
		}
	}
	return nil, nil
}

// refused halves a batch that was refused, down to the cell to blame.
func (a *auditor) refused(level int, positions []uint64, refusal error, covered *tally) (*Fault, error) {
	if len(positions) > 1 {
		for half := range slices.Chunk(positions, (len(positions)+1)/2) {
			if fault, err := a.firstFault(level, half, covered); fault != nil || err != nil {
				return fault, err
			}
		}
	}
	return &Fault{
		Kind: WrongRefusal, Level: level, Position: positions[0], Query: cellName(level, positions[0]),
		Got: "a refusal (" + refusal.Error() + ")", Want: "an answer",
	}, nil
}

func cellName(level int, position uint64) string {
	return fmt.Sprintf("cell %d of level %d", position, level)
}

// compare judges the i-th of some answers.
func (a *auditor) compare(got *answers, i int, right knownCell) *Fault {
	fault := a.judgeState(right.cell, got.states[i])
	for facet := 0; facet < len(right.across) && fault == nil; facet++ {
		fault = judgeNeighbor(right.cell, facet, got.neighbors[i*len(right.across)+facet], right.across[facet])
	}
	if fault != nil || !a.report.Coordinates {
		return fault
	}
	d := len(right.coordinates)
	fault = judgeCoordinates(right.cell, got.coordinates[i*d:][:d], right.coordinates)
	if fault != nil || !a.asksPositions() {
		return fault
	}
	return judgePosition(right.cell, got.positionOf[i], right.coordinates)
}

func newFault(kind FaultKind, cell finder.Cell, query, got, want string) *Fault {
	return &Fault{Kind: kind, Level: cell.Level, Position: cell.Position, Query: query, Got: got, Want: want}
}

func (a *auditor) judgeState(cell finder.Cell, got uint16) *Fault {
	if int(got) == cell.State {
		return nil
	}
	return newFault(WrongState, cell, "the state of "+cellName(cell.Level, cell.Position), a.stateName(int(got)), a.stateName(cell.State))
}

func judgeNeighbor(cell finder.Cell, facet int, got uint64, want finder.Cell) *Fault {
	if want.State == finder.None {
		want.Position = cell.Position
	}
	if got == want.Position || want.State == Unsettled {
		return nil
	}
	query := fmt.Sprintf("the neighbour of %s across facet %d", cellName(cell.Level, cell.Position), facet)
	fault := newFault(WrongNeighbor, cell, query, neighborName(got, cell), neighborName(want.Position, cell))
	fault.Facet = facet
	return fault
}

func judgeCoordinates(cell finder.Cell, got, want []uint64) *Fault {
	if slices.Equal(got, want) {
		return nil
	}
	return newFault(WrongCoordinates, cell, "the coordinates of "+cellName(cell.Level, cell.Position), text.Tuple(got), text.Tuple(want))
}

func judgePosition(cell finder.Cell, got uint64, at []uint64) *Fault {
	if got == cell.Position {
		return nil
	}
	return newFault(WrongPosition, cell, fmt.Sprintf("the position at %s on level %d", text.Tuple(at), cell.Level), fmt.Sprint(got), fmt.Sprint(cell.Position))
}

func (a *auditor) stateName(state int) string {
	if state >= len(a.names) {
		return fmt.Sprintf("number %d, which is no state", state)
	}
	return text.Name(a.names[state])
}

func neighborName(neighbor uint64, of finder.Cell) string {
	if neighbor == of.Position {
		return "none"
	}
	return fmt.Sprint(neighbor)
}

// shrink confirms a fault on its cell alone and, if asked to, moves it to ever
// smaller positions that still fail.
func (a *auditor) shrink(fault *Fault, move bool) (*Fault, error) {
	asked := a.lastAsked
	alone, err := a.firstFault(fault.Level, []uint64{fault.Position}, new(tally))
	if err != nil {
		return nil, err
	}
	if alone == nil {
		return a.shrinkBatch(fault, asked)
	}
	const rounds = 256
	for round := 0; move && round < rounds; round++ {
		smaller, err := a.firstFault(alone.Level, below(alone.Position, uint64(a.tree.Branching)), new(tally))
		if smaller != nil {
			smaller, err = a.firstFault(alone.Level, []uint64{smaller.Position}, new(tally))
		}
		if errors.Is(err, ErrOutOfReach) {
			break
		} else if smaller == nil {
			return alone, err
		}
		alone = smaller
	}
	return alone, nil
}

// shrinkBatch finds the smallest batch that shows a fault among some cells in order.
func (a *auditor) shrinkBatch(fault *Fault, positions []uint64) (*Fault, error) {
	fault.InBatchOnly = true
	if fault.Kind == WrongRefusal {
		return fault, nil
	}
	b := batch{call: fault.Kind, level: fault.Level}
	for _, position := range positions {
		known, err := a.lookUp(fault.Level, position)
		if err != nil {
			return nil, err
		}
		b.queries = append(b.queries, query{known, 0})
		for facet := 1; facet < a.tree.Facets && b.call == WrongNeighbor; facet++ {
			b.queries = append(b.queries, query{known, facet})
		}
	}
	again, err := a.try(b)
	if again == nil {
		return fault, err
	}
	return a.smallestBatch(b, nil, again)
}

func (a *auditor) lookUp(level int, position uint64) (known *knownCell, err error) {
	known = &knownCell{cell: finder.Cell{Level: level, Position: position}, across: make([]finder.Cell, a.tree.Facets)}
	known.cell.State, err = a.tree.Look(level, position, known.across)
	if err == nil && a.report.Coordinates {
		known.coordinates = make([]uint64, a.tree.Grid.Dimension)
		err = a.tree.Finder.Coordinates(level, position, known.coordinates)
	}
	return known, err
}

// below returns, in order, the first positions and some with one digit lowered.
func below(position, base uint64) []uint64 {
	smaller := count(0, int(min(position, 1024)))
	for weight := uint64(1); weight <= position; weight *= base {
		digit := position / weight % base
		for _, less := range []uint64{digit, (digit + 1) / 2, min(digit, 1)} {
			lowered := position - less*weight
			smaller = append(smaller, lowered, lowered-lowered%weight)
		}
		if weight > position/base {
			break
		}
	}
	slices.Sort(smaller)
	return slices.DeleteFunc(slices.Compact(smaller), func(p uint64) bool { return p >= position })
}
