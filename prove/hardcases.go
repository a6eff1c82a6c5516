package prove

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// How long the tests wait. They decide no verdict but Wrong, which is then replayed.
const (
	patienceForACall  = 2 * time.Second
	patienceForALevel = 10 * time.Second
)

// A testResult is what the hard cases of a level have shown.
type testResult struct {
	// answered counts the calls that returned or trapped.
	answered   int
	firstWrong *Counterexample
	audit      *audit.SampleReport
	// cutShort says that time ran out, so that other levels are not worth trying.
	cutShort bool
}

// A hardCaseRun tries the cells of one level.
type hardCaseRun struct {
	*tester
	testResult
	// shared serves until a call traps or fails, since to start an instance may take long.
	shared *instance
	rows   strings.Builder // the answers, as a dump
}

// tryHardCases runs the code on the hard cases of a level, and on the cells of some further queries.
func (t *tester) tryHardCases(level int, further ...query[uint64]) testResult {
	run := hardCaseRun{tester: t}
	cells, err := t.hardCells(level)
	if err != nil {
		return testResult{cutShort: true}
	}
	for _, q := range further {
		if !slices.ContainsFunc(cells, func(cell []uint64) bool { return slices.Equal(cell, q.cell) }) {
			cells = slices.Insert(cells, 0, q.cell)
		}
	}
	end := time.Now().Add(patienceForALevel)
	for i := 0; i < len(cells) && !run.cutShort; i++ {
		run.tryCell(level, cells[i])
		run.cutShort = run.cutShort || time.Now().After(end)
	}
	run.dropShared()
	if run.firstWrong != nil {
		run.audit = run.auditRows(level)
	}
	return run.testResult
}

// hardCells returns the inputs that name each.
func (t *tester) hardCells(level int) (cells [][]uint64, err error) {
	cases, _, err := audit.HardCases(t.ctx, t.finder, level, 0)
	for _, c := range cases {
		cell := []uint64{c.Position.Uint64()}
		if t.task == encoding {
			cell = nil
			for _, x := range c.Coordinates {
				cell = append(cell, x.Uint64())
			}
			if t.finder.Roots() > 1 {
				cell = append(cell, uint64(c.Root))
			}
		}
		cells = append(cells, cell)
	}
	return cells, err
}

func (r *hardCaseRun) tryCell(level int, cell []uint64) {
	const rubbish = 0xA5A5_A5A5_A5A5_A5A5
	q := query[uint64]{level: level, cell: cell, before: make([]uint64, len(r.outputs))}
	for i, s := range r.outputs {
		if s.address != 0 {
			q.before[i] = rubbish & word.Mask(s.bits)
		}
	}
	var answers []string
	for q.facet = range r.facets() {
		o, ended := r.try(q)
		if !ended {
			continue
		}
		r.answered++
		if r.firstWrong == nil {
			r.firstWrong = r.judge(q, o)
		}
		if o.trap == nil {
			answers = append(answers, r.fieldsOf(o))
		}
	}
	if len(answers) == r.facets() {
		fmt.Fprintf(&r.rows, "%s, %s\n", text.Ints(cell), strings.Join(answers, ", "))
	}
}

// try reports false if a call gave no answer, as when it reaches an import. The first wrong
// answer counts only if a new instance gives it too.
func (r *hardCaseRun) try(q query[uint64]) (o observation, ended bool) {
	ctx, cancel := context.WithTimeout(r.ctx, patienceForACall)
	defer cancel()
	var err error
	if r.shared == nil {
		r.shared, err = r.start(ctx)
	}
	if err != nil || r.cutShort {
		r.cutShort = true
		return o, false
	}
	o, err = r.observe(ctx, r.shared, q)
	if err != nil || o.trap != nil { // which may have left it in any state
		r.dropShared()
	}
	if err == nil && r.firstWrong == nil && r.judge(q, o) != nil {
		o, err = r.observeAfresh(q, patienceForACall)
	}
	r.cutShort = ctx.Err() != nil
	return o, err == nil
}

func (r *hardCaseRun) dropShared() {
	if r.shared != nil {
		_ = r.shared.Close(r.ctx) // it holds only memory
	}
	r.shared = nil
}

// fieldsOf writes the outputs as a dump would have them.
func (c *Claim) fieldsOf(o observation) string {
	var fields []string
	hasAnswer := true
	for i, s := range c.outputs {
		switch {
		case s.Role == call.OK:
			hasAnswer = hasAnswer && o.outputs[i] != 0
		case c.meansNone(s, o.outputs[i]):
			fields = append(fields, "none")
		case s.Role != call.Ignored:
			fields = append(fields, strconv.FormatUint(o.outputs[i], 10))
		}
	}
	if !hasAnswer {
		fields = slices.Repeat([]string{"none"}, len(fields))
	}
	return strings.Join(fields, ", ")
}

// columns names the fields of a row.
func (c *Claim) columns() (names []string) {
	switch c.task {
	case encoding:
		for _, item := range c.cellItems() {
			names = append(names, item.Text)
		}
		return append(names, "index")
	case decoding:
		names = []string{"index"}
		for _, s := range c.outputs {
			if s.Role == call.Coordinate || s.Role == call.Root {
				names = append(names, s.Text)
			}
		}
		return names
	}
	names = []string{"index"}
	for facet := range c.facets() {
		names = append(names, fmt.Sprint("f", facet))
	}
	return names
}

// auditRows returns nil where the audit has nothing to say, as for a decoder of one axis. It
// only explains a fault that is already shown.
func (r *hardCaseRun) auditRows(level int) *audit.SampleReport {
	options := audit.DumpOptions{Columns: r.columns(), Keys: "plain", Base: new(0)}
	if r.none == nil {
		options.None = "self"
	}
	dump, err := audit.ReadDump(r.ctx, strings.NewReader(r.rows.String()), "the hard cases", options)
	if err != nil {
		return nil
	}
	report, err := audit.Samples(r.ctx, r.finder, dump, audit.SampleOptions{Level: &level})
	if err != nil || report.Wrong == 0 {
		return nil
	}
	return report
}
