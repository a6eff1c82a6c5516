// Package prove decides whether compiled code computes a model's curve, on every input of a level.
//
// The code is a WebAssembly module, from C, C++, Rust or any other language. It is run on all
// inputs at once, with a binary decision diagram for each bit, and so are the model's proved
// tables. Such diagrams are canonical, so the code is right exactly if they are equal. Their
// difference holds the wrong inputs.
//
// A proof covers this module, called once from the state that it has after its start. It does
// not cover what another compiler makes of the same source, undefined behaviour in that source,
// or state that an earlier call has left.
package prove

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/symbolic"
)

// A budget bounds one run of the code, on one level and for one facet. It counts work and not
// time, so that a result repeats.
type budget struct {
	steps    int64
	diagrams bdd.Limits
}

// defaultBudget keeps a proof under 2 GB.
var defaultBudget = budget{steps: 1 << 28, diagrams: bdd.Limits{Nodes: 1 << 24, Operations: 1 << 28}}

// Prove decides the claim, level by level, and stops at the first on which it does not hold.
//
// If something in the code cannot be followed, or a limit is reached, the report says what and
// where. The code is then still tested on the hard cases of the remaining levels. The same
// happens when four fifths of the time until the context's deadline have passed.
//
// The error is for a module that traps while it starts, or else is the cause of a context that
// was cancelled before its deadline.
func (c *Claim) Prove(ctx context.Context) (*Report, error) {
	if c == nil || c.module == nil {
		return nil, misuse.Zero("prove.Claim", "prove.NewClaim")
	}
	if err := misuse.Context(ctx); err != nil {
		return nil, err
	}
	r := &Report{Verdict: Proved, DeepestProved: -1, NoneIsACell: c.noneIsACell()}
	open, fault, obstacle := c.proveLevels(ctx, r)
	if errors.Is(obstacle, symbolic.ErrStartTraps) {
		return nil, fmt.Errorf("%s: %w", c.module.name, obstacle)
	}
	if fault != nil || obstacle != nil {
		c.investigate(ctx, r, open, fault, obstacle)
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil, context.Cause(ctx)
	}
	return r, nil
}

// proveLevels notes the levels that it proves. It returns the first other one, with its fault or
// what kept it from being decided.
func (c *Claim) proveLevels(ctx context.Context, r *Report) (open int, _ *fault, obstacle error) {
	if deadline, hasOne := ctx.Deadline(); hasOne {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Until(deadline)/5*4, errOutOfTime)
		defer cancel()
	}
	p, err := c.newProver(ctx)
	if err != nil {
		return c.first, nil, err
	}
	for level := c.first; level <= c.last; level++ {
		c.progress(level)
		found, err := p.decide(level)
		if found != nil || err != nil {
			return level, found, err
		}
		r.DeepestProved = level
	}
	return c.last + 1, nil, nil
}

var errOutOfTime = errors.New("the time ran out")

// investigate completes the report on a level that was not proved, by running the code in wazero.
func (c *Claim) investigate(ctx context.Context, r *Report, level int, found *fault, obstacle error) {
	t := &tester{Claim: c, ctx: ctx}
	if found != nil {
		r.Counterexample, obstacle = t.replay(found.query)
	}
	if obstacle == nil {
		r.Verdict, r.WrongInputs = Wrong, found.count
		if r.Counterexample.Before == nil { // else that is the cause
			r.HardCases = t.tryHardCases(level, found.query).audit
		}
		return
	}

	r.Verdict, r.Obstacle = Undecided, newObstacle(level, obstacle)
	if errors.Is(obstacle, symbolic.ErrMemoryLimit) || !c.runsAlone() {
		return // wazero would not run it as its host does
	}
	for ; level <= c.last && r.Verdict == Undecided; level++ {
		c.progress(level)
		result := t.tryHardCases(level)
		r.Tested += result.answered
		if result.firstWrong != nil {
			r.Verdict, r.Counterexample, r.HardCases = Wrong, result.firstWrong, result.audit
		}
		if result.cutShort {
			return
		}
	}
}
