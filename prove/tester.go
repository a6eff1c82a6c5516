package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/concrete"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A tester runs the code on single inputs in wazero, and holds it against the finder. It shares
// no diagram with the prover.
type tester struct {
	*Claim
	ctx     context.Context
	program *concrete.Program // compiled on first use
}

// An instance is the started module, with the page for the arrays.
type instance struct {
	*concrete.Instance
	page uint32
}

func (t *tester) start(ctx context.Context) (_ *instance, err error) {
	if t.program == nil {
		t.program, err = concrete.Compile(t.ctx, t.code)
	}
	if err != nil {
		return nil, err
	}
	started, err := t.program.Start(ctx, t.withWASI)
	if err != nil {
		return nil, fmt.Errorf("starting the module: %v", err) //nolint:errorlint // a trap here is not one of the call
	}
	i := &instance{Instance: started}
	if t.arrayBytes > 0 {
		i.page, err = started.AddPage()
	}
	return i, err
}

// An observation is how one call ended.
type observation struct {
	trap *concrete.Trap
	// outputs has a number for each, unless there is a trap.
	outputs []uint64
}

// observe makes a call. The error is for one that has neither returned nor trapped.
func (t *tester) observe(ctx context.Context, i *instance, q query[uint64]) (o observation, err error) {
	invocation := t.invocation(asWords(q), i.page)
	number := func(w word.Word) uint64 {
		n, _ := w.Constant()
		return n
	}
	for _, w := range invocation.Writes {
		i.Write(w.Address, w.Bytes, number(w.Word))
	}
	var arguments []uint64
	for _, w := range invocation.Arguments {
		arguments = append(arguments, number(w))
	}
	results, err := i.Call(ctx, t.call.Function, arguments...)
	if trap, isTrap := errors.AsType[*concrete.Trap](err); isTrap {
		return observation{trap: trap}, nil
	} else if err != nil {
		return o, err
	}
	for _, s := range t.outputs {
		if s.address == 0 {
			o.outputs = append(o.outputs, results[s.index]&word.Mask(s.bits))
		} else {
			o.outputs = append(o.outputs, i.Read(i.page+s.address, s.bits/8))
		}
	}
	return o, nil
}

// observeAfresh makes a call on a new instance, and waits for at most so long.
func (t *tester) observeAfresh(q query[uint64], patience time.Duration) (observation, error) {
	ctx, cancel := context.WithTimeout(t.ctx, patience)
	defer cancel()
	i, err := t.start(ctx)
	if err != nil {
		return observation{}, err
	}
	o, err := t.observe(ctx, i, q)
	return o, errors.Join(err, i.Close(t.ctx))
}

// replay runs an input that the proof has found wrong.
func (t *tester) replay(q query[uint64]) (*Counterexample, error) {
	const patience = 10 * time.Minute // the proof has seen it end within its own budget
	o, err := t.observeAfresh(q, patience)
	if err != nil {
		return nil, fmt.Errorf("an input seems to be wrong, but could not be run again: %w", err)
	}
	if example := t.judge(q, o); example != nil {
		return example, nil
	}
	return nil, errors.New("an input that the proof finds wrong is right when it is run, which is a fault of sfccheck; please report it")
}

// rightNumbers returns the coordinates and the root, or else the position or the neighbour alone. It returns
// nil if there is no neighbour.
func (t *tester) rightNumbers(q query[uint64]) []uint64 {
	// Each query is of a cell of the level, so the finder has no error to return.
	switch t.task {
	case encoding:
		root, coordinates := splitRoot(q.cell, t.grid.Dimension)
		level, _ := t.finder.Level(q.level)
		position, _ := level.PositionIn(int(root), coordinates)
		return []uint64{position}
	case decoding:
		coordinates := make([]uint64, t.grid.Dimension)
		_ = t.finder.Coordinates(q.level, q.cell[0], coordinates)
		level, _ := t.finder.Level(q.level)
		root, _ := level.Root(q.cell[0])
		return append(coordinates, uint64(root))
	}
	if cell, exists, _ := t.finder.Neighbor(finder.Cell{Level: q.level, Position: q.cell[0]}, q.facet); exists {
		return []uint64{cell.Position}
	}
	return nil
}

func newValue(name string, n uint64) Value { return Value{name, new(big.Int).SetUint64(n)} }

// meansNone reports whether an output is the number that stands for no neighbour.
func (c *Claim) meansNone(s slot, n uint64) bool {
	return s.Role == call.Neighbor && c.none != nil && !c.outputs.has(call.OK) && n == inBits(c.none, s.bits)
}

// judge returns nil if a call has ended rightly.
func (t *tester) judge(q query[uint64], o observation) *Counterexample {
	example := &Counterexample{Level: q.level}
	right, isWrong := t.rightNumbers(q), o.trap != nil
	for i, s := range t.outputs {
		want, counts := t.wanted(s, q, right)
		if counts {
			example.Want = append(example.Want, Value{s.Text, want})
		}
		if o.trap != nil || s.Role == call.Ignored {
			continue
		}
		n := o.outputs[i]
		got := newValue(s.Text, n)
		switch {
		case s.Role == call.OK:
			isWrong = isWrong || (n != 0) != (right != nil)
		case right != nil:
			isWrong = isWrong || n != right[s.Axis]
		case counts:
			isWrong = isWrong || n != inBits(want, s.bits) || !fits(want, s.bits)
		}
		if t.meansNone(s, n) {
			got.Number.Set(t.none)
		}
		example.Got = append(example.Got, got)
	}
	if !isWrong {
		return nil
	}
	if o.trap != nil {
		example.Trap = o.trap.Cause
	}
	example.Inputs, example.Before = t.describe(q)
	return example
}

// wanted returns the right value of an output, unless it does not count.
func (c *Claim) wanted(s slot, q query[uint64], right []uint64) (want *big.Int, counts bool) {
	want = new(big.Int)
	switch {
	case s.Role == call.Ignored:
		return nil, false
	case s.Role == call.OK:
		return want.SetInt64(int64(min(len(right), 1))), true
	case right != nil:
		return want.SetUint64(right[s.Axis]), true
	case c.outputs.has(call.OK):
		return nil, false
	case c.none == nil:
		return want.SetUint64(q.cell[0]), true
	}
	return want.Set(c.none), true
}

func (c *Claim) describe(q query[uint64]) (inputs, before []Value) {
	for i, item := range c.cellItems() {
		inputs = append(inputs, newValue(item.Text, q.cell[i]))
	}
	if c.task == stepping {
		inputs = append(inputs, newValue("facet", uint64(q.facet)))
	}
	for i, s := range c.outputs {
		if s.address != 0 && slices.Max(q.before) > 0 {
			before = append(before, newValue(s.Text, q.before[i]))
		}
	}
	return inputs, before
}
