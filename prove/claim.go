package prove

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sfccheck/sfccheck/finder"
	"github.com/sfccheck/sfccheck/internal/misuse"
	"github.com/sfccheck/sfccheck/internal/tables"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove/internal/call"
	"github.com/sfccheck/sfccheck/prove/internal/specification"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
)

// A Claim says that a function of a module computes a model's curve on some levels. It is immutable.
type Claim struct {
	module *Module
	// code is the module's, with room for the arrays of the call.
	code        *wasm.Module
	function    uint32
	call        call.Call
	task        task
	first, last int

	// finder gives the right answers. To encode and decode, it is that of the grid.
	finder *finder.Finder
	// grid is nil unless the cells have coordinates.
	grid *tables.Grid

	layout
	// none stands for no neighbour. It is nil where the cell's own position does.
	none     *big.Int
	withWASI bool
	progress func(level int)
	budget   budget
}

// A task is what a function computes.
type task uint8

const (
	encoding task = iota
	decoding
	stepping
)

// Options adjust a claim.
type Options struct {
	// None is what the code gives where there is no neighbour: a number, or "self" for the cell's
	// own position. The default is -1. It does not matter to a call with ok.
	None string
	// WASI answers the system calls that a runtime such as Go's makes while the module starts: there
	// are no arguments, no environment and no files, the clock stands still, and random bytes are
	// zeros. The proof is then for that start. During the call, no import is ever answered.
	WASI bool
	// Progress, if set, is called as the work on a level begins.
	Progress func(level int)
}

// NewClaim returns the claim that a function gives what a finder does, which may have joins, on
// the levels from first to last. The call names the function, and says what it is given and
// what it gives:
//
//	position = encode(level, x, y)
//	decode(level, position, &u32[x], &u32[y])
//	neighbor = step(level, position, facet)
//
// docs/proving-code.md has all forms. The error is for a call that does not fit the function, the
// model or the levels.
func NewClaim(f *finder.Finder, m *Module, line string, first, last int, options Options) (*Claim, error) {
	if m == nil || m.code == nil {
		return nil, misuse.Zero("prove.Module", "prove.ReadModule")
	}
	for _, level := range []int{first, last} {
		if _, err := f.Cell(level, 0); err != nil {
			return nil, err
		}
	}
	if first > last {
		return nil, fmt.Errorf("the levels are %w: they run backwards, from %d to %d", finder.ErrRange, first, last)
	}
	c := &Claim{module: m, code: m.code, first: first, last: last, finder: f, withWASI: options.WASI, progress: options.Progress, budget: defaultBudget}
	if c.progress == nil {
		c.progress = func(int) {}
	}
	if err := c.setNone(options.None); err != nil {
		return nil, err
	}
	if err := c.setCall(line); err != nil {
		return nil, fmt.Errorf("the call %s: %w", text.Quote(line), err)
	}
	return c, nil
}

func (c *Claim) setNone(none string) error {
	var isNumber bool
	switch none {
	case "self":
	case "":
		c.none = big.NewInt(-1)
	default:
		c.none, isNumber = call.Number(none)
		if !isNumber {
			return fmt.Errorf("the value for no neighbour must be a whole number or self, not %s", text.Quote(none))
		}
	}
	return nil
}

func (c *Claim) setCall(line string) (err error) {
	gridTables, dimension := tables.CoordinateTables(c.finder.Tables()), 0
	c.grid = tables.GridOf(gridTables)
	if c.grid != nil {
		dimension = c.grid.Dimension
	}
	c.call, err = call.Parse(line, dimension, c.finder.Roots())
	if err != nil {
		return err
	}
	c.function, err = c.module.function(c.call.Function)
	if err != nil {
		return err
	}
	c.layout, err = newLayout(c.call, c.code.SignatureOf(c.function))
	if err != nil {
		return err
	}
	c.task, err = c.findTask()
	if err != nil {
		return err
	}
	if c.task != stepping {
		c.finder = finder.New(gridTables)
	} else if forest := tables.ForestOf(c.finder.Tables()); forest != nil && len(forest.Crossings) > specification.MaxCrossings {
		return fmt.Errorf("cells meet across the model's joins in more than the limit of %s", text.Count(specification.MaxCrossings, "way"))
	}
	if c.arrayBytes > 0 {
		if c.code.Memories == nil {
			return errors.New("the module has no memory for a pointer to point to")
		}
		c.code = c.code.WithSparePage()
	}
	return c.checkWidths()
}

