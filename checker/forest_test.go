package checker_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sfccheck/sfccheck/checker"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/brute"
	"github.com/sfccheck/sfccheck/internal/exact"
	"github.com/sfccheck/sfccheck/internal/seeded"
	"github.com/sfccheck/sfccheck/model"
	"github.com/sfccheck/sfccheck/plugins/catalogue"
	"github.com/sfccheck/sfccheck/plugins/gosper"
	"github.com/sfccheck/sfccheck/plugins/hilbert"
	"github.com/sfccheck/sfccheck/plugins/sierpinski"
)

func cellsInSpace(f brute.Forest, level int) (cells []model.Cell) {
	for c := range f.Model.Cells(level) {
		cells = append(cells, f.Cell(level, f.Model.Position(c).Uint64()))
	}
	return cells
}

// meetingsOf returns how a cell meets another and its periodic images.
func meetingsOf(f brute.Forest, a, b model.Cell) (meetings []brute.Meeting) {
	for _, shift := range f.Shifts {
		if moved := exact.Scaling(exact.One, shift).ApplyAll(b.Points); !exact.EqualRows(moved, a.Points) && brute.Touch(a.Points, moved) != nil {
			meetings = append(meetings, brute.Meet(a.Points, moved))
		}
	}
	return meetings
}

