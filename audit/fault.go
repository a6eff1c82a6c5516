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
		if err := a.tree.Grid.Coordinates(level, position, got.want[i*d:][:d]); err != nil {
			return nil, err
		}
	}
	if err := a.finder.CoordinatesOf(level, positions, got.coordinates); err != nil {
		return nil, err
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
			if fault := a.compare(got, i, finder.Cell{Level: level, Position: position, State: state}, across); fault != nil {
				fault.Level, fault.Position = level, position
				return fault, nil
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
func (a *auditor) compare(got *answers, i int, cell finder.Cell, across []finder.Cell) *Fault {
	name := func() string { return cellName(cell.Level, cell.Position) }
	if state := int(got.states[i]); state != cell.State {
		return &Fault{Kind: WrongState, Query: "the state of " + name(), Got: a.stateName(state), Want: a.stateName(cell.State)}
	}
	for facet, want := range across {
		if want.State == finder.None {
			want.Position = cell.Position
		}
		if neighbor := got.neighbors[i*len(across)+facet]; want.State != Unsettled && neighbor != want.Position {
			return &Fault{
				Kind: WrongNeighbor, Facet: facet, Query: fmt.Sprintf("the neighbour of %s across facet %d", name(), facet),
				Got: neighborName(neighbor, cell), Want: neighborName(want.Position, cell),
			}
		}
	}
	if !a.report.Coordinates {
		return nil
	}
	d := len(across) / 2
	at, want := got.coordinates[i*d:][:d], got.want[i*d:][:d]
	switch {
	case !slices.Equal(at, want):
		return &Fault{Kind: WrongCoordinates, Query: "the coordinates of " + name(), Got: text.Tuple(at), Want: text.Tuple(want)}
	case got.positionOf[i] != cell.Position:
		return &Fault{
			Kind: WrongPosition, Query: fmt.Sprintf("the position at %s on level %d", text.Tuple(want), cell.Level),
			Got: fmt.Sprint(got.positionOf[i]), Want: fmt.Sprint(cell.Position),
		}
	}
	return nil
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
	alone, err := a.firstFault(fault.Level, []uint64{fault.Position}, new(tally))
	if alone == nil {
		fault.InBatchOnly = true
		return fault, err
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
