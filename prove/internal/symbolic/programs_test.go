package symbolic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sfccheck/sfccheck/prove/internal/wasm"
	w "github.com/sfccheck/sfccheck/prove/internal/wasmtest"
	"github.com/sfccheck/sfccheck/prove/internal/word"
)

// A generator writes random functions from two i64 to two i64. Each may use two more such locals.
// Loops and calls count down a further one, which nothing else writes, so all of them end.
type generator struct {
	*rand.Rand
	function int
	// arities holds how many values a branch to each open block takes.
	arities []int
}

const (
	functions = 3
	fuel      = 4 // the local that loops count down
	// The numbers of the types.
	twoToTwo, oneToOne, nothing = 0, 1, 2
	noValue, oneValue           = 0x40, 0x7E
)

var (
	get     = func(local int) w.Code { return w.Op("local.get", local) }
	wrap    = w.Op("i32.wrap_i64")
	widen   = w.Op("i64.extend_i32_u")
	endCode = w.Op("end")
)

func (g *generator) oneOf(names string) string {
	all := strings.Fields(names)
	return all[g.IntN(len(all))]
}

func (g *generator) masked(depth, mask int) w.Code {
	return w.Seq(g.number(depth), wrap, w.I32(mask), w.Op("i32.and"))
}

func (g *generator) condition(depth int) w.Code {
	if g.IntN(2) == 0 {
		return g.masked(depth, 1<<g.IntN(3))
	}
	return w.Seq(g.number(depth), g.number(depth), w.Op("i64."+g.oneOf("eq ne lt_s lt_u gt_u ge_s")))
}

// within writes the code of a block to which a branch takes so many values.
func (g *generator) within(arity int, body func() w.Code) w.Code {
	g.arities = append(g.arities, arity)
	defer func() { g.arities = g.arities[:len(g.arities)-1] }()
	return body()
}

// number writes code that pushes an i64.
func (g *generator) number(depth int) w.Code {
	if depth <= 0 {
		return [...]w.Code{get(0), get(1), get(g.IntN(4)), w.Op("global.get", 0), w.Const(wasm.I64, int64(hardNumber(g.Rand)))}[g.IntN(5)]
	}
	below := depth - 1 - g.IntN(2)
	value := func() w.Code { return w.Seq(g.statements(below), g.number(below)) }
	switch g.IntN(12) {
	case 0:
		return w.Seq(g.masked(below, 63), w.Op("i64."+g.oneOf("load load8_s load16_u load32_s"), 0, 100*g.IntN(2)))
	case 1:
		return w.Seq(g.number(below), g.number(below), g.condition(below), w.Op("select"))
	case 2:
		return w.Seq(g.condition(below), w.Op("if", oneValue), g.within(1, value), w.Op("else"), g.within(1, value), endCode)
	case 3:
		return w.Seq(w.Op("block", oneValue), g.within(1, value), endCode)
	case 4: // with a parameter, and no else
		return w.Seq(g.number(below), g.condition(below), w.Op("if", oneToOne), g.within(1, value), w.Op("i64.xor"), endCode)
	case 5:
		return w.Seq(g.number(below), w.Op("local.tee", g.IntN(4)))
	case 6: // a table in a constant
		return w.Seq(w.Const(wasm.I64, g.Int64()), g.number(below), w.Op("i64.shr_u"), wrap, w.I32(g.IntN(8)), w.Op("i32.and"), widen)
	case 7:
		return g.call(below)
	case 8:
		return w.Seq(g.number(below), wrap, g.number(below), wrap, w.Op("i32."+g.oneOf("add sub mul shr_s rotl xor")), widen)
	}
	return w.Seq(g.number(below), g.number(below), w.Op("i64."+g.oneOf("add add sub mul and or xor xor shl shr_u rotr rem_u")))
}

// call calls a later function, directly or through the table, or else the last one calls itself.
func (g *generator) call(depth int) w.Code {
	arguments, sum := w.Seq(g.number(depth), g.number(depth)), w.Op("i64.sub")
	switch {
	case g.function == functions-1:
		return w.Seq(arguments, sum)
	case g.function == 0 && g.IntN(2) == 0: // to function 1, 2, 3 or 4, of which the last has another type
		index := w.Seq(g.masked(depth, []int{1, 1, 1, 3, 7}[g.IntN(5)]), w.I32(1), w.Op("i32.add"))
		return w.Seq(arguments, index, w.Op("call_indirect", twoToTwo, 0), sum)
	}
	return w.Seq(arguments, w.Op("call", g.function+1+g.IntN(functions-g.function)), sum)
}

func (g *generator) statements(depth int) (code w.Code) {
	for range g.IntN(max(1, depth+1)) {
		code = append(code, g.statement(depth-1)...)
	}
	return code
}

// branch picks an open block, and pushes the values for it.
func (g *generator) branch(depth int) (values w.Code, label, arity int) {
	label = g.IntN(len(g.arities))
	arity = g.arities[len(g.arities)-1-label]
	for range arity {
		values = append(values, g.number(depth-1)...)
	}
	return values, label, arity
}