// findTask reads from the inputs what the function must compute, and checks the outputs against that.
func (c *Claim) findTask() (task, error) {
	hasOnly := func(roles ...call.Role) bool {
		return !slices.ContainsFunc(c.outputs, func(s slot) bool { return !slices.Contains(append(roles, call.OK, call.Ignored), s.Role) })
	}
	takes, gives := c.inputs.has, c.outputs.has
	switch {
	case takes(call.Coordinate) && !takes(call.Position) && !takes(call.Facet) && gives(call.Position) && hasOnly(call.Position):
		for axis, name := range text.AxisNames(c.grid.Dimension) {
			if !slices.ContainsFunc(c.inputs, func(s slot) bool { return s.Role == call.Coordinate && s.Axis == axis }) {
				return 0, fmt.Errorf("the model has dimension %d, and the function is not given %s", c.grid.Dimension, name)
			}
		}
		if c.finder.Roots() > 1 && !takes(call.Root) {
			return 0, fmt.Errorf("the model has %d roots, and the function is not given root", c.finder.Roots())
		}
		return encoding, nil
	case takes(call.Root):
		return 0, errors.New("root goes with coordinates; a position holds its root already")
	case takes(call.Coordinate) || !takes(call.Position):
	case !takes(call.Facet) && (gives(call.Coordinate) || gives(call.Root)) && hasOnly(call.Coordinate, call.Root):
		return decoding, nil
	case takes(call.Facet) && gives(call.Neighbor) && hasOnly(call.Neighbor):
		return stepping, nil
	}
	return 0, errors.New("it must take coordinates and give position, or take position and give coordinates, or take position and facet and give neighbor")
}

// checkWidths refuses an input that does not fit its place on the deepest level. An output that is
// too narrow is no such case: it makes the answer wrong.
func (c *Claim) checkWidths() error {
	for _, s := range c.inputs {
		if s.Role == call.Side && c.grid == nil {
			return errors.New("the model's cells are no cubes on a grid, so a level has no side")
		}
		largest := c.largest(s.Item, c.last)
		switch {
		case fits(largest, s.bits):
		case s.Role == call.Constant:
			return fmt.Errorf("%s does not fit in the %d bits that the function takes there", s.Text, s.bits)
		default:
			return fmt.Errorf("on level %d, %s reaches %v, which does not fit in the %d bits that the function takes there", c.last, s.Text, largest, s.bits)
		}
	}
	for _, s := range c.outputs {
		if s.Role == call.Neighbor && c.none != nil && !c.outputs.has(call.OK) && !fits(c.none, s.bits) {
			return fmt.Errorf("%v, for no neighbour, does not fit in the %d bits of %s", c.none, s.bits, s.Text)
		}
	}
	return nil
}

// largest returns the largest value of an input on a level, or the only one.
func (c *Claim) largest(item call.Item, level int) *big.Int {
	n := new(big.Int)
	switch item.Role {
	case call.Level:
		return n.SetInt64(int64(level))
	case call.Side:
		return n.Add(n.SetUint64(c.grid.LastCoordinate(level)), big.NewInt(1))
	case call.Coordinate:
		return n.SetUint64(c.grid.LastCoordinate(level))
	case call.Position:
		last, _ := tables.LastPosition(c.finder.Roots(), c.finder.Tables().Branching(), level) // NewClaim has checked the level
		return n.SetUint64(last)
	case call.Root:
		return n.SetInt64(int64(c.finder.Roots() - 1))
	case call.Facet:
		return n.SetInt64(int64(c.finder.Tables().Facets() - 1))
	default:
		return item.Value
	}
}

func (c *Claim) noneIsACell() bool {
	last := c.largest(call.Item{Role: call.Position}, c.last).Uint64()
	forest := tables.ForestOf(c.finder.Tables())
	hasBorder := forest == nil || forest.HasBorder()
	return hasBorder && c.none != nil && !c.outputs.has(call.OK) &&
		slices.ContainsFunc(c.outputs, func(s slot) bool { return s.Role == call.Neighbor && inBits(c.none, s.bits) <= last })
}

// runsAlone reports whether all imports are functions. A test notices when it reaches one of
// those, but not when it reads a stand-in for a global, a table or a memory.
func (c *Claim) runsAlone() bool {
	return !slices.ContainsFunc(c.code.Imports, func(i *wasm.Import) bool { return i.Kind != wasm.FunctionKind })
}
