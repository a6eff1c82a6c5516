package prove

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/specification"
	"github.com/sfccheck/sfccheck/prove/internal/symbolic"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A prover holds the code's diagrams against the model's.
type prover struct {
	*Claim
	ctx     context.Context
	program *symbolic.Program
	page    uint32 // the address of the arrays' page
}

func (c *Claim) newProver(ctx context.Context) (_ *prover, err error) {
	p := &prover{Claim: c, ctx: ctx}
	p.program, err = symbolic.Start(ctx, c.code, c.budget.steps, c.withWASI)
	if err == nil && c.arrayBytes > 0 {
		p.page, err = p.program.AddPage()
	}
	return p, err
}

// A fault is the wrong inputs of a level.
type fault struct {
	// query is one of them. It is the least if there is a count.
	query query[uint64]
	count *big.Int
}

// cellItems returns the inputs that name a cell.
func (c *Claim) cellItems() (items []call.Item) {
	if c.task != encoding {
		return []call.Item{{Role: call.Position, Text: "position"}}
	}
	for axis, name := range text.AxisNames(c.grid.Dimension) {
		items = append(items, call.Item{Role: call.Coordinate, Axis: axis, Text: name})
	}
	if c.finder.Roots() > 1 {
		items = append(items, call.Item{Role: call.Root, Axis: c.grid.Dimension, Text: "root"})
	}
	return items
}

// facets returns how many values the facet takes, which is 1 for a call without it.
func (c *Claim) facets() int {
	if c.task != stepping {
		return 1
	}
	return c.finder.Tables().Facets()
}

// decide returns nil and no error if the code is right on a whole level. Facets are few, and
// code treats each in its own way, so they are taken one at a time.
func (p *prover) decide(level int) (*fault, error) {
	u := p.newUnknowns(p.ctx, level)
	var all *fault
	for facet := range p.facets() {
		u.RenewBudget()
		found, err := p.decideFacet(u, query[word.Word]{level, facet, u.cell, u.before})
		switch {
		case err != nil && all == nil:
			return nil, err
		case err != nil: // it is wrong all the same
			return &fault{query: all.query}, nil
		case found != nil && found.count == nil:
			return found, nil
		case found != nil && all == nil:
			all = found
		case found != nil:
			all.count.Add(all.count, found.count)
			if slices.Compare(found.query.cell, all.query.cell) < 0 {
				all.query = found.query
			}
		}
	}
	return all, nil
}

func (p *prover) decideFacet(u *unknowns, q query[word.Word]) (*fault, error) {
	differences, err := p.differences(u, q)
	if err != nil || differences == nil {
		return nil, err
	}
	found := &fault{query: query[uint64]{level: q.level, facet: q.facet}}
	err = bdd.Try(func() {
		found.query.cell = u.least(u.cell, differences[0])
		// The union can be far larger than its parts. If it is too large, one input must do.
		hidden, wrong := u.allBefore(), bdd.False
		for _, difference := range differences {
			wrong = u.Or(wrong, u.Exists(difference, hidden))
		}
		found.query.cell, found.count = u.least(u.cell, wrong), u.Count(wrong, u.cellBits)
	})
	if found.query.cell == nil {
		return nil, err
	}
	found.query.before, err = p.beforeThatShows(found.query)
	return found, err
}

// beforeThatShows returns the least contents of the outputs with which a wrong input goes wrong.
func (p *prover) beforeThatShows(wrong query[uint64]) (before []uint64, err error) {
	if p.arrayBytes == 0 {
		return make([]uint64, len(p.outputs)), nil
	}
	u := p.newUnknowns(p.ctx, wrong.level)
	q := asWords(wrong)
	q.before = u.before
	differences, err := p.differences(u, q)
	if err != nil {
		return nil, err
	}
	if differences == nil {
		return nil, errors.New("a wrong input is right on its own, which is a fault of sfccheck; please report it")
	}
	err = bdd.Try(func() {
		for _, difference := range differences {
			if least := u.least(u.before, difference); before == nil || slices.Compare(least, before) < 0 {
				before = least
			}
		}
	})
	return before, err
}

