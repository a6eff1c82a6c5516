package checker

import (
	"cmp"
	"iter"

	"github.com/sfccheck/sfccheck/checker/internal/regularity"
	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/iso"
	"github.com/sfccheck/sfccheck/model"
)

// A Report is all that [Verify] found out about a model.
type Report struct {
	Model   *model.Model
	Verdict Verdict
	// Stopped is the time-out, cancellation or limit that cut the run short, or nil.
	// What was decided until then stands, so the verdict may well be Regular. But if
	// Stopped is set, a field below that is nil or false may only mean "not reached".
	// It is of type [model.Problems] for labels or joins that do not fit the roots' facets.
	Stopped error

	// P1: cells of one state are affine images of each other.
	P1 Condition
	// P2: every cell has full dimension.
	P2 Condition
	// R1: pairs of neighbours with the same states and facet are affine images of
	// each other.
	R1 Condition
	// R2: children lie inside their parent.
	R2 Condition
	// R3: cells of one level do not overlap, and where they share part of a
	// facet, they share a whole facet of each. That includes cells that meet across a join.
	R3 Condition

	// Facets lists, for each state, the indices of the points on each facet. It
	// is nil unless P1 and P2 pass. States of the same shape share one list.
	Facets [][][]int
	// Gluings is the number of different pairs of cells that were examined, or
	// that are images of those under a symmetry of the model.
	Gluings int

	// Soundness says whether the neighbour algorithm gives exactly the geometric
	// neighbours at every level. It may even though R1 or R2 fails.
	Soundness Soundness
	// Conflict shows why, if the tables are unsound.
	Conflict *Property
	// Tables is set exactly if they are sound.
	Tables *finder.Tables
	// Depth bounds the steps that the algorithm takes on sound tables. It is nil
	// if no bound independent of the level was found.
	Depth *DepthBound

	// Palindrome says whether the curve passes each shared facet in opposite
	// orders on its two sides. It is nil where there are no tables to speak of.
	Palindrome *Property
	// Group is the state group G_T, or nil where some σ_j is no bijection.
	Group *iso.Group
	// Symmetric says whether a wrong state only permutes a cell's neighbours. It
	// is nil without a group or without sound tables.
	Symmetric *Property
	// FacetIsomorphisms holds, for a symmetric model, the permutation of facets
	// that goes with putting each state at the root.
	FacetIsomorphisms []iso.Permutation

	// These four say whether the model is a space-filling curve at all. They do not
	// count for the verdict, and are unknown unless P1 and P2 pass.

	// Covers: the children of every cell fill it.
	Covers Condition
	// FaceConnected: consecutive cells of every level are neighbours.
	FaceConnected Condition
	// Continuous: the cells shrink to points, and the limit map is continuous.
	Continuous Condition
	// Closed: the limit curve ends where it starts.
	Closed Condition

	// Conforming: two cells of one level meet in a face of each, or not at all. It is
	// the zero value unless [WithConforming] was given.
	Conforming Condition

	// Repairable says that R1 fails, and that [Repair] can mend it.
	Repairable bool

	conditions regularity.Result
	// conditionsStopped is Stopped if that came before the five conditions were decided.
	conditionsStopped error
	// noGroup says that Group is nil because there is none.
	noGroup  bool
	contacts *tables.ContactAutomaton
}

// A Verdict sums up the five conditions.
type Verdict string

// The verdicts.
const (
	Regular   Verdict = "regular"   // all five pass, and Tables is set
	Irregular Verdict = "irregular" // at least one fails
	Undecided Verdict = "undecided" // none fails, but not all are proved
)

// Conditions yields the five conditions with their names, from "P1" to "R3".
func (r *Report) Conditions() iter.Seq2[string, *Condition] {
	r.mustExist()
	return func(yield func(string, *Condition) bool) {
		_ = yield("P1", &r.P1) && yield("P2", &r.P2) && yield("R1", &r.R1) && yield("R2", &r.R2) && yield("R3", &r.R3)
	}
}

func newReport(m *model.Model, f findings, stopped error) *Report {
	c := f.conditions
	r := &Report{
		Model: m, Stopped: stopped, conditions: c, noGroup: f.noGroup,
		P1: c.P1, P2: c.P2, R1: c.R1, R2: c.R2, R3: c.R3, Facets: c.Facets,
		Soundness: cmp.Or(c.Soundness, SoundnessUnknown), Conflict: c.Conflict, Palindrome: c.Palindrome,
		Tables: cmp.Or(f.symmetry.tables, c.Tables), Depth: f.depth,
		Group: f.group, Symmetric: f.symmetry.property, FacetIsomorphisms: f.symmetry.facets,
		Covers: f.curve.Covers, FaceConnected: f.curve.FaceConnected, Continuous: f.curve.Continuous, Closed: f.curve.Closed,
		Repairable: f.repairable, Conforming: f.conforming.Condition, contacts: f.conforming.Contacts,
	}
	if !f.conditionsDone {
		r.conditionsStopped = stopped
	}
	if c.Closure != nil {
		r.Gluings = c.Closure.Gluings()
	}
	r.conclude()
	return r
}

// conclude sets the verdict, and says why each open condition is open.
func (r *Report) conclude() {
	r.Verdict = Regular
	for _, c := range r.Conditions() {
		switch {
		case c.Status == Fail:
			r.Verdict = Irregular
		case c.Status == Pass:
		case r.Verdict == Regular:
			r.Verdict = Undecided
		}
		r.explainIfOpen(c)
	}
	for _, c := range []*Condition{&r.Covers, &r.FaceConnected, &r.Continuous, &r.Closed} {
		r.explainIfOpen(c)
	}
	if r.Conforming.Status != "" {
		r.explainIfOpen(&r.Conforming)
	}
}

func (r *Report) explainIfOpen(c *Condition) {
	c.Status = cmp.Or(c.Status, Unknown)
	switch {
	case c.Status != Unknown || c.Message != "":
	case r.P1.Status == Fail && c != &r.P2:
		c.Message = "facets are defined only where P1 holds"
	case r.P2.Status == Fail:
		c.Message = "facets are defined only where P2 holds"
	case r.Stopped != nil:
		c.Message = r.Stopped.Error()
	}
}

// Representative returns the path of u_s, the first of the shallowest cells of a
// state. Together they are the thesis's pre-representation. It reports false for
// a state that a run cut short did not reach. With several roots, the path starts from the
// first below which it leads to that state.
func (r *Report) Representative(state int) (path []int, ok bool) {
	r.mustExist()
	classes := r.conditions.Classes
	if classes == nil || state < 0 || state >= len(classes.First) || classes.First[state] == nil {
		return nil, false
	}
	return classes.First[state].Address()[1:], true
}

// Representation yields a shallowest pair for each combination of two states and
// a facet that was found: the thesis's (v_{s,s',f}, w_{s,s',f}). Shallower pairs come
// first. Some may be missing unless R1 and R3 pass.
//
// It does no geometry, and has no limit. A large model has millions of pairs, but the
// work is done as they are taken, so leaving the loop ends it.
func (r *Report) Representation() iter.Seq[Pair] {
	r.mustExist()
	if r.conditions.Representation == nil {
		return func(func(Pair) bool) {}
	}
	return r.conditions.Representation
}