// Sierpinski's triangles are cut at their long side first, so they match only if long sides meet.
func TestJoinsMatchExactlyWhereGeometrySaysSo(t *testing.T) {
	outcomes := map[checker.Status]int{}
	seeded.Check(t, 60, func(t *rapid.T) {
		f := brute.ForestsOf(rapid.Just(brute.Must(sierpinski.Model(2)))).Filter(func(f brute.Forest) bool { return f.Model.Roots() <= 4 }).Draw(t, "forest")
		r := checker.Verify(context.Background(), f.Model)
		outcomes[r.R3.Status]++
		firstMisfit := -1
		for level := 0; level <= 3 && firstMisfit < 0; level++ {
			cells := cellsInSpace(f, level)
			for i, a := range cells {
				if slices.ContainsFunc(cells[:i], func(b model.Cell) bool { return slices.ContainsFunc(meetingsOf(f, a, b), brute.Meeting.BreaksR3) }) {
					firstMisfit = level
				}
			}
		}
		if firstMisfit < 0 {
			if r.R3.Status != checker.Pass || r.Tables == nil {
				t.Fatalf("got %v, but all cells match", r.R3)
			}
			return
		}
		w := r.R3.Witness
		if r.R3.Status != checker.Fail || r.Tables != nil || w.Cells[0].Level() != firstMisfit || !brute.Meet(w.Cells[0].Points, w.Across).BreaksR3() {
			t.Fatalf("got %v, want a witness on level %d", r.R3, firstMisfit)
		}
		if _, err := checker.NewContacts(context.Background(), f.Model); !errors.Is(err, checker.ErrNotConforming) {
			t.Fatalf("the contacts give %v", err)
		}
	})
	if outcomes[checker.Pass] < 5 || outcomes[checker.Fail] < 5 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

// Two Hilbert curves end in corners, so a few levels show whether they join up.
func TestTheCurveRunsThroughTheRootsInOrder(t *testing.T) {
	counts := map[string]int{}
	seeded.Check(t, 300, func(t *rapid.T) {
		f := brute.ForestsOf(rapid.Just(brute.Must(hilbert.Model(2)))).Filter(func(f brute.Forest) bool { return f.Model.Roots() <= 3 }).Draw(t, "forest")
		r := checker.Verify(context.Background(), f.Model)
		const level, size = 2, 16
		last := uint64(f.Model.Roots()*size - 1)
		contact := func(a, b uint64) (dimension int) {
			dimension = -1
			for _, c := range f.Contacts(f.Cell(level, a), f.Cell(level, b), r.Facets) {
				dimension = max(dimension, c.Dimension)
			}
			return dimension
		}
		least := 1
		for first := uint64(size); first <= last; first += size {
			least = min(least, contact(first-1, first))
		}
		for name, want := range map[checker.PropertyName]bool{checker.Continuous: least >= 0, checker.FaceConnected: least == 1, checker.Closed: contact(last, 0) >= 0} {
			if c := r.Property(name); c.Status == checker.Unknown || c.Status == checker.Pass != want {
				t.Fatalf("%s is %v, want %v", name, c, want)
			}
			if want && f.Model.Roots() > 1 {
				counts[string(name)]++
			}
		}
	})
	if counts["face_connected"] < 5 || counts["continuous"] <= counts["face_connected"] || counts["closed"] < 5 {
		t.Errorf("the properties held only so often: %v", counts)
	}
}

func TestLabelsAndJoinsThatFitNoFacetAreProblemsWithTheirLine(t *testing.T) {
	for _, c := range []struct {
		dimension          int
		roots, joins, want string
	}{
		{2, "0, 1, 2, 3; 1, 4, 3, 5; 1, 6, 3, 7", "", "m:4:1: roots 0, 1 and 2 all have a facet with the labels 1, 3"},
		{3, "0, 1, 2, 3, 4, 5, 6, 7; 4, 5, 7, 6, 8, 9, 10, 11", "", "m:3:1: roots 0 and 1 both have a face with the labels 4, 5, 7, 6, but those are twisted"},
		{4, "0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; 0,1,3,2,24,25,26,27,28,29,30,31,32,33,34,35", "", "m:3:1: roots 0 and 1 both have a face with the labels 0, 1, 3, 2"},
		{2, "0, 1, 2, 3", "roots = [0, 0], points = [[0, 3], [1, 2]]", "m:4:10: the points 0, 3 are not the corners of a facet of root 0"},
		{2, "0, 1, 2, 3", "roots = [0, 0], points = [[0, 1], [1, 0]]", "m:4:10: this lays facet 2 of root 0 on itself"},
		{2, "0, 1, 2, 3; 1, 4, 3, 5", "roots = [0, 0], points = [[0, 2], [1, 3]]", "m:5:10: facet 1 of root 0 lies on facet 0 of root 1 already"},
		{3, "0, 1, 2, 3, 4, 5, 6, 7", "roots = [0, 0], points = [[0, 1, 2, 3], [4, 5, 7, 6]]", "m:4:10: this join is twisted"},
	} {
		var tree, file strings.Builder
		m := brute.Must(hilbert.Model(c.dimension))
		if err := m.Write(&tree); err != nil {
			t.Fatal(err)
		}
		file.WriteString("roots = [\n")
		for labels := range strings.SplitSeq(c.roots, ";") {
			file.WriteString(`{ state = "` + m.Spec().Root + `", corners = [` + labels + "] },\n")
		}
		file.WriteString("]\n")
		if c.joins != "" {
			file.WriteString("joins = [{ " + c.joins + " }]\n")
		}
		_, states, _ := strings.Cut(tree.String(), "[grid]")
		file.WriteString("[grid]" + states)
		m = brute.Must(model.Read(strings.NewReader(file.String()), "m"))
		r := checker.Verify(t.Context(), m)
		_, errContacts := checker.NewContacts(t.Context(), m)
		for _, err := range []error{r.Stopped, errContacts} {
			if problems, _ := errors.AsType[model.Problems](err); len(problems) != 1 || !strings.HasPrefix(problems.Error(), c.want) || r.Verdict != checker.Undecided {
				t.Errorf("got %v (%s), want %s", err, r.Verdict, c.want)
			}
		}
	}
}

func TestNothingIsProvedAcrossAJoinThatCellsReachPast(t *testing.T) {
	tree := brute.Must(gosper.Model())
	spec, facets := tree.Spec(), checker.Verify(t.Context(), tree).Facets[tree.Root()]
	spec.Roots, spec.Root = []model.Root{{State: spec.Root}, {State: spec.Root}}, ""
	if r := checker.Verify(t.Context(), brute.Must(model.New(spec))); r.Tables == nil {
		t.Errorf("two islands give %v", r.R3)
	}
	spec.Joins = []model.Join{{Roots: [2]int{0, 1}, Points: [2][]int{facets[0], facets[1]}}}
	r := checker.Verify(t.Context(), brute.Must(model.New(spec)), checker.WithConforming())
	if r.R3.Status != checker.Unknown || r.Tables != nil || r.Conforming.Status != checker.Unknown || r.Continuous.Status == checker.Pass {
		t.Errorf("got R3 %v, conforming %v, continuous %v", r.R3, r.Conforming, r.Continuous)
	}
}

// The geometry alone is the reference for a model without sound tables. Its repair has the same cells.
func TestARepairedForestPassesTheGeometricAudit(t *testing.T) {
	spec := brute.Must(hilbert.LocalModel(2)).Spec()
	for _, root := range brute.Must(catalogue.Model("s2")).Spec().Roots {
		spec.Roots = append(spec.Roots, model.Root{State: spec.Root, Corners: root.Corners})
	}
	spec.Root = ""
	r := checker.Verify(t.Context(), brute.Must(model.New(spec)))
	repaired, err := checker.Repair(t.Context(), r)
	if err != nil || r.Tables != nil || repaired.Model.Roots() != 6 {
		t.Fatal(err)
	}
	f := finder.New(repaired.Tables)
	crosses := true
	own := finder.Funcs{Roots: 6, Branching: 4, Facets: 4, TopLevel: 4, Neighbor: func(level int, position uint64, facet int) (uint64, bool) {
		neighbor, ok, _ := f.Neighbor(finder.Cell{Level: level, Position: position}, facet)
		return neighbor.Position, ok && (crosses || neighbor.Position>>(2*level) == position>>(2*level))
	}}
	for _, crosses = range []bool{true, false} {
		audited, err := checker.Audit(t.Context(), r, own, checker.AuditOptions{Level: new(3)})
		if err != nil || !audited.Geometric || audited.Fault == nil != crosses {
			t.Errorf("crossing %v: got %+v (%v)", crosses, audited, err)
		}
	}
}
