package symbolic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sfccheck/sfccheck/prove/internal/bdd"
	"github.com/sfccheck/sfccheck/prove/internal/concrete"
	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

func (m *machine) binary(p *path, s *step) {
	y := p.pop().Word
	x := p.top().Word
	if s.operator.IsDivision() {
		m.trapWhere(p, m.NonZero(y).Not())
	}
	if s.operator == word.DivS { // the one quotient that does not fit
		if isMinusOne := m.Equal(y, word.Of(word.Mask(s.width))); isMinusOne != bdd.False {
			m.trapWhere(p, m.And(isMinusOne, m.Equal(x, word.Of(1<<(s.width-1)))))
		}
	}
	if _, isConstant := x.Constant(); isConstant && s.masked != 0 && y.Diagrams() != nil {
		m.setTop(p, m.Lookup(y.Field(0, 6), p.guard, func(distance uint64) word.Word {
			return m.Apply(word.And, s.width, m.Apply(s.operator, s.width, x, word.Of(distance)), word.Of(s.masked))
		}))
		return
	}
	m.setTop(p, m.Apply(s.operator, s.width, x, y))
}

func (m *machine) unary(s *step, x word.Word) word.Word {
	switch s.source.Opcode {
	case wasm.I32Eqz, wasm.I64Eqz, wasm.RefIsNull:
		return word.FromTruth(m.NonZero(x).Not())
	case wasm.I32Clz, wasm.I64Clz:
		return m.LeadingZeros(s.width, x)
	case wasm.I32Ctz, wasm.I64Ctz:
		return m.TrailingZeros(s.width, x)
	case wasm.I32Ones, wasm.I64Ones:
		return m.OnesCount(x)
	case wasm.I32WrapI64:
		return x.Field(0, 32)
	default:
		return x.SignExtend(8*s.bytes, s.width)
	}
}

// calculate runs an instruction on floats or vectors, whose operands must each have one value.
func (m *machine) calculate(p *path, i *wasm.Instruction) {
	const stepsOfACalculation = 32
	m.spend(stepsOfACalculation)
	signature := i.Opcode.Signature()
	below := len(p.values) - len(signature.Params)
	var operands []uint64
	for n, v := range p.values[below:] {
		operands = append(operands, m.onlyValue(p, i, v.Word))
		if signature.Params[n] == wasm.V128 {
			operands = append(operands, m.onlyValue(p, i, v.upper()))
		}
	}
	results, err := m.calculator.Calculate(m.ctx, i, operands)
	if _, isTrap := errors.AsType[*concrete.Trap](err); m.trapIf(p, isTrap) {
		return
	} else if err != nil {
		bdd.Abort(err)
	}

	result := constant(results[0])
	switch signature.Results[0] {
	case wasm.I32, wasm.F32:
		result = constant(results[0] & math.MaxUint32)
	case wasm.V128:
		result = vector(word.Of(results[0]), word.Of(results[1]))
	}
	if hasUnsettledNaN(i.Opcode, results) {
		bdd.Abort(errors.New("a result is NaN, whose bits differ from engine to engine"))
	}
	p.values = append(p.values[:below], result)
}

func (m *machine) onlyValue(p *path, i *wasm.Instruction, w word.Word) uint64 {
	if n, isConstant := w.Constant(); isConstant {
		return n
	}
	cases, isOne := m.Cases(w, p.guard, 1)
	if !isOne {
		what := "float"
		if i.Opcode >= wasm.V128Load {
			what = "vector"
		}
		bdd.Abort(fmt.Errorf("a %s depends on the input, and only integers are followed there", what))
	}
	return cases[0].Value
}

// arithmeticOnFloats names the operations for which WebAssembly leaves the bits of a NaN open.
var arithmeticOnFloats = []string{"add", "sub", "mul", "div", "sqrt", "min", "max", "ceil", "floor", "trunc", "nearest", "demote", "promote"}

func hasUnsettledNaN(op wasm.Opcode, results []uint64) bool {
	kind, operation, _ := strings.Cut(op.String(), ".")
	operation, _, _ = strings.Cut(operation, "_")
	isNaN32 := func(bits uint64) bool { return math.IsNaN(float64(math.Float32frombits(uint32(bits)))) }
	return slices.Contains(arithmeticOnFloats, operation) && slices.ContainsFunc(results, func(bits uint64) bool {
		switch kind {
		case "f32":
			return isNaN32(bits)
		case "f32x4":
			return isNaN32(bits) || isNaN32(bits>>32)
		case "f64", "f64x2":
			return math.IsNaN(math.Float64frombits(bits))
		}
		return false
	})
}
