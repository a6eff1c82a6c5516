package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/audit"
	"github.com/sfccheck/sfccheck/internal/text"
	"github.com/sfccheck/sfccheck/prove"
)

// A Proof is the outcome of holding some functions of a module against a model.
type Proof struct {
	Provenance
	Model, Code string
	First, Last int // the levels
	// WASI says that the system calls of the start were answered.
	WASI  bool
	Calls []ProvedCall
}

// A ProvedCall is the outcome for one function.
type ProvedCall struct {
	*prove.Report
	Call string
	// Curve, if set, is another that the code seems to compute.
	Curve Match
}

// telling holds the kinds of cause that say something of a function. The others speak of a dump's
// lines or of its extent.
var telling = []string{"curve", "symmetry", "level", "width", "bits", "self", "periodic", "order"}

func (c ProvedCall) causes() []audit.Cause {
	if c.HardCases == nil {
		return nil
	}
	all := slices.Clone(Samples{SampleReport: c.HardCases, Curve: c.Curve}.causes())
	return slices.DeleteFunc(all, func(cause audit.Cause) bool { return !slices.Contains(telling, cause.Kind) })
}

func levelRange(first, last int) string {
	if first == last {
		return fmt.Sprint("level ", first)
	}
	return fmt.Sprintf("levels %d to %d", first, last)
}

// Text writes the outcome for people to read.
func (p Proof) Text(w io.Writer, colour bool) error {
	out := &page{colour: colour}
	for i, c := range p.Calls {
		if i > 0 {
			out.WriteByte('\n')
		}
		style := map[prove.Verdict]style{prove.Proved: green, prove.Wrong: red, prove.Undecided: yellow}[c.Verdict]
		fmt.Fprintf(out, "%s: %s\n", out.styled(bold, text.Safe(strings.TrimSpace(c.Call))), out.styled(style, string(c.Verdict)))
		out.paragraph("", p.upshot(c))
		if facts := p.facts(c); facts != nil {
			out.WriteByte('\n')
			out.facts(facts)
		}
		for i, cause := range c.causes() {
			if i == 0 {
				fmt.Fprintf(out, "\nAn audit of its answers on %s, a row for each, suggests:\n", text.Count(c.HardCases.Rows, "hard case"))
			}
			out.paragraph("  ", cause.Message)
		}
	}
	if slices.ContainsFunc(p.Calls, func(c ProvedCall) bool { return c.Verdict == prove.Proved }) {
		out.WriteByte('\n')
		out.paragraph("", "A proof covers this module, called from its initial state"+choose(p.WASI, " on an empty machine", "")+
			". It does not cover another compiler's output, undefined behaviour in the source, or state kept from an earlier call. "+
			"Each argument is taken to have 32 or 64 bits, unless the call gives a narrower type, as in u16 x.")
	}
	out.signature(p.Provenance)
	return out.writeTo(w)
}

func (p Proof) upshot(c ProvedCall) string {
	model := text.Safe(p.Model)
	switch {
	case c.Verdict == prove.Proved:
		return fmt.Sprintf("It agrees with %s on every input of %s.", model, levelRange(p.First, p.Last))
	case c.Verdict == prove.Undecided && c.Tested > 0:
		return fmt.Sprintf("Level %d is not proved. The code was tested instead, and its %[3]s agree with %[2]s. That is no proof.",
			c.Obstacle.Level, model, text.Count(c.Tested, "answer"))
	case c.Verdict == prove.Undecided:
		return fmt.Sprintf("Level %d is not proved, and the code could not be tested either.", c.Obstacle.Level)
	case c.WrongInputs != nil:
		count := text.Count(c.WrongInputs.Uint64(), "input")
		if !c.WrongInputs.IsUint64() {
			count = c.WrongInputs.String() + " inputs"
		}
		return fmt.Sprintf("It differs from %s on %s of level %d. The least is:", model, count, c.Counterexample.Level)
	case c.Obstacle != nil:
		return fmt.Sprintf("The proof stopped, but a test shows that it differs from %s on level %d:", model, c.Counterexample.Level)
	}
	return fmt.Sprintf("It differs from %s on level %d. The wrong inputs could not be counted within the limits. One is:", model, c.Counterexample.Level)
}

func (p Proof) facts(c ProvedCall) (all []fact) {
	if e := c.Counterexample; e != nil {
		all = append(all, fact{"input", valuesText(e.Inputs)})
		if e.Before != nil {
			all = append(all, fact{"before", valuesText(e.Before) + ", in the outputs; the code must not count on what they hold"})
		}
		all = append(all, fact{"got", choose(e.Trap == "", valuesText(e.Got), "a trap: "+e.Trap)}, fact{"want", valuesText(e.Want)})
	}
	if o := c.Obstacle; o != nil {
		all = append(all, fact{"stopped", o.Cause.Error()})
		if o.Function != "" {
			all = append(all, fact{"at", fmt.Sprintf("%s in %s, byte %#x of %s", o.Instruction, text.Safe(text.Clip(o.Function, 200)), o.Offset, text.Safe(p.Code))})
		}
		if o.Inputs != nil {
			all = append(all, fact{"on", "some inputs, such as " + valuesText(o.Inputs)})
		}
	}
	switch {
	case c.Verdict == prove.Proved && c.NoneIsACell:
		all = append(all, fact{"note", fmt.Sprintf("on level %d, the value for no neighbour is a cell's position too, so a caller cannot tell them apart", p.Last)})
	case c.Verdict == prove.Proved:
	case c.DeepestProved >= 0:
		all = append(all, fact{"proved", levelRange(p.First, c.DeepestProved)})
	case c.Obstacle != nil:
		all = append(all, fact{"proved", "no level" + choose(p.First > 1, fmt.Sprintf("; --level 1..%d shows how deep a proof gets", p.Last), "")})
	}
	return all
}

func valuesText(values []prove.Value) string {
	var parts []string
	for _, v := range values {
		parts = append(parts, fmt.Sprintf("%s = %v", v.Name, v.Number))
	}
	return strings.Join(parts, ", ")
}
