package report

import (
	"io"
	"slices"

	"github.com/sfccheck/sfccheck/prove"
)

type provedCallJSON struct {
	Call           string              `json:"call"`
	Verdict        prove.Verdict       `json:"verdict"`
	DeepestProved  *int                `json:"deepest_proved"`
	NoneIsACell    bool                `json:"none_is_a_cell,omitempty"`
	WrongInputs    string              `json:"wrong_inputs,omitempty"`
	Counterexample *counterexampleJSON `json:"counterexample,omitempty"`
	Causes         []causeJSON         `json:"causes,omitempty"`
	Obstacle       *obstacleJSON       `json:"obstacle,omitempty"`
}

type counterexampleJSON struct {
	Level  int            `json:"level"`
	Inputs object[string] `json:"inputs"`
	Before object[string] `json:"before,omitempty"`
	Got    object[string] `json:"got"`
	Trap   string         `json:"trap,omitempty"`
	Want   object[string] `json:"want"`
}

type causeJSON struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

type obstacleJSON struct {
	Level       int            `json:"level"`
	Message     string         `json:"message"`
	Function    string         `json:"function,omitempty"`
	Instruction string         `json:"instruction,omitempty"`
	Offset      int            `json:"offset,omitempty"`
	Inputs      object[string] `json:"inputs,omitempty"`
	Tested      int            `json:"tested"`
}

// JSON writes the outcome as one JSON object. Beside the list of calls, it repeats the fields
// of the first that has the gravest verdict.
func (p Proof) JSON(w io.Writer) error {
	var calls []provedCallJSON
	for _, c := range p.Calls {
		calls = append(calls, c.asJSON())
	}
	byGravity := []prove.Verdict{prove.Wrong, prove.Undecided, prove.Proved}
	gravest := slices.MinFunc(calls, func(a, b provedCallJSON) int {
		return slices.Index(byGravity, a.Verdict) - slices.Index(byGravity, b.Verdict)
	})
	return WriteJSON(w, struct {
		Format int    `json:"format"`
		Model  string `json:"model"`
		Code   string `json:"code"`
		First  int    `json:"first_level"`
		Last   int    `json:"last_level"`
		WASI   bool   `json:"wasi"`
		provedCallJSON
		Calls []provedCallJSON `json:"calls"`
		Provenance
	}{jsonFormat, p.Model, p.Code, p.First, p.Last, p.WASI, gravest, calls, p.Provenance}, 2)
}

func (c ProvedCall) asJSON() provedCallJSON {
	out := provedCallJSON{Call: c.Call, Verdict: c.Verdict, NoneIsACell: c.NoneIsACell}
	if c.DeepestProved >= 0 {
		out.DeepestProved = &c.DeepestProved
	}
	if c.WrongInputs != nil {
		out.WrongInputs = c.WrongInputs.String()
	}
	if e := c.Counterexample; e != nil {
		out.Counterexample = &counterexampleJSON{e.Level, valuesJSON(e.Inputs), valuesJSON(e.Before), valuesJSON(e.Got), e.Trap, valuesJSON(e.Want)}
	}
	for _, cause := range c.causes() {
		out.Causes = append(out.Causes, causeJSON(cause))
	}
	if o := c.Obstacle; o != nil {
		out.Obstacle = &obstacleJSON{o.Level, o.Cause.Error(), o.Function, o.Instruction, o.Offset, valuesJSON(o.Inputs), c.Tested}
	}
	return out
}

func valuesJSON(values []prove.Value) (o object[string]) {
	for _, v := range values {
		o = append(o, member[string]{v.Name, v.Number.String()})
	}
	return o
}
