package checker_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/morton"
)

// spoilt is a right finder whose neighbours are changed afterwards.
type spoilt struct {
	*finder.Finder
	spoil func(level int, position uint64, facet int, right uint64, batch int) uint64
}

func (s spoilt) NeighborsOf(level int, positions []uint64, facets []uint16, out []uint64) error {
	err := s.Finder.NeighborsOf(level, positions, facets, out)
	for i := 0; i < len(out) && err == nil; i++ {
		out[i] = s.spoil(level, positions[i], int(facets[i]), out[i], len(out))
	}
	return err
}

func faultOf(t rapid.TB, r *checker.Report, f finder.Batch, options checker.AuditOptions) *checker.Fault {
	audit, err := checker.Audit(context.Background(), r, f, options)
	if err != nil {
		t.Fatal(err)
	}
	return audit.Fault
}

// Random cells all but never have a neighbour of depth 25, so these are found by
// construction or not at all.
func TestAuditReachesEveryDepthAndStateOnTheTopLevel(t *testing.T) {
	r := checker.Verify(t.Context(), brute.Must(hilbert.Model(2)))
	f := finder.New(r.Tables)
	for _, depth := range []int{13, 25, 32} {
		for state := range 4 {
			fault := faultOf(t, r, spoilt{f, func(level int, position uint64, _ int, right uint64, _ int) uint64 {
				if (position^right)>>(2*depth-2) != 0 && (position^right)>>(2*depth) == 0 {
					if cell, _ := f.Cell(level, position); cell.State == state {
						return right ^ 1
					}
				}
				return right
			}}, checker.AuditOptions{Level: new(32)})
			if fault == nil || fault.Kind != checker.WrongNeighbor || fault.InBatchOnly {
				t.Errorf("depth %d in state %d: got %v", depth, state, fault)
			}
		}
	}
}

func TestAuditShrinksToTheSmallestFailingQuery(t *testing.T) {
	r := checker.Verify(t.Context(), brute.Must(hilbert.Model(2)))
	fault := faultOf(t, r, spoilt{finder.New(r.Tables), func(_ int, position uint64, facet int, right uint64, _ int) uint64 {
		if facet == 2 && position&0x30_0000_0030 == 0x30_0000_0030 {
			return right + 1
		}
		return right
	}}, checker.AuditOptions{})
	if fault == nil || fault.Level != 19 || fault.Position != 0x30_0000_0030 || fault.Facet != 2 {
		t.Errorf("got %v", fault)
	}
}

func TestAuditTellsAFaultThatNeedsABatch(t *testing.T) {
	r := checker.Verify(t.Context(), brute.Must(hilbert.Model(2)))
	fault := faultOf(t, r, spoilt{finder.New(r.Tables), func(_ int, _ uint64, _ int, right uint64, batch int) uint64 {
		return right + uint64(batch/64)
	}}, checker.AuditOptions{})
	if fault == nil || fault.Level != 2 || !fault.InBatchOnly {
		t.Errorf("got %v", fault)
	}
}

// bruteFinder answers from brute-force geometry, on the levels that it has seen.
func bruteFinder(r *checker.Report, found *brute.Findings) finder.Funcs {
	return finder.Funcs{
		Branching: r.Model.Branching(), TopLevel: len(found.Levels) - 1,
		Facets: len(slices.MaxFunc(r.Facets, func(a, b [][]int) int { return len(a) - len(b) })),
		State:  func(level int, position uint64) int { return found.Levels[level].Cells[position].State },
		Neighbor: func(level int, position uint64, facet int) (uint64, bool) {
			l := found.Levels[level]
			if facets := r.Facets[l.Cells[position].State]; facet < len(facets) {
				neighbor, ok := l.Across[position][brute.FacetKey(facets[facet])]
				return uint64(neighbor), ok
			}
			return 0, false
		},
	}
}

func TestAuditByGeometryAgreesWithBruteForce(t *testing.T) {
	geometric := 0
	check := func(t rapid.TB, m *model.Model) {
		r := checker.Verify(context.Background(), m)
		if r.Facets == nil {
			if _, err := checker.Audit(context.Background(), r, finder.Funcs{}, checker.AuditOptions{}); !errors.Is(err, checker.ErrNotSound) {
				t.Fatalf("got %v", err)
			}
			return
		}
		f := bruteFinder(r, brute.Examine(m, max(2, brute.Depth(m, 100/m.Dimension()))))
		if fault := faultOf(t, r, f, checker.AuditOptions{}); fault != nil {
			t.Fatalf("%v in\n%s", fault, toml(m))
		}
		if r.Tables == nil {
			geometric++
		}
	}
	check(t, brute.Must(gosper.SemiLocalModel()))
	seeded.Check(t, 60, func(t *rapid.T) { check(t, brute.Models().Draw(t, "model")) })
	if geometric < 10 {
		t.Errorf("only %d models had no tables", geometric)
	}
}

// The two Gosper models have the same cells, and differ in how facets are numbered.
func TestAuditByGeometryReachesTheTopLevel(t *testing.T) {
	global, err := gosper.NewFinder(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	r := checker.Verify(t.Context(), brute.Must(gosper.SemiLocalModel()))
	for _, wrongAt := range []int{-1, 22} {
		f := finder.Funcs{
			Branching: 7, Facets: 6,
			State: func(level int, position uint64) int {
				cell, _ := global.Cell(level, position)
				return cell.State % 2
			},
			Neighbor: func(level int, position uint64, facet int) (uint64, bool) {
				cell, _ := global.Cell(level, position)
				ends, turn := r.Facets[0][facet], cell.State/2*2
				turned := slices.Sorted(slices.Values([]int{(ends[0] + turn) % 6, (ends[1] + turn) % 6}))
				neighbor, ok, _ := global.Neighbor(cell, slices.IndexFunc(r.Facets[0], func(f []int) bool { return slices.Equal(f, turned) }))
				return neighbor.Position, ok || level == wrongAt
			},
		}
		if fault := faultOf(t, r, f, checker.AuditOptions{Level: new(22)}); (fault != nil) != (wrongAt > 0) {
			t.Errorf("wrong at %d: got %v", wrongAt, fault)
		}
	}
}

func ExampleAudit() {
	ctx := context.Background()
	m, _ := morton.Model(1, 2)
	line := finder.Funcs{Branching: 2, Facets: 2, Neighbor: func(level int, position uint64, facet int) (uint64, bool) {
		neighbor := uint32(position) + uint32(2*facet-1) // too narrow
		return uint64(neighbor), position != []uint64{0, 1<<level - 1}[facet]
	}}
	audit, _ := checker.Audit(ctx, checker.Verify(ctx, m), line, checker.AuditOptions{})
	fmt.Println(audit.Fault)
	// Output:
	// the neighbour of cell 4294967295 of level 33 across facet 1: the finder gives 0, and the model 4294967296
}
