package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/sfccheck/sfccheck/audit/internal/testcases"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
)

// Options adjusts [Finder]. The zero value asks for the whole audit.
type Options struct {
	// Seed chooses the random cells.
	Seed uint64
	// Level, if set, is the only level to audit, and Position the only cell on it.
	Level    *int
	Position *uint64
	// Progress, if set, is called before each level.
	Progress func(level int)
}

// A Report says what an audit tried, and the first fault that it found.
type Report struct {
	// Fault is nil if the finder agreed on everything tried.
	Fault *Fault
	// Levels are those that were tried, in order.
	Levels []Coverage
	// Geometric says that the right answers came from the geometry, since the tables
	// are not proved sound. OutOfReach says that the geometry could not be followed
	// past the last of Levels.
	Geometric, OutOfReach bool
	// Coordinates says that the finder's coordinates were tried too.
	Coordinates bool
}

// A Coverage is what an audit tried on one level.
type Coverage struct {
	Level int
	// Cells is the number of cells, each with its state and all its facets.
	Cells int
	// AllCells says that those were all of the level, and AllEntries that they read
	// every entry of the tables that the level can.
	AllCells, AllEntries bool
	// Boundary counts the facets without a neighbour, and Unsettled those on which
	// the geometry has no last word, so that any answer was accepted.
	Boundary, Unsettled int
	// Depths counts the different depths of the neighbours.
	Depths int
}

const (
	// allQueries is the most queries for which all cells of a level are tried. Each
	// geometric answer costs more.
	allQueries, allGeometricQueries = 1 << 21, 1 << 17
	randomCells                     = 4096
)

// Finder holds a finder against a reference. It tries every cell of the small levels,
// and hard and random cells of all others that the finder serves. It asks for some of
// them again in batches of many shapes, and demands that queries out of range be refused.
//
// The error is the finder's own, or the reference's, or the cause of ctx.
func Finder(ctx context.Context, reference Reference, f finder.Batch, options Options) (*Report, error) {
	if err := cmp.Or(need("ctx", ctx), need("reference", reference), needBatch(f)); err != nil {
		return nil, err
	}
	a := &auditor{ctx: ctx, finder: f, tree: treeOf(reference), names: reference.StateNames(), queries: allQueries}
	if a.tree.Branching < 2 {
		return nil, fmt.Errorf("a count of %d children is %w: a cell has at least 2", a.tree.Branching, finder.ErrRange)
	}
	a.lastPositions = tables.LastPositions(a.tree.Roots, a.tree.Branching)
	a.known = map[int][]*knownCell{}
	a.random = rand.New(rand.NewPCG(options.Seed, 6384))
	if _, isTables := reference.(plainAlgorithm); !isTables {
		a.queries = allGeometricQueries
		a.report.Geometric = true
	}
	a.report.Coordinates = a.tree.Grid != nil && !errors.Is(f.CoordinatesOf(0, nil, nil), finder.ErrNoGrid)
	a.search = testcases.New(a.tree, testcases.Effort{Queries: a.queries, Random: randomCells * a.queries / allQueries}, options.Seed)

	first, top := 0, min(f.MaxLevel(), len(a.lastPositions)-1)
	if options.Level != nil {
		first = *options.Level
		if first < 0 || first > top {
			return nil, fmt.Errorf("level %d is %w: the finder serves levels 0 to %d", first, finder.ErrRange, top)
		}
		top = first
	}
	for level := first; level <= top && a.report.Fault == nil; level++ {
		if options.Progress != nil {
			options.Progress(level)
		}
		err := a.auditLevel(level, options.Position)
		if errors.Is(err, ErrOutOfReach) && level > max(first, 1) {
			a.report.OutOfReach = true
			break
		} else if err != nil {
			return nil, err
		}
	}
	var err error
	if a.report.Fault == nil {
		a.report.Fault, err = a.checkBatches()
	}
	if a.report.Fault == nil && err == nil && options.Position == nil {
		err = a.checkRefusals(first, top)
	}
	if err != nil {
		return nil, err
	}
	return &a.report, nil
}

// An auditor is one run of Finder.
type auditor struct {
	ctx           context.Context
	finder        finder.Batch
	tree          testcases.Tree
	search        *testcases.Search
	names         []string
	queries       int // the budget of a level
	report        Report
	random        *rand.Rand
	known         map[int][]*knownCell // by level, some cells that were answered rightly
	lastPositions []uint64             // by level
	lastAsked     []uint64             // the cells among which the last fault was found
}

func (a *auditor) auditLevel(level int, only *uint64) error {
	last := a.lastPositions[level]
	covered := tally{Coverage: Coverage{Level: level}, sampled: true}
	var positions []uint64
	switch {
	case only != nil && *only > last:
		return fmt.Errorf("position %d is %w: level %d has positions 0 to %d", *only, finder.ErrRange, level, last)
	case only != nil:
		positions = []uint64{*only}
	case last < uint64(a.queries/a.tree.Facets):
		positions = count(0, int(last)+1)
		covered.AllCells = true
		covered.AllEntries = true
	default:
		cases, err := a.search.Level(a.ctx, level)
		if err != nil {
			return err
		}
		positions = cases.Positions
		covered.AllEntries = cases.Complete && !a.report.Geometric
	}

	fault, err := a.firstFault(level, positions, &covered)
	if fault != nil && err == nil {
		covered.AllCells, covered.AllEntries = false, false
		a.report.Fault, err = a.shrink(fault, only == nil)
	}
	if err == nil {
		a.report.Levels = append(a.report.Levels, covered.Coverage)
	}
	return err
}

func count(first uint64, n int) []uint64 {
	numbers := make([]uint64, n)
	for i := range numbers {
		numbers[i] = first + uint64(i)
	}
	return numbers
}

// A tally fills in a Coverage.
type tally struct {
	Coverage
	depths  [65]bool
	sampled bool // the cells are also kept for checkBatches
}

func (t *tally) add(position uint64, across []finder.Cell, branching int) {
	t.Cells++
	for _, neighbor := range across {
		depth := testcases.Depth(position, neighbor, branching)
		switch {
		case neighbor.State == finder.None:
			t.Boundary++
		case neighbor.State == Unsettled:
			t.Unsettled++
		case !t.depths[depth]:
			t.depths[depth] = true
			t.Depths++
		}
	}
}
