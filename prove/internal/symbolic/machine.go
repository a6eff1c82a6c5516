package symbolic

import (
	"context"
	"fmt"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A machine is one run.
type machine struct {
	*Program
	word.Arithmetic
	ctx context.Context
	// answersWASI is set only for a start, where nothing depends on the input.
	answersWASI bool

	// steps counts up to nextCheck, where the limits are looked at.
	steps, nextCheck int64

	// These hold every node that is in use between two instructions.
	invocation Invocation
	frames     []*frame
	trapped    bdd.Node
	ended      []*path
}

func (p *Program) newMachine(ctx context.Context, a word.Arithmetic) *machine {
	return &machine{Program: p, Arithmetic: a, ctx: ctx}
}

// try returns the obstacle that has aborted some work, or nil.
func (m *machine) try(work func()) error {
	cause := bdd.Try(work)
	if cause == nil {
		return nil
	}
	o := &Obstacle{Cause: cause}
	if len(m.frames) > 0 {
		f := m.frames[len(m.frames)-1]
		o.Function, o.Instruction = m.module.FunctionName(f.function), f.lastInstruction()
		if f.current != nil {
			o.Guard = f.current.guard
		}
	}
	return o
}

// bytesPerStep is how much allocated memory counts as a step. The limit on steps so bounds
// memory too.
const bytesPerStep = 4

// The sizes of what is allocated most, in bytes.
const (
	valueBytes   = 24
	diagramBytes = 256 // the bits of a word that depends on the input
)

// spend counts some steps, and heeds the context.
func (m *machine) spend(steps int) {
	m.steps += int64(steps)
	if m.steps >= m.nextCheck {
		m.checkLimits()
	}
}

func (m *machine) checkLimits() {
	m.nextCheck = m.steps + 1<<16
	if m.ctx.Err() != nil {
		bdd.Abort(context.Cause(m.ctx))
	}
	if m.steps > m.maxSteps {
		bdd.Abort(fmt.Errorf("the code has not ended within the limit of %s; it may loop for ever on some input", text.Count(m.maxSteps, "step")))
	}
}

// trapWhere takes the inputs where a condition holds off a path.
func (m *machine) trapWhere(p *path, condition bdd.Node) {
	if condition != bdd.False {
		m.trapped = m.Or(m.trapped, m.And(p.guard, condition))
		p.guard = m.And(p.guard, condition.Not())
	}
}

// trapIf ends a path if a condition holds, and reports that.
func (m *machine) trapIf(p *path, condition bool) bool {
	if condition {
		m.trapWhere(p, bdd.True)
	}
	return condition
}

// roots yields every node that is in use between two instructions.
func (m *machine) roots(yield func(bdd.Node) bool) {
	mark := func(nodes ...bdd.Node) {
		for _, n := range nodes {
			yield(n) // the collector takes all
		}
	}
	mark(m.trapped, m.invocation.Guard)
	for _, argument := range m.invocation.Arguments {
		mark(argument.Diagrams()...)
	}
	for _, w := range m.invocation.Writes {
		mark(w.Word.Diagrams()...)
	}
	for _, p := range m.ended {
		p.mark(mark)
	}
	for _, f := range m.frames {
		for _, c := range f.callers {
			c.mark(mark)
		}
		for _, paths := range [][]*path{{f.current}, f.ready, f.waiting, f.returned} {
			for _, p := range paths {
				p.mark(mark)
			}
		}
	}
}