// differences runs the code, and returns sets that are not empty and together hold the wrong inputs.
func (p *prover) differences(u *unknowns, q query[word.Word]) (sets []bdd.Node, err error) {
	invocation := p.invocation(q, p.page)
	if err := bdd.Try(func() { invocation.Guard = u.valid() }); err != nil {
		return nil, err
	}
	outcome, err := p.program.Run(p.ctx, u.Arithmetic, invocation)
	if err != nil {
		return nil, p.withInput(err, u, q, invocation.Guard)
	}
	add := func(set bdd.Node) {
		if set != bdd.False {
			sets = append(sets, set)
		}
	}
	err = bdd.Try(func() {
		add(outcome.Trapped)
		right := p.rightAnswer(specification.Level{Arithmetic: u.Arithmetic, Tables: p.finder.Tables(), Number: q.level, Valid: invocation.Guard}, q)
		for _, end := range outcome.Returns {
			for _, s := range p.outputs {
				p.compare(u, s, p.outputOf(&end, s), right, end.Guard, add)
			}
		}
	})
	return sets, err
}

// A partialObstacle is one that only some inputs meet, such as the given ones.
type partialObstacle struct {
	error
	inputs []Value
}

func (o partialObstacle) Unwrap() error { return o.error }

// withInput adds an input to an obstacle of the code's own making, unless all inputs meet it.
func (p *prover) withInput(obstacle error, u *unknowns, q query[word.Word], all bdd.Node) error {
	met, isInCode := errors.AsType[*symbolic.Obstacle](obstacle)
	_, isLimit := errors.AsType[*bdd.LimitError](obstacle)
	if !isInCode || isLimit || p.ctx.Err() != nil || met.Guard == all || met.Guard == bdd.False {
		return obstacle
	}
	example := query[uint64]{level: q.level, facet: q.facet, before: make([]uint64, len(p.outputs))}
	if bdd.Try(func() { example.cell = u.least(u.cell, met.Guard) }) != nil {
		return obstacle
	}
	inputs, _ := p.describe(example)
	return partialObstacle{obstacle, inputs}
}

// An answer is what the model gives for a query.
type answer struct {
	// numbers is the coordinates and then the root, or else the position or the neighbour alone.
	numbers []word.Word
	exists  bdd.Node
	// own is the position that was asked about.
	own word.Word
}

func (p *prover) rightAnswer(model specification.Level, q query[word.Word]) answer {
	switch p.task {
	case encoding:
		root, coordinates := splitRoot(q.cell, p.grid.Dimension)
		return answer{numbers: []word.Word{model.Encode(root, coordinates)}, exists: bdd.True}
	case decoding:
		root, coordinates := model.Decode(q.cell[0])
		return answer{numbers: append(coordinates, root), exists: bdd.True}
	default:
		neighbor, exists := model.Neighbor(q.cell[0], q.facet)
		return answer{[]word.Word{neighbor}, exists, q.cell[0]}
	}
}

func (p *prover) outputOf(end *symbolic.Return, s slot) word.Word {
	if s.address == 0 {
		return end.Results[s.index].Field(0, s.bits)
	}
	return end.Load(p.page+s.address, s.bits/8)
}

// compare passes to differ the sets of inputs within a guard on which an output is wrong.
func (p *prover) compare(u *unknowns, s slot, got word.Word, right answer, guard bdd.Node, differ func(bdd.Node)) {
	equalWhere := func(where bdd.Node, got, want word.Word) {
		for i := range max(got.Len(), want.Len()) {
			// Outside the guard the two may differ wildly, so each is cut to it first.
			differ(u.Xor(u.And(where, got.Bit(i)), u.And(where, want.Bit(i))))
		}
	}
	switch s.Role {
	case call.Ignored:
		return
	case call.OK:
		equalWhere(guard, word.FromTruth(u.NonZero(got)), word.FromTruth(right.exists))
		return
	}
	equalWhere(u.And(guard, right.exists), got, right.numbers[s.Axis])
	switch {
	case p.task != stepping || p.outputs.has(call.OK):
	case p.none == nil:
		equalWhere(u.And(guard, right.exists.Not()), got, right.own)
	default:
		equalWhere(u.And(guard, right.exists.Not()), got, word.Of(inBits(p.none, s.bits)))
	}
}