func (g *generator) statement(depth int) w.Code {
	body := func() w.Code { return g.statements(depth + 1) }
	switch g.IntN(14) {
	case 0, 1:
		return w.Seq(g.masked(depth, []int{0, 8, 7, 63}[g.IntN(4)]), g.number(depth), w.Op("i64."+g.oneOf("store store8 store32"), 0, 124*g.IntN(2)))
	case 2:
		return w.Seq(g.number(depth), w.Op("global.set", 0))
	case 3:
		return w.Seq(g.condition(depth), w.Op("if", noValue), g.within(0, body), w.Op("else"), g.within(0, body), endCode)
	case 4, 5: // each trip, however it begins, costs fuel
		spend := w.Seq(get(fuel), w.Op("i64.eqz"), w.Op("br_if", 1), get(fuel), w.Const(wasm.I64, 1), w.Op("i64.sub"), w.Op("local.set", fuel))
		trip := func() w.Code { return w.Seq(spend, body(), g.condition(depth), w.Op("br_if", 0)) }
		return w.Seq(w.Op("block", noValue), w.Op("loop", noValue), g.within(0, func() w.Code { return g.within(0, trip) }), endCode, endCode)
	case 6, 7:
		values, label, arity := g.branch(depth)
		return w.Seq(values, g.condition(depth), w.Op("br_if", label), slices.Repeat(w.Op("drop"), arity))
	case 8:
		return g.leave(depth)
	case 9:
		return w.Seq(g.masked(depth, 12), g.masked(depth, 9), g.masked(depth, 19), [...]w.Code{w.Op("memory.copy", 0, 0), w.Op("memory.fill", 0), w.Op("memory.init", 1, 0)}[g.IntN(3)])
	case 10:
		return w.Seq(g.masked(depth, 1), w.Op("memory.grow", 0), widen, w.Op("local.set", 3))
	}
	return w.Seq(g.number(depth), w.Op("local.set", g.IntN(4)))
}

// leave ends a branch of an if for good, and writes code after that which is never reached.
func (g *generator) leave(depth int) w.Code {
	return w.Seq(g.condition(depth), w.Op("if", noValue), g.within(0, func() w.Code {
		values, label, arity := g.branch(depth)
		var alike []int
		for other, otherArity := range slices.Backward(g.arities) {
			if otherArity == arity {
				alike = append(alike, len(g.arities)-1-other)
			}
		}
		table := w.Seq(values, g.masked(depth, 7), w.Op("br_table", slices.Concat([]int{len(alike)}, alike, []int{label})...))
		ways := [...]w.Code{w.Seq(values, w.Op("br", label)), table, table, w.Seq(get(2), get(0), w.Op("return")), w.Op("unreachable")}
		return w.Seq(w.Const(wasm.I64, 5), ways[g.IntN(len(ways))], w.Op("nop"), w.Op("i64.add"), w.Op("drop"), g.statements(1))
	}), endCode)
}

func (g *generator) module() []byte {
	two := []wasm.Type{wasm.I64, wasm.I64}
	m := w.Module{Types: []wasm.Signature{{Params: two, Results: two}, {Params: two[:1], Results: two[:1]}, {}}, Data: randomBytes(g.Rand, 170)}
	for g.function = range functions {
		depth := 4 - g.function
		body := g.within(2, func() w.Code {
			return w.Seq(g.statement(depth), g.statements(depth), g.number(2), w.Op("global.get", 0), get(3), w.Op("i64.add"))
		})
		m.Functions = append(m.Functions, w.Function{Locals: []wasm.Type{wasm.I64, wasm.I64, wasm.I64}, Body: w.Seq(w.Const(wasm.I64, 5), w.Op("local.set", fuel), body)})
	}
	// This one calls itself, from one of two places, for each of the low bits that its first argument has set.
	recursive := w.Seq(get(0), w.Const(wasm.I64, 15), w.Op("i64.and"), w.Op("local.tee", 0), w.Op("i64.eqz"), w.Op("if", noValue), get(1), get(0), w.Op("return"), endCode,
		get(0), w.Const(wasm.I64, 2), w.Op("i64.and"), wrap, w.Op("if", noValue), w.I32(8), get(1), w.Op("i64.store", 0, 0),
		get(0), w.Const(wasm.I64, 2), w.Op("i64.xor"), w.Op("global.get", 0), w.Op("call", functions), w.Op("local.tee", 1), w.Op("global.set", 0), get(1), w.Op("return"), endCode,
		get(0), get(0), w.Const(wasm.I64, 1), w.Op("i64.sub"), w.Op("i64.and"), get(1), get(0), w.Op("i64.add"), w.Op("call", functions), get(0), w.Op("i64.xor"))
	starter := w.Seq(w.Op("global.get", 0), w.Const(wasm.I64, 3), w.Op("i64.mul"), w.Op("global.set", 0))
	m.Functions = append(m.Functions, w.Function{Body: recursive}, w.Function{Type: nothing, Body: starter})
	m.Start, m.Initializer = new(functions+1), new(functions+1)
	return m.Bytes()
}

func TestRandomProgramsAgainstWazero(t *testing.T) {
	programs, returned := 400**effort, 0
	for number := range programs {
		g := &generator{Rand: rand.New(rand.NewPCG(*seed, uint64(number)))}
		s := newSubject(t, g.module())
		s.program.collectsAlways = number%4 == 0
		a := newArithmetic(t)
		low := word.Join(1, word.FromTruth(a.Variable(3)), word.FromTruth(a.Variable(2)), word.FromTruth(a.Variable(0)))
		high := a.Select(a.Variable(1), withVariables(a, g.Rand, hardNumber(g.Rand)), word.Of(hardNumber(g.Rand)))
		count, obstacle := s.check(t, fmt.Sprint("program ", number), a, []word.Word{low, high})
		if obstacle != nil {
			t.Fatalf("program %d: %v", number, obstacle)
		}
		returned += count
	}
	if all := programs << inputBits; returned < all/3 || returned == all {
		t.Errorf("%d of %d runs returned, so the programs test little", returned, all)
	}
}
