package prove

import (
	"errors"
	"math/big"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/prove/internal/symbolic"
)

// A Verdict is the outcome for a claim.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"    // the code is right on every input of every level
	Wrong     Verdict = "wrong"     // there is a counterexample
	Undecided Verdict = "undecided" // there is an obstacle, and no test has failed
)

// A Report is what [Claim.Prove] found.
type Report struct {
	Verdict Verdict
	// DeepestProved is the level up to which all of the claim's are proved, or -1 if none is.
	DeepestProved int

	// NoneIsACell says that on the last level, the number for no neighbour is a position too. Even
	// if the code is proved, its callers cannot tell the two apart there.
	NoneIsACell bool

	// Counterexample is set exactly if the verdict is Wrong.
	Counterexample *Counterexample
	// WrongInputs counts those of the counterexample's level, which is then the shallowest wrong
	// one, and the counterexample its least wrong input. It is nil if a test found that, or if
	// the wrong inputs were too irregular to count.
	WrongInputs *big.Int
	// HardCases is the audit of the code's answers on the hard cases of that level. Its causes
	// point to the bug. It may be nil.
	HardCases *audit.SampleReport

	// Obstacle is what stopped the proof, or nil. Tested then counts the answers that the code
	// gave on the hard cases instead.
	Obstacle *Obstacle
	Tested   int
}

// A Counterexample is an input on which the code is wrong. It has been run in wazero, on a new
// instance of the module, and held against the finder.
type Counterexample struct {
	Level int
	// Inputs are the coordinates in the order of their axes, or the position and then the facet.
	Inputs []Value
	// Before is what the outputs held before the call. It is nil if that was all zeros.
	Before []Value
	// Trap is the cause if the code trapped. Otherwise Got has its outputs.
	Trap string
	Got  []Value
	// Want has the right outputs. Where ok must be 0, that is the only one.
	Want []Value
}

// A Value is a number with its name in the call.
type Value struct {
	Name string
	// Number is negative only for a value that stands for no neighbour.
	Number *big.Int
}

// An Obstacle is what kept a level from being decided.
type Obstacle struct {
	Level int
	Cause error
	// Function and Instruction say where it was met, and Offset is the instruction's byte in the
	// file. They are zero if that was outside the code.
	Function, Instruction string
	Offset                int
	// Inputs, if not nil, are those of one call that meets it, where not all do.
	Inputs []Value
}

func newObstacle(level int, err error) *Obstacle {
	o := &Obstacle{Level: level, Cause: err}
	if met, isInCode := errors.AsType[*symbolic.Obstacle](err); isInCode && met.Instruction != nil {
		o.Cause, o.Function = met.Cause, met.Function
		o.Instruction, o.Offset = met.Instruction.Opcode.String(), met.Instruction.Offset
	}
	if partial, isPartial := errors.AsType[partialObstacle](err); isPartial {
		o.Inputs = partial.inputs
	}
	return o
}
